#!/usr/bin/python3
"""Builds the sets of images that llec was not tuned on, as folders of PNG files.

The rules look at no quantizer's result. docs/benchmarks.md says which Debian packages to unpack.
"""

import argparse
import shutil
import sys
from pathlib import Path

import numpy as np
import skimage.data
import sklearn.datasets
from PIL import Image

from picture_scores import read_rgba, save

Pictures = dict[str, np.ndarray]
SKIMAGE_PHOTOS = ["astronaut.png", "chelsea.png", "ihc.png", "motorcycle_left.png", "rocket.jpg"]
SKLEARN_PHOTOS = ["china.jpg", "flower.jpg"]
GRAPHICS = {
    "icons": "icons/oxygen/base/256x256/*/*.png",
    "screenshots": "help/C/gnome-help/figures/shell-*.png",
    "sprites": "games/supertux2/images/creatures/**/*.png",
}
GRAPHICS_PER_KIND = 12
LEAST_SIDE = 32
TREES = {
    "tiny": "icons/oxygen/base/[12][62]x??/*/*.png",
    "icons": "icons/oxygen/base/[46][84]x??/*/*.png",
    "sprites": "games/supertux2/images/**/*.png",
    "screenshots": "help/C/*/figures/*.png",
    "charts": "doc/python-scipy*/html/_images/*.png",
}
FILES_PER_TREE = 60


def files_matching(share: Path, pattern: str) -> list[Path]:
    files = sorted(path for path in share.glob(pattern) if not path.is_symlink())
    if not files:
        sys.exit(f"nothing matches {share / pattern}; is its package unpacked there?")
    return files


def photos(share: Path) -> Pictures:
    """Seven sample photographs, and every second one of MATE's at half its width and height."""
    samples = [Path(skimage.data.__file__).with_name(name) for name in SKIMAGE_PHOTOS]
    samples += [Path(sklearn.datasets.__file__).parent / "images" / name for name in SKLEARN_PHOTOS]
    pictures = {path.stem: read_rgba(path) for path in samples}
    for path in files_matching(share, "backgrounds/mate/nature/*.jpg")[::2]:
        pictures[path.stem] = np.asarray(Image.fromarray(read_rgba(path)).reduce(2))
    return pictures


def is_worth_quantizing(rgba: np.ndarray) -> bool:
    visible = rgba[rgba[..., 3] > 0]
    return min(rgba.shape[:2]) >= LEAST_SIDE and len(np.unique(visible.view(np.uint32))) > 256


def evenly_spaced(files: list[Path], most: int) -> list[Path]:
    count = min(most, len(files))
    return [files[step * len(files) // count] for step in range(count)]


def copy_tree(share: Path, pattern: str, folder: Path) -> None:
    """Files as they are shipped, whatever their colours, but large enough to be scored."""
    files = [f for f in files_matching(share, pattern) if min(read_rgba(f).shape[:2]) >= 8]
    folder.mkdir(parents=True, exist_ok=True)
    for number, path in enumerate(evenly_spaced(files, FILES_PER_TREE)):
        shutil.copyfile(path, folder / f"{number:02}-{path.name}")
    print(f"{folder}: {min(FILES_PER_TREE, len(files))} of {len(files)} files")


def graphics(share: Path, pattern: str) -> Pictures:
    """A dozen files at even steps through the sorted paths, of those that fit no palette."""
    files = [f for f in files_matching(share, pattern) if is_worth_quantizing(read_rgba(f))]
    chosen = evenly_spaced(files, GRAPHICS_PER_KIND)
    return {f"{path.parent.name}-{path.stem}": read_rgba(path) for path in chosen}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", type=Path, help="the folder that the packages are unpacked in")
    parser.add_argument("output", type=Path, help="gets a folder for each kind of image")
    arguments = parser.parse_args()
    share = arguments.root / "usr/share"
    sets = {"photos": photos(share)}
    sets.update({kind: graphics(share, pattern) for kind, pattern in GRAPHICS.items()})
    for kind, pictures in sets.items():
        folder = arguments.output / kind
        folder.mkdir(parents=True, exist_ok=True)
        for name, rgba in pictures.items():
            opaque = (rgba[..., 3] == 255).all()
            save(rgba[..., :3] if opaque else rgba, folder / f"{name}.png", level=6)
        print(f"{folder}: {len(pictures)} images")
    for kind, pattern in TREES.items():
        copy_tree(share, pattern, arguments.output / "trees" / kind)


if __name__ == "__main__":
    main()
