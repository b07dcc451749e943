"""quantize: an image as a palette and indices."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, Optional, Union, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import (
    choice, dither_strength, integer, is_integer, python_names, real, rejection, thread_count,
)

if TYPE_CHECKING:
    from PIL.Image import Image
    from typing_extensions import TypeGuard

Bytes = NDArray[np.uint8]
Color = Union[str, Sequence[int], Bytes]

MOST_COLORS = 256


class Quantized(NamedTuple):
    """What `quantize` makes of an array. `palette[indices]` is the picture."""

    palette: Bytes
    """A row per colour: RGBA if the image or the given palette has alpha, else RGB."""
    indices: Bytes
    """Of shape (height, width)."""


Quantized.__module__ = "llec"  # What pickles refer to.


def is_pillow(value: object) -> TypeGuard[Image]:
    # Whoever has such an image has loaded Pillow.
    module = sys.modules.get("PIL.Image")
    return module is not None and isinstance(value, module.Image)


def checked_pixels(image: object) -> Bytes:
    """Height x width x channels."""
    if not isinstance(image, np.ndarray):
        raise rejection("image", image, "be a Pillow image or a NumPy array")
    if image.dtype != np.uint8:
        raise ValueError(f"image has the dtype {image.dtype}, but must have uint8")
    pixels = np.asarray(image)[:, :, np.newaxis] if image.ndim == 2 else image
    if pixels.ndim != 3 or pixels.shape[2] > 4 or pixels.size == 0:
        raise ValueError(
            f"image has shape {image.shape}, but must have (height, width) or "
            "(height, width, 1 to 4 channels), and at least one pixel"
        )
    return pixels


def any_pixels(image: object) -> Bytes:
    """`checked_pixels` of an array, or of a Pillow image as it is stored, but with sRGB's greys."""
    if not is_pillow(image):
        return checked_pixels(image)
    from ._pillow import srgb_pixels_of
    return checked_pixels(srgb_pixels_of(image))


def _checked_background(color: Color) -> list[int]:
    if isinstance(color, str):
        if levels := _core.parse_background(color.encode(errors="replace")):
            return levels
    elif isinstance(color, Sequence) or np.ndim(color) == 1:
        are_levels = all(is_integer(level) and 0 <= level <= 255 for level in color)
        if are_levels and len(color) >= 3 and list(color[3:]) in ([], [255]):
            return [int(level) for level in color[:3]]
    raise rejection(
        "background", color, 'be "white", "black", "#rrggbb" or three integers from 0 to 255'
    )


def set_flattening(
    options: Union[_core.ImageOptions, _core.ShrinkOptions],
    background: Optional[Color],
    alpha_threshold: Optional[int],
) -> None:
    if background is not None:
        options.set_background(_checked_background(background))
    if alpha_threshold is not None:
        options.alpha_threshold = integer("alpha_threshold", alpha_threshold, least=0, most=255)


def _checked_palette(palette: Union[Image, ArrayLike], colors: int) -> Bytes:
    """A row of RGB or RGBA per colour."""
    if is_pillow(palette):
        from ._pillow import palette_of
        palette = palette_of(palette)
    rule = "be an image of mode P, or rows of 3 or 4 integers from 0 to 255"
    try:
        entries = np.asarray(palette)
    except ValueError:
        raise rejection("palette", palette, rule) from None
    is_table = entries.ndim == 2 and entries.shape[1] in (3, 4) and entries.dtype.kind in "iu"
    if not is_table or (entries < 0).any() or (entries > 255).any():
        raise rejection("palette", palette, rule)
    if not 1 <= len(entries) <= colors:
        raise ValueError(f"palette has {len(entries)} rows, but must have 1 to colors={colors}")
    return entries.astype(np.uint8)


def _as_rgba(entries: Bytes) -> Bytes:
    rgba = np.full((len(entries), 4), 255, np.uint8)
    rgba[:, :entries.shape[1]] = entries
    return rgba


def _reduce(
    pixels: Bytes, palette: Union[None, Image, ArrayLike], options: _core.Options
) -> Quantized:
    has_alpha = pixels.shape[2] % 2 == 0
    with python_names():
        if palette is None:
            rgba, indices = _core.quantize(pixels, options)
        else:
            entries = _checked_palette(palette, options.clusters)
            has_alpha = has_alpha or entries.shape[1] == 4
            rgba, indices = _core.remap(pixels, _as_rgba(entries), options)
    return Quantized(rgba if has_alpha else rgba[:, :3].copy(), indices)


