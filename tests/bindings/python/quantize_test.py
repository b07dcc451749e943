"""quantize, on arrays and on Pillow's images."""

import io
import struct
from pathlib import Path
from typing import Any

import llec
import numpy as np
import pytest
from PIL import Image, ImageCms, ImageOps

PHOTO = Image.open(Path(__file__).parents[3] / "examples/sample/coffee.png").convert("RGB")
PHOTO = PHOTO.resize((120, 80))
RGB = np.asarray(PHOTO)
INKS = [[255, 255, 255], [0, 0, 0], [200, 30, 30], [0, 0, 255]]


def few_colors(channels: int) -> Any:
    rng = np.random.RandomState(0)
    return rng.randint(1, 256, (12, channels)).astype(np.uint8)[rng.randint(12, size=(9, 14))]


def seen(image: Image.Image) -> Any:
    """RGBA, with nothing behind clear pixels."""
    rgba = np.array(image.convert("RGBA"))
    return rgba * (rgba[:, :, 3:] > 0)


def cut_at_half(rgba: Any) -> Any:
    return np.dstack([rgba[:, :, :3], np.full(rgba.shape[:2], 255)]) * (rgba[:, :, 3:] >= 128)


def saved(image: Image.Image, format: str, **options: Any) -> Image.Image:
    file = io.BytesIO()
    image.save(file, format, **options)
    return Image.open(file)


def png_size(image: Image.Image) -> int:
    file = io.BytesIO()
    image.save(file, "PNG")
    return file.tell()


def with_alpha(alpha: Any) -> Image.Image:
    return Image.fromarray(np.dstack([RGB, np.broadcast_to(alpha, (80, 120)).astype(np.uint8)]))


def test_a_photograph_comes_out_closer_than_pillows() -> None:
    ours = llec.quantize(PHOTO, 16, dither=Image.Dither.NONE)
    assert ours.mode == "P" and ours.size == PHOTO.size and len(ours.getcolors()) == 16
    errors = [np.square(np.asarray(each.convert("RGB"), float) - RGB).mean()
              for each in (ours, PHOTO.quantize(16))]
    assert errors[0] < errors[1]


def test_an_array_gives_what_its_image_gives() -> None:
    palette, indices = llec.quantize(RGB, 16)
    assert palette.shape == (16, 3) and palette.dtype == indices.dtype == np.uint8
    image = llec.quantize(PHOTO, 16, dither=Image.Dither.FLOYDSTEINBERG, n_jobs=1)
    np.testing.assert_array_equal(palette[indices], image.convert("RGB"))


@pytest.mark.parametrize("spread", [[0, 0, 0], [0, 0, 0, 1], [0, 1, 2], [0, 1, 2, 3]])
def test_few_colors_are_kept_in_any_layout(spread: list[int]) -> None:
    whole = few_colors(max(spread) + 1)
    for view in (whole, whole[::-1], whole[2:7, 3:9], whole[::2, ::-3], whole[:, :, ::-1],
                 whole.transpose(1, 0, 2), whole[:1], whole[:, :1], np.asfortranarray(whole),
                 np.broadcast_to(whole[:1], whole.shape)):
        palette, indices = llec.quantize(view)
        np.testing.assert_array_equal(palette[indices], view[:, :, spread])


def test_an_array_without_channels_is_grey() -> None:
    grey = few_colors(3)[:, :, 1]
    palette, indices = llec.quantize(grey)
    np.testing.assert_array_equal(palette[indices], np.dstack([grey] * 3))


@pytest.mark.parametrize("mode", "1 L LA P PA RGB RGBA RGBX RGBa CMYK YCbCr HSV".split())
def test_each_mode_keeps_its_look(mode: str) -> None:
    source = Image.fromarray(few_colors(4))
    if mode == "PA":
        source = source.quantize()
    image = source.convert(mode)
    np.testing.assert_array_equal(seen(llec.quantize(image)), seen(image))


@pytest.mark.parametrize("mode", ["1", "L", "RGB", "P"])
def test_a_color_key_is_clear(mode: str) -> None:
    image = Image.fromarray(few_colors(3)).convert(mode)
    key = image.getpixel((0, 0))
    shows = [[[image.getpixel((x, y)) != key] for x in range(14)] for y in range(9)]
    source = saved(image, "PNG", transparency=key if mode != "1" else int(bool(key)))
    np.testing.assert_array_equal(seen(llec.quantize(source)), seen(image) * shows)


