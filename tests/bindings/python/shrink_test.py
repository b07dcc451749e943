"""shrink, on bytes, arrays and Pillow's images."""

import io
import os
import subprocess
from pathlib import Path
from typing import Any

import llec
import numpy as np
import pytest
from PIL import Image, ImageCms, PngImagePlugin

SAMPLE = Image.open(Path(__file__).parents[3] / "examples/sample/coffee.png").convert("RGB")
SMALL = Image.fromarray(np.asarray(SAMPLE.resize((150, 100))))  # Without its resolution.
NOISE = np.random.RandomState(0).randint(0, 256, (40, 50, 4)).astype(np.uint8)


def file_of(image: Image.Image, format: str = "PNG", **options: Any) -> bytes:
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def opened(png: bytes) -> Image.Image:
    return Image.open(io.BytesIO(png))


@pytest.mark.skipif("LLEC_QUANTIZE" not in os.environ, reason="LLEC_QUANTIZE is not set")
@pytest.mark.parametrize("keywords, flags", [
    ({}, "--optimize"),
    ({"optimize": False}, "-q"),
    ({"lossless": True, "strip": True}, "--lossless --strip"),
    ({"least_quality": 60, "quality": 80}, "--optimize -Q 60-80"),
    ({"max_bytes": 1500}, "--optimize --max-bytes 1500"),
    ({"colors": 9, "loss": 30, "dither": 0.5, "pattern": "bayer", "speed": 2},
     "--optimize 9 --lossy 30 --floyd=0.5 --dither bayer -s 2"),
])
def test_the_bytes_are_the_tools(keywords: dict[str, Any], flags: str) -> None:
    for image in (SMALL, SMALL.convert("L"), Image.fromarray(NOISE)):
        png = file_of(image, dpi=(72, 72))
        command = [os.environ["LLEC_QUANTIZE"], *flags.split(), "-"]
        tool = subprocess.run(command, input=png, capture_output=True, check=True)
        assert llec.shrink(png, **keywords) == tool.stdout


def test_every_form_of_a_picture_gives_one_file() -> None:
    png = file_of(SMALL)
    small = llec.shrink(png)
    assert len(small) < len(png) / 2 and opened(small).mode == "P"
    for data in (bytearray(png), memoryview(png), SMALL, opened(png), np.asarray(SMALL)):
        assert llec.shrink(data) == small
    assert llec.shrink(small) == llec.shrink(opened(small)) == small


@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "RGB", "RGBA", "CMYK"])
def test_lossless_keeps_the_pixels_of_any_mode(mode: str) -> None:
    image = Image.fromarray(NOISE).convert(mode)
    result = opened(llec.shrink(image, lossless=True))
    assert result.convert("RGBA").tobytes() == image.convert("RGBA").tobytes()


def test_sixteen_bits_are_kept() -> None:
    levels = np.arange(600, dtype=np.uint16).reshape(20, 30) * 97
    assert (np.asarray(opened(llec.shrink(Image.fromarray(levels), lossless=True))) == levels).all()


def test_a_photograph_is_turned_upright_and_keeps_its_profile() -> None:
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    exif = Image.Exif()
    exif[0x0112] = 6
    photo = opened(file_of(SMALL, "JPEG", exif=exif, icc_profile=profile, dpi=(72, 144)))
    result = opened(llec.shrink(photo))
    assert result.size == (100, 150) and not result.getexif()
    assert result.info["icc_profile"] == profile and round(result.info["dpi"][0]) == 144
    assert "icc_profile" not in opened(llec.shrink(photo, strip=True)).info


def test_a_pillow_image_keeps_its_gamma_and_warns_of_lost_frames() -> None:
    chunks = PngImagePlugin.PngInfo()
    chunks.add(b"gAMA", (100_000).to_bytes(4, "big"))
    assert opened(llec.shrink(opened(file_of(SMALL, pnginfo=chunks)))).info["gamma"] == 1
    film = file_of(SMALL, save_all=True, append_images=[SMALL.rotate(90)])
    assert llec.shrink(film) == film
    with pytest.warns(UserWarning, match="frame"):
        llec.shrink(opened(film))


def test_the_limits_hold() -> None:
    assert 2000 < len(llec.shrink(SMALL, max_bytes=2500)) <= 2500
    assert (np.asarray(opened(llec.shrink(NOISE, least_quality=90))) == NOISE).all()
    with pytest.raises(ValueError, match="does not fit in 60 bytes"):
        llec.shrink(SMALL, max_bytes=60)


@pytest.mark.parametrize("data, keywords, cause", [
    (b"", {}, "empty"),
    (file_of(SMALL)[:999], {}, "truncated"),
    (file_of(SMALL, "JPEG"), {}, "JPEG"),
    ("photo.png", {}, "data is 'photo.png'"),
    (NOISE / 2, {}, "uint8"),
    (SMALL, {"colors": 300}, "colors is 300"),
    (SMALL, {"loss": 101}, "loss is 101"),
    (SMALL, {"max_bytes": 0}, "max_bytes is 0"),
    (SMALL, {"max_pixels": 99}, "limit of 99"),
    (SMALL, {"quality": 50, "least_quality": 60}, "least_quality is 60"),
], ids=range(10))
def test_bad_input_is_named(data: Any, keywords: dict[str, Any], cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        llec.shrink(data, **keywords)


def test_stripping_a_gamma_warns_unless_it_is_kept() -> None:
    chunks = PngImagePlugin.PngInfo()
    chunks.add(b"gAMA", (100_000).to_bytes(4, "big"))
    png = file_of(SMALL, pnginfo=chunks, dpi=(300, 300))
    with pytest.warns(UserWarning, match="keep_profile"):
        assert "gamma" not in opened(llec.shrink(png, strip=True)).info
    assert opened(llec.shrink(png, strip=True, keep_profile=True)).info == {"gamma": 1}