@overload
def quantize(
    image: Bytes, colors: int = ..., *, dither: float = ..., pattern: str = ...,
    quality: float = ..., loss: float = ..., palette: Union[None, Image, ArrayLike] = ...,
    speed: int = ..., n_jobs: Optional[int] = ...,
    background: Optional[Color] = ..., alpha_threshold: Optional[int] = ...,
) -> Quantized:
    ...


@overload
def quantize(
    image: Image, colors: int = ..., *, dither: float = ..., pattern: str = ...,
    quality: float = ..., loss: float = ..., palette: Union[None, Image, ArrayLike] = ...,
    speed: int = ..., n_jobs: Optional[int] = ...,
    background: Optional[Color] = ..., alpha_threshold: Optional[int] = ...,
) -> Image:
    ...


def quantize(
    image: Union[Image, Bytes],
    colors: int = 256,
    *,
    dither: float = 1.0,
    pattern: str = "diffusion",
    quality: float = 100,
    loss: float = 0,
    palette: Union[None, Image, ArrayLike] = None,
    background: Optional[Color] = None,
    alpha_threshold: Optional[int] = None,
    speed: int = 4,
    n_jobs: Optional[int] = None,
) -> Union[Image, Quantized]:
    """Reduces an image to a palette.

    Parameters
    ----------
    image : PIL.Image.Image, or ndarray of uint8
        An array has the shape (height, width), or (height, width, channels) for grey, grey and
        alpha, RGB or RGBA. Alpha is straight, not premultiplied. A Pillow image is turned upright,
        as it is displayed.
    colors : int, default=256
        From 1 to 256. An image with no more colours than this keeps its pixels, unless `loss` or
        `quality` asks otherwise.
    dither : float, default=1
        The strength of dithering, from 0 to 1. `Dither.NONE` and `Dither.FLOYDSTEINBERG` work too.
    pattern : {"diffusion", "atkinson", "bayer", "blue_noise"}, default="diffusion"
        The last two hold still from frame to frame.
    quality : float, default=100
        Below 100, the palette has only as many of `colors` as reach this.
    loss : float, default=0
        Error accepted for a smaller PNG or GIF, up to 100. About 16 hardly shows.
    palette : image of mode P, or rows of RGB or RGBA, default=None
        The colours to use, in their order. A clear one is appended if the image needs it.
    background : "#rrggbb", "white", "black", three integers, or None, default=None
        A colour that the image is put on first.
    alpha_threshold : int or None, default=None
        From 1 to 255: pixels with less alpha become clear, and all others opaque. With a
        `background`, only those others are put on it. A result that is saved as a GIF gets 128.
    speed : int, default=4
        From 1, the most thorough, to 11, the fastest.
    n_jobs : int or None, default=None
        Threads, which never change the result. None is every core, up to OMP_NUM_THREADS; -1 is
        every core, and -2 all but one.

    Returns
    -------
    PIL.Image.Image or Quantized
        For a Pillow image, one of mode P with its alpha and `info`. For an array, the pair of
        `palette` and `indices`.
    """
    options = _core.Options.at_speed(integer("speed", speed, most=11))
    options.clusters = integer("colors", colors, most=MOST_COLORS)
    options.threads = thread_count(n_jobs)
    options.image.dither = dither_strength(dither)
    options.image.pattern = choice("pattern", pattern, _core.DitherPattern.__members__)
    options.image.quality = real("quality", quality)
    options.image.lossy = real("loss", loss)
    set_flattening(options.image, background, alpha_threshold)
    if palette is not None and quality != 100:
        raise rejection("quality", quality, "be 100 with a given palette, which it cannot change")
    if not is_pillow(image):
        return _reduce(checked_pixels(image), palette, options)

    from ._pillow import indexed_image, upright
    image = upright(image)
    if image.mode == "P":
        # It may be an earlier result, and the same call again should lose nothing.
        options.image.spared = _core.Spared.all
    return indexed_image(*_reduce(any_pixels(image), palette, options), image.info)
