"""shrink: a smaller PNG."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Optional, Union

import numpy as np

from . import _core
from ._arguments import (
    boolean, choice, dither_strength, integer, python_names, real, rejection, thread_count,
)
from ._quantize import Bytes, Color, checked_pixels, is_pillow, set_flattening

if TYPE_CHECKING:
    from PIL.Image import Image

_DEFAULT = _core.ShrinkOptions()
_LARGEST_SIZE = 2**63 - 1


def shrink(
    data: Union[bytes, bytearray, memoryview, Image, Bytes],
    colors: Optional[int] = None,
    *,
    quality: int = _DEFAULT.quality,
    least_quality: int = _DEFAULT.least_quality,
    max_bytes: Optional[int] = None,
    loss: Optional[float] = None,
    dither: Optional[float] = None,
    pattern: str = _DEFAULT.pattern.name,
    optimize: bool = _DEFAULT.optimize,
    lossless: bool = _DEFAULT.lossless,
    strip: bool = _DEFAULT.strip,
    keep_profile: bool = _DEFAULT.keep_profile,
    background: Optional[Color] = None,
    alpha_threshold: Optional[int] = None,
    speed: int = _DEFAULT.speed,
    max_pixels: int = _DEFAULT.max_pixels,
    n_jobs: Optional[int] = None,
) -> bytes:
    """Makes a PNG smaller, byte for byte as `llec-quantize --optimize` does.

    The result is never larger than a PNG that is given. Where quantizing does not pay, the pixels
    are kept and recompressed, and failing that the bytes are kept.

    Parameters
    ----------
    data : bytes, PIL.Image.Image, or ndarray of uint8
        A PNG file's contents, or a picture. A Pillow image is turned upright, and keeps its colour
        profile and resolution. Of an animated one, the current frame is taken.
    colors : int or None, default=None
        The palette's size, from 1 to 256. None is up to 256, less those that nobody would miss.
    quality : int, default=100
        Below 100, the palette has only as many colours as reach this.
    least_quality : int, default=0
        If the palette's quality would be lower, the pixels are kept.
    max_bytes : int or None, default=None
        Gives the best picture that fits.
    loss : float or None, default=None
        Error accepted for a smaller file, from 0 to 100. None is what hardly shows.
    dither : float or None, default=None
        Its strength, from 0 to 1. None is 1, unless `max_bytes` is better met without.
    pattern : {"diffusion", "atkinson", "bayer", "blue_noise"}, default="diffusion"
        The last two hold still from frame to frame.
    optimize : bool, default=True
        If False, the result is always quantized, may be larger, and is ready sooner.
    lossless : bool, default=False
        No pixel changes.
    strip : bool, default=False
        Drops all metadata, colour profiles included. If that changes the colours, it warns.
    keep_profile : bool, default=False
        `strip` spares the colour profile.
    background, alpha_threshold : default=None
        As for `quantize`. A PNG whose pixels they change is written anew, even if it grows.
    speed : int, default=4
        From 1, the most thorough, to 11, the fastest.
    max_pixels : int, default=500_000_000
        A PNG with more is refused before it is decoded.
    n_jobs : int or None, default=None
        Threads, as for `quantize`. They never change the result.

    Returns
    -------
    bytes
        A PNG file.

    Raises
    ------
    ValueError
        For a bad argument, bytes that are no whole PNG, or limits that no file meets.
    """
    options = _core.ShrinkOptions()
    if colors is not None:
        options.colors = integer("colors", colors)
    options.quality = integer("quality", quality, least=0)
    options.least_quality = integer("least_quality", least_quality, least=0)
    if max_bytes is not None:
        options.max_bytes = integer("max_bytes", max_bytes, most=_LARGEST_SIZE)
    options.lossy = None if loss is None else real("loss", loss)
    options.dither = None if dither is None else dither_strength(dither)
    options.pattern = choice("pattern", pattern, _core.DitherPattern.__members__)
    options.optimize = boolean("optimize", optimize)
    options.lossless = boolean("lossless", lossless)
    options.strip = boolean("strip", strip)
    options.keep_profile = boolean("keep_profile", keep_profile)
    set_flattening(options, background, alpha_threshold)
    options.speed = integer("speed", speed)
    options.max_pixels = integer("max_pixels", max_pixels, most=_LARGEST_SIZE)
    options.threads = thread_count(n_jobs)

    if is_pillow(data):
        from ._pillow import png_of
        if getattr(data, "is_animated", False):
            warnings.warn("only the current frame of the animation is taken", stacklevel=2)
        data = png_of(data)
    with python_names():
        if isinstance(data, (bytes, bytearray, memoryview)):
            png, flaws = _core.shrink_png(bytes(data), options)
        elif isinstance(data, np.ndarray):
            png, flaws = _core.shrink_pixels(checked_pixels(data), options)
        else:
            raise rejection("data", data, "be a PNG's bytes, a Pillow image or a NumPy array")
    for flaw in flaws:
        warnings.warn(flaw.replace("--keep-profile", "keep_profile=True"), stacklevel=2)
    return png
