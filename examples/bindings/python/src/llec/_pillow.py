"""Between Pillow's images and arrays."""

import io
import os
import struct
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps, PngImagePlugin

from . import _core

Bytes = NDArray[np.uint8]

_ORIENTATION = 0x0112  # The EXIF tag.

# Pillow's modes, and the one that each is read in.
_READ_AS = {
    "L": "L", "LA": "LA", "La": "LA",
    "RGB": "RGB", "RGBX": "RGB", "CMYK": "RGB", "YCbCr": "RGB", "HSV": "RGB", "LAB": "RGB",
    "RGBA": "RGBA", "RGBa": "RGBA", "P": "RGBA", "PA": "RGBA",
}


def _with_key(grey: NDArray[Any], values: NDArray[Any], key: Optional[int]) -> Bytes:
    """`grey` as bytes, and clear where `values` equals a colour key."""
    channels = [grey] if key is None else [grey, (values != key) * 255]
    return np.dstack(channels).astype(np.uint8)


def pixels_of(image: Image.Image) -> Bytes:
    """8-bit grey or RGB, with straight alpha if the image has any kind of transparency."""
    if 0 in image.size:
        raise ValueError(f"image has the size {image.size}, but must have at least one pixel")
    image.load()  # A PNG's last chunks reach `info` only now.
    mode, key = image.mode, image.info.get("transparency")
    if mode == "1":
        bits = np.asarray(image.convert("L"))
        return _with_key(bits, bits, None if key is None else 255 * bool(key))
    # Older releases open 16-bit grey files in mode I, and `convert` clips in place of scaling.
    if mode.startswith("I;16") or (mode == "I" and image.format in ("PNG", "PPM")):
        levels = np.asarray(image).clip(0, 65535).astype(np.uint32)
        return _with_key((levels + 128) // 257, levels, key)
    if mode not in _READ_AS:
        raise ValueError(
            f"image has the mode {mode}, whose range is not known; scale it to 0..255 and convert "
            "it to L"
        )
    if mode == "CMYK" and image.info.get("icc_profile"):
        raise ValueError(
            "image is CMYK with an ICC profile; convert it to RGB with ImageCms.profileToProfile"
        )
    wanted = mode + "A" if mode in ("L", "RGB") and key is not None else _READ_AS[mode]
    if mode == "P":
        image = image.copy()  # `convert` writes the transparency into its source's palette.
    return np.asarray(image if mode == wanted else image.convert(wanted))


def srgb_pixels_of(image: Image.Image) -> Bytes:
    """`pixels_of`, with a grey profile applied, as no image of colours can keep one."""
    pixels = np.atleast_3d(pixels_of(image))
    tones = _core.tones_of(bytes(image.info.get("icc_profile") or b""))
    if tones is None or pixels.shape[2] > 2:
        return pixels
    return np.dstack([np.array(tones, np.uint8)[pixels[:, :, 0]], pixels[:, :, 1:]])


def _color_chunks(image: Image.Image) -> PngImagePlugin.PngInfo:
    """What a PNG said of its colours, short of a profile, which Pillow does not save."""
    chunks = PngImagePlugin.PngInfo()
    for name, key in ((b"gAMA", "gamma"), (b"cHRM", "chromaticity")):
        if key in image.info:
            values = [round(100_000 * value) for value in np.ravel(image.info[key])]
            chunks.add(name, struct.pack(f">{len(values)}I", *values))
    if "srgb" in image.info:
        chunks.add(b"sRGB", bytes([image.info["srgb"]]))
    return chunks


def upright(image: Image.Image) -> Image.Image:
    """The image as it is displayed."""
    orientation = image.getexif().get(_ORIENTATION, 1) if 0 not in image.size else 1
    if orientation == 1:
        return image
    turned = ImageOps.exif_transpose(image) or image
    turned.format = image.format
    if orientation in (5, 6, 7, 8) and turned.info.get("dpi"):  # On its side.
        turned.info["dpi"] = turned.info["dpi"][::-1]
    return turned


def png_of(image: Image.Image) -> bytes:
    """An uncompressed PNG of the upright image, with its colour profile and resolution."""
    image = upright(image)
    pixels = pixels_of(image)  # It also refuses what has no 8-bit form.
    # A palette is kept, and so are 16 bits.
    is_native = image.mode in ("P", "I", "I;16", "I;16B")
    samples = pixels[:, :, 0] if pixels.shape[2:] == (1,) else pixels
    plain = image if is_native else Image.fromarray(samples)
    profile = image.info.get("icc_profile") or b""
    space = b"RGB " if plain.mode in ("P", "RGB", "RGBA") else b"GRAY"
    file = io.BytesIO()
    plain.save(
        file, "PNG", compress_level=0, dpi=image.info.get("dpi"), exif=b"",
        pnginfo=_color_chunks(image), icc_profile=profile if profile[16:20] == space else None,
    )
    return file.getvalue()


def palette_of(image: Image.Image) -> Bytes:
    """Rows of RGB, or of RGBA if any is not opaque."""
    values = image.getpalette("RGBA") if image.mode == "P" else None
    if not values:
        raise ValueError(f"palette is an image of mode {image.mode}, but must be P with a palette")
    entries = np.array(values, np.uint8).reshape(-1, 4)
    transparency = image.info.get("transparency")
    if isinstance(transparency, bytes):
        entries[:len(transparency), 3] = list(transparency[:len(entries)])
    elif isinstance(transparency, int):
        entries[transparency:transparency + 1, 3] = 0
    return entries[:, :3] if entries[:, 3].min() == 255 else entries


def _for_gif(image: Image.Image) -> Image.Image:
    """A still image of mode P anew, with at most one clear entry and no other alpha."""
    if image.mode != "P" or getattr(image, "is_animated", False) or not image.getpalette():
        return image
    entries, indices = palette_of(image), np.asarray(image)
    if entries.shape[1] == 4:
        faint = np.flatnonzero(entries[:, 3] < _core.half_alpha)
        entries[:, 3] = 255
        entries[faint[:1]] = 0
        table = np.arange(256, dtype=np.uint8)
        table[faint] = faint[:1]
        indices = table[indices]
    return _with_palette(entries, indices, image.info)


class _TranslucentImage(Image.Image):
    """In a GIF, this and the frames that follow it are clear where less than half opaque.

    Pillow's GIF writer ignores or garbles a palette's alpha. It knows only `info["transparency"]`,
    but with that set, the PNG writer would ignore the palette's alpha. And `convert` gives alpha
    even to a palette that had none.
    """

    def save(self, fp: Any, format: Optional[str] = None, **params: Any) -> None:
        path = fp if isinstance(fp, (str, bytes, os.PathLike)) else getattr(fp, "name", "")
        name = os.fsdecode(path) if isinstance(path, (str, bytes, os.PathLike)) else ""
        if (format or name.rpartition(".")[2]).upper() != "GIF":
            return super().save(fp, format, **params)
        if params.get("append_images"):
            params["append_images"] = [_for_gif(frame) for frame in params["append_images"]]
        Image.Image.save(_for_gif(self), fp, format, **params)

    def _new(self, core: Any) -> Image.Image:
        """Pillow makes copies, crops and resized images with this."""
        made = super()._new(core)
        if made.mode == "P":
            made.__class__ = _TranslucentImage
        return made


def _with_palette(palette: Bytes, indices: Bytes, info: dict[Any, Any]) -> Image.Image:
    image = Image.frombytes("P", indices.shape[::-1], indices.tobytes())
    image.info = {name: info[name] for name in info if name != "transparency"}
    alphas = palette[:, 3] if palette.shape[1] == 4 else np.array([255])
    see_through = np.flatnonzero(alphas < 255)
    if see_through.size == 0 or (see_through.size == 1 and alphas.min() == 0):
        # Every format that has transparency understands this form.
        image.putpalette(palette[:, :3].tobytes())
        if see_through.size == 1:
            image.info["transparency"] = int(see_through[0])
    else:
        image.putpalette(palette.tobytes(), "RGBA")
    return image


def indexed_image(palette: Bytes, indices: Bytes, info: dict[Any, Any]) -> Image.Image:
    """An image of mode P, with as much of `info` as still holds."""
    image = _with_palette(palette, indices, info)
    # The background is one of the old pixels' values. A palette takes no profile but an RGB one.
    image.info.pop("background", None)
    if (info.get("icc_profile") or b"")[16:20] != b"RGB ":
        image.info.pop("icc_profile", None)
    image.__class__ = _TranslucentImage  # Even if it is opaque, the next frame may not be.
    return image
