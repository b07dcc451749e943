"""Usage: clients_test.py pillow|vips|pngquant LIBRARY PHOTO

Runs an unmodified client on LIBRARY, which the loader picks.
"""
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NoReturn


def skip(reason: str) -> NoReturn:
    print("LLEC_TEST_SKIPPED:", reason)
    sys.exit()


try:
    from PIL import Image, ImageChops, ImageFilter, ImageStat, features
except ImportError:
    skip("Pillow is not installed")


def by_pillow(library: str, image: Image.Image, bits: int) -> Image.Image:
    if not features.check_feature("libimagequant"):
        skip("this Pillow was built without libimagequant")
    maps = Path("/proc/self/maps").read_text(encoding="utf-8")
    assert os.path.realpath(library) in maps, "Pillow loaded another library"
    return image.quantize(1 << bits, Image.LIBIMAGEQUANT)


def by_program(library: str, image: Image.Image, command: list[str]) -> Image.Image:
    """Runs a command that makes out.png from in.png."""
    program = shutil.which(command[0]) or skip(command[0] + " is not installed")
    linked = subprocess.check_output(["ldd", program], text=True)
    if "libimagequant" not in linked:
        skip(f"this {command[0]} does not load libimagequant")
    assert os.path.dirname(library) + "/libimagequant.so" in linked, "it loads another library"
    with tempfile.TemporaryDirectory() as folder:
        image.save(Path(folder, "in.png"))
        subprocess.run(command, cwd=folder, check=True)
        with Image.open(Path(folder, "out.png")) as result:
            return result.copy()


def by_vips(library: str, image: Image.Image, bits: int) -> Image.Image:
    return by_program(library, image,
                      ["vips", "pngsave", "in.png", "out.png", "--palette", f"--bitdepth={bits}"])


def by_pngquant(library: str, image: Image.Image, bits: int) -> Image.Image:
    return by_program(library, image, ["pngquant", "-o", "out.png", str(1 << bits), "in.png"])


def seen_error(photo: Image.Image, reduced: Image.Image) -> float:
    """The squared error once dither has been blurred away."""
    blur = ImageFilter.GaussianBlur(1)
    difference = ImageChops.difference(photo.filter(blur), reduced.convert("RGB").filter(blur))
    return sum(rms * rms for rms in ImageStat.Stat(difference).rms)


def main(client: str, library: str, photo_path: str) -> None:
    quantize = {"pillow": by_pillow, "vips": by_vips, "pngquant": by_pngquant}[client]
    photo = Image.open(photo_path).convert("RGB")
    # Of the depths in between, PNG has none, and libvips would round them.
    for bits in (4, 6, 8) if client != "vips" else (4, 8):
        reduced = quantize(library, photo, bits)
        assert reduced.mode == "P" and len(reduced.getcolors()) == 1 << bits
        ours, median_cut = seen_error(photo, reduced), seen_error(photo, photo.quantize(1 << bits))
        assert ours < 0.75 * median_cut, (bits, ours, median_cut)

    colors = [(0, 0, 0, 0), (200, 30, 30, 128), (10, 20, 250, 255)]
    sprite = Image.new("RGBA", (9, 5))
    sprite.putdata(colors * 15)
    assert list(quantize(library, sprite, 4).convert("RGBA").getdata()) == colors * 15


if __name__ == "__main__":
    main(*sys.argv[1:])
