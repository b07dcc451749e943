"""palette: a picture's main colours."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, Optional, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import integer, thread_count
from ._quantize import MOST_COLORS, Bytes, any_pixels

if TYPE_CHECKING:
    from PIL.Image import Image


class MainColors(NamedTuple):
    """What `palette` finds, the largest share first."""

    colors: Bytes
    """A row of RGB per colour."""
    shares: NDArray[np.float64]
    """Of the visible pixels, those that are nearest to each colour."""


MainColors.__module__ = "llec"  # What pickles refer to.


def palette(
    image: Union[Image, Bytes],
    colors: int = _core.usual_main_colors,
    *,
    n_jobs: Optional[int] = None,
) -> MainColors:
    """A picture's main colours, as `llec-quantize --palette-only` prints them.

    A pixel that is more than half transparent is left out, and any other counts as opaque.

    Parameters
    ----------
    image : PIL.Image.Image, or ndarray of uint8
        As for `quantize`.
    colors : int, default=8
        From 1 to 256. A picture with fewer colours gives only those.
    n_jobs : int or None, default=None
        Threads, as for `quantize`. They never change the result.

    Returns
    -------
    MainColors
        The pair of `colors` and `shares`; both are empty if no pixel is visible.
    """
    options = _core.Options()
    options.clusters = integer("colors", colors, most=MOST_COLORS)
    options.threads = thread_count(n_jobs)
    rgba, counts = _core.main_colors(any_pixels(image), options)
    return MainColors(rgba[:, :3].copy(), counts / counts.sum(dtype=np.float64))
