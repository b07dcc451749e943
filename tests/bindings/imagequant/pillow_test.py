"""Usage: pillow_test.py LIBRARY PHOTO

Runs an unmodified Pillow on LIBRARY, which the loader picks.
"""
import os
import sys

try:
    from PIL import Image, ImageChops, ImageFilter, ImageStat, features
except ImportError:
    print("LLEC_TEST_SKIPPED: Pillow is not installed")
    sys.exit()


def seen_error(photo: Image.Image, reduced: Image.Image) -> float:
    """The squared error once dither has been blurred away."""
    blur = ImageFilter.GaussianBlur(1)
    difference = ImageChops.difference(photo.filter(blur), reduced.convert("RGB").filter(blur))
    return sum(rms * rms for rms in ImageStat.Stat(difference).rms)


def main(library: str, photo_path: str) -> None:
    if not features.check_feature("libimagequant"):
        print("LLEC_TEST_SKIPPED: this Pillow was built without libimagequant")
        sys.exit()
    with open("/proc/self/maps", encoding="utf-8") as maps:
        assert os.path.realpath(library) in maps.read(), "Pillow loaded another library"

    photo = Image.open(photo_path).convert("RGB")
    reduced = photo.quantize(64, Image.LIBIMAGEQUANT)
    assert reduced.mode == "P" and len(reduced.getcolors()) == 64
    ours, median_cut = seen_error(photo, reduced), seen_error(photo, photo.quantize(64))
    assert ours < 0.75 * median_cut, (ours, median_cut)

    colors = [(0, 0, 0, 0), (200, 30, 30, 128), (10, 20, 250, 255)]
    sprite = Image.new("RGBA", (9, 5))
    sprite.putdata(colors * 15)
    assert list(sprite.quantize(8, Image.LIBIMAGEQUANT).convert("RGBA").getdata()) == colors * 15


if __name__ == "__main__":
    main(*sys.argv[1:])