def test_sixteen_bits_are_scaled() -> None:
    levels = np.array([[0, 257 * 100, 257 * 100 + 1, 65535]])
    little = Image.frombytes("I;16", (4, 1), levels.astype("<u2").tobytes())
    big = Image.frombytes("I;16B", (4, 1), levels.astype(">u2").tobytes())
    for image in (little, big, saved(little, "PNG"), saved(little, "TIFF")):
        assert seen(llec.quantize(image))[0, :, 0].tolist() == [0, 100, 100, 255]
    little.info["transparency"] = 257 * 100
    assert seen(llec.quantize(little))[0, :, 3].tolist() == [255, 0, 255, 255]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("optimize", [False, True])
def test_clear_pixels_reach_png_and_gif(optimize: bool) -> None:
    source = with_alpha(255 * (np.arange(120) > 40))
    reduced = llec.quantize(source, 32)
    np.testing.assert_array_equal(seen(reduced)[:, :, 3], seen(source)[:, :, 3])
    for format in ("PNG", "GIF"):
        file = saved(reduced, format, optimize=optimize)
        np.testing.assert_array_equal(seen(file), seen(reduced))


def test_translucency_reaches_png_and_is_cut_at_half_in_a_gif(tmp_path: Path) -> None:
    source = with_alpha(np.clip(4 * np.arange(120) - 100, 0, 255))
    reduced = llec.quantize(source)
    expected = seen(reduced)
    assert np.abs(expected[:, :, 3] - seen(source)[:, :, 3].astype(int)).mean() < 8
    reduced.save(tmp_path / "out.gif")
    for gif in (saved(reduced, "gif", optimize=True), Image.open(tmp_path / "out.gif")):
        np.testing.assert_array_equal(seen(gif), cut_at_half(expected))
    png = saved(reduced, "PNG")
    np.testing.assert_array_equal(seen(llec.quantize(png, quality=50)), expected)
    np.testing.assert_array_equal(seen(png), expected)


def test_copies_and_later_frames_reach_a_gif_too() -> None:
    first = llec.quantize(PHOTO)
    faded = llec.quantize(with_alpha(np.arange(120) + 60))  # None of it is clear.
    crop = faded.crop((40, 0, 100, 50))
    np.testing.assert_array_equal(seen(saved(crop, "GIF")), cut_at_half(seen(crop)))
    film = saved(first, "GIF", save_all=True, append_images=iter([faded]))
    np.testing.assert_array_equal(seen(film), seen(first))
    film.seek(1)
    expected = np.where(seen(faded)[:, :, 3:] >= 128, cut_at_half(seen(faded)), seen(first))
    np.testing.assert_array_equal(seen(film), expected)


@pytest.mark.parametrize("background", ["white", "#FFF", "#ffffff", (255,) * 3, RGB[0, 0] | 255])
def test_a_background_and_a_threshold(background: Any) -> None:
    shadow = np.array([[[0, 0, 0, 0], [0, 0, 0, 51], [0, 0, 0, 204]]], np.uint8)
    palette, indices = llec.quantize(shadow, background=background)
    assert palette[indices][0].tolist() == [[255] * 4, [204] * 3 + [255], [51] * 3 + [255]]
    palette, indices = llec.quantize(shadow, background=background, alpha_threshold=100)
    assert palette[indices][0].tolist() == [[0] * 4, [0] * 4, [51] * 3 + [255]]
    assert len(llec.quantize(shadow, palette=INKS, background=background).palette) == len(INKS)
    png = Image.open(io.BytesIO(llec.shrink(shadow, background=background)))
    assert seen(png)[0, 1].tolist() == [204] * 3 + [255]


@pytest.mark.parametrize("background", ["teal", "#12", (1, 2), (1, 2, 3, 4), (0, 0, 256), 7, b"ab"])
def test_a_bad_background_is_named(background: Any) -> None:
    with pytest.raises(ValueError, match="background is"):
        llec.quantize(RGB, background=background)


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_photograph_is_turned_upright_once(orientation: int) -> None:
    exif = Image.Exif()
    exif[0x0112] = orientation
    source = saved(Image.fromarray(few_colors(3)), "PNG", exif=exif, dpi=(100, 200))
    reduced = llec.quantize(source)
    np.testing.assert_array_equal(seen(reduced), seen(ImageOps.exif_transpose(source) or source))
    assert reduced.getexif().get(0x0112, 1) == 1
    assert round(reduced.info["dpi"][0]) == (200 if orientation > 4 else 100)


