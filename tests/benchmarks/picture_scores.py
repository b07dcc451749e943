"""Reads images and scores a quantized picture against its original. Lower is better everywhere."""

import shutil
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Union

import numpy as np
from PIL import Image
from scipy.ndimage import gaussian_filter
from skimage.color import deltaE_ciede2000, rgb2lab

IMAGE_SUFFIXES = {".png", ".jpg", ".jpeg", ".ppm", ".pgm"}
METRIC_PROGRAMS = ["ssimulacra_main", "butteraugli_main"]
Command = Sequence[Union[str, Path]]


def require_programs(programs: Iterable[str]) -> None:
    if missing := [program for program in programs if not shutil.which(program)]:
        sys.exit(f"cannot run {', '.join(missing)}; see cmake/setup.sh benchmarks")


def run(command: Command) -> str:
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} exited with {done.returncode}:\n{done.stderr}")
    return done.stdout


def find_images(paths: Iterable[Path]) -> list[Path]:
    images: list[Path] = []
    for path in paths:
        if not path.exists():
            sys.exit(f"{path} does not exist")
        found = [path]
        if path.is_dir():
            found = sorted(p for p in path.iterdir() if p.suffix.lower() in IMAGE_SUFFIXES)
        if not found:
            sys.exit(f"{path} holds no PNG, JPEG, PPM or PGM file")
        images += found
    return images


def read_rgba(path: Path) -> np.ndarray:
    try:
        with Image.open(path) as image:
            if image.mode.startswith("I"):  # Pillow would clip 16-bit grey instead of scaling it.
                image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
            return np.asarray(image.convert("RGBA"))
    except OSError as error:
        sys.exit(f"{path}: {error}")


def over(grey: int, rgba: np.ndarray) -> np.ndarray:
    alpha = rgba[..., 3:].astype(np.int32)
    return ((rgba[..., :3] * alpha + grey * (255 - alpha) + 127) // 255).astype(np.uint8)


def save(pixels: np.ndarray, path: Path, level: int = 0) -> Path:
    Image.fromarray(pixels).save(path, compress_level=level)
    return path


def blurred_lab(rgb: np.ndarray) -> np.ndarray:
    return np.asarray(rgb2lab(gaussian_filter(rgb / 255, sigma=(4, 4, 0))[::2, ::2]))


class Original:
    """An image as a plain 8-bit PNG, so that all tools get the same samples and no metadata.

    With transparency, each score is the mean of those on a white and on a dark background.
    For scoring, pixels are repeated up to four times each way until the image has `least_side`.
    """

    def __init__(self, image: Path, scratch: Path, least_side: int = 1) -> None:
        rgba = read_rgba(image)
        opaque = (rgba[..., 3] == 255).all()
        self.file = save(rgba[..., :3] if opaque else rgba, scratch / "source.png", level=6)
        self._scratch = scratch
        self._zoom = min(-(-least_side // min(rgba.shape[:2])), 4)
        rgba = self._enlarged(rgba)
        self._shown = {grey: over(grey, rgba) for grey in ([0] if opaque else [255, 30])}

    def _enlarged(self, rgba: np.ndarray) -> np.ndarray:
        return rgba.repeat(self._zoom, axis=0).repeat(self._zoom, axis=1)

    def _pairs(self, result: Path) -> list[tuple[np.ndarray, np.ndarray]]:
        rgba = self._enlarged(read_rgba(result))
        return [(shown, over(grey, rgba)) for grey, shown in self._shown.items()]

    def rgb_errors(self, result: Path) -> tuple[float, float]:
        """The mean squared RGB error, and the distance that 99.9% of the pixels stay within."""
        squared = [np.square(a.astype(np.int32) - b).sum(axis=-1) for a, b in self._pairs(result)]
        return float(np.mean(squared)), float(np.sqrt(np.percentile(squared, 99.9)))

    def seen_errors(self, result: Path) -> tuple[float, float]:
        """SSIMULACRA, and Butteraugli's 3-norm."""
        scores = []
        for a, b in self._pairs(result):
            files = [save(a, self._scratch / "a.png"), save(b, self._scratch / "b.png")]
            scores.append([float(run([p, *files]).split()[-1]) for p in METRIC_PROGRAMS])
        ssimulacra, butteraugli = np.mean(scores, axis=0)
        return float(ssimulacra), float(butteraugli)

    def shift(self, result: Path) -> float:
        """How far regions changed colour: the 99th percentile of CIEDE2000 after a blur."""
        changes = [deltaE_ciede2000(blurred_lab(a), blurred_lab(b)) for a, b in self._pairs(result)]
        return float(np.mean([np.percentile(change, 99) for change in changes]))