def test_a_grey_profile_is_applied_as_little_cms_does() -> None:
    curve = b"curv" + struct.pack(">IIHH", 0, 1, round(1.8 * 256), 0)
    header = struct.pack(">I4x4s", 160, b"\2\x10") + b"mntrGRAYXYZ " + bytes(12) + b"acsp"
    profile = header.ljust(128, b"\0") + struct.pack(">I4sII", 1, b"kTRC", 144, 14) + curve
    scan = Image.linear_gradient("L").resize((1, 64))
    scan.info["icc_profile"] = profile
    managed: Any = ImageCms.profileToProfile(
        scan, ImageCms.ImageCmsProfile(io.BytesIO(profile)), ImageCms.createProfile("sRGB"),
        outputMode="RGB",
    )
    assert np.abs(seen(llec.quantize(scan)).astype(int) - seen(managed))[8:].max() <= 1


def test_info_is_kept_where_it_still_holds() -> None:
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    source = saved(PHOTO, "PNG", icc_profile=profile, dpi=(300, 300), transparency=(1, 2, 3))
    reduced = llec.quantize(source)
    assert reduced.info == {"icc_profile": profile, "dpi": source.info["dpi"]}
    assert saved(reduced, "PNG").info["icc_profile"] == profile
    assert source.info["transparency"] == (1, 2, 3)
    grey = PHOTO.convert("L")
    grey.info["icc_profile"] = profile[:16] + b"GRAY" + profile[20:]
    assert "icc_profile" not in llec.quantize(grey).info


def test_a_given_palette_keeps_its_order() -> None:
    inks = np.array(INKS, np.uint8)
    chosen = np.random.RandomState(0).randint(3, size=(8, 8))
    template = Image.new("P", (1, 1))
    template.putpalette(inks.tobytes())
    for given in (INKS, inks, template):
        palette, indices = llec.quantize(inks[chosen] ^ 3, palette=given, dither=0)
        np.testing.assert_array_equal(palette, inks)
        np.testing.assert_array_equal(indices, chosen)


def test_a_given_palette_has_or_gets_a_clear_entry() -> None:
    source = with_alpha(255 * (np.arange(120) > 40))
    reduced = llec.quantize(source, palette=INKS)
    assert reduced.info["transparency"] == 4
    np.testing.assert_array_equal(seen(reduced)[:, :, 3], seen(source)[:, :, 3])
    assert llec.quantize(source, palette=reduced) == reduced
    with pytest.raises(ValueError, match="palette is full"):
        llec.quantize(source, palette=[[level] * 3 for level in range(256)])


@pytest.mark.parametrize("pattern", ["diffusion", "atkinson", "bayer", "blue_noise"])
def test_dither_mixes_a_grey(pattern: str) -> None:
    grey = np.full((64, 64), 120, np.uint8)
    palette, indices = llec.quantize(grey, palette=INKS[:2], pattern=pattern)
    assert palette[indices].mean() == pytest.approx(120, abs=10)
    assert len(np.unique(llec.quantize(grey, palette=INKS[:2], dither=0).indices)) == 1


def test_quality_takes_colors_and_loss_takes_bytes() -> None:
    full = llec.quantize(PHOTO)
    assert len(llec.quantize(PHOTO, quality=60).getcolors()) < len(full.getcolors()) == 256
    assert png_size(llec.quantize(PHOTO, loss=50)) < png_size(full)


def cmyk_with_profile() -> Image.Image:
    image = Image.new("CMYK", (2, 2))
    image.info["icc_profile"] = bytes(16) + b"CMYK"
    return image


@pytest.mark.parametrize("name, values", [
    ("image", ["photo.png", None, RGB / 255, RGB[0, 0], RGB[:0], RGB[None], few_colors(5),
               Image.new("F", (2, 2)), Image.new("I", (2, 2)), Image.new("RGB", (0, 3)),
               cmyk_with_profile()]),
    ("colors", [0, 257, 16.0, None]),
    ("dither", [-0.1, 2, "bayer", np.nan]),
    ("pattern", ["floyd", None]),
    ("quality", [-1, 101, "65-80"]),
    ("loss", [-1, 101]),
    ("palette", [[], [[0, 0]], [[0, 0, 256]], [[0.5, 0, 0]], [[0, 0, 0]] * 257, "web", PHOTO]),
    ("speed", [0, 12]),
    ("n_jobs", [0]),
])
def test_a_bad_argument_is_named(name: str, values: list[Any]) -> None:
    for value in values:
        with pytest.raises(ValueError, match=f"^{name} "):
            llec.quantize(**{"image": RGB, name: value})


def test_a_given_palette_contradicts_no_other_argument() -> None:
    with pytest.raises(ValueError, match="^quality "):
        llec.quantize(RGB, quality=50, palette=INKS)
    with pytest.raises(ValueError, match="colors=2"):
        llec.quantize(RGB, 2, palette=INKS)
