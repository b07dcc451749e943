"""Measures llec-segment against people's regions, and its speed, beside two plain methods.

    compare_scenes.py quality LLEC_SEGMENT FOLDER
    compare_scenes.py speed LLEC_SEGMENT PHOTOGRAPH

FOLDER has NAME.jpg and NAME.npz, whose `regions` are several people's maps of labels. Every third
photograph, in the order of the names, was not used in choosing any constant, and is reported apart.
Needs NumPy, SciPy, Pillow, scikit-image and scikit-learn.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage
from skimage import color, segmentation
from sklearn import metrics, mixture

Method = Callable[[Path], np.ndarray]

ABLATIONS = {
    "default": "",
    "LBG in place of the peeling": "--pieces lbg",
    "no embedding of the graph": "--pieces none",
    "tones from k-means++": "--start kmeans++",
    "no embedding or peeling at all": "--pieces none --start kmeans++",
}


def pixels_of(photograph: Path) -> np.ndarray:
    return np.asarray(Image.open(photograph).convert("RGB"))


def by_mixture(photograph: Path) -> np.ndarray:
    """Five Gaussians in CIELAB, fitted to every 31st pixel; then a Gaussian vote of 5 pixels."""
    lab = color.rgb2lab(pixels_of(photograph))
    rows = lab.reshape(-1, 3)
    model = mixture.GaussianMixture(n_components=5, random_state=0)
    nearest = model.fit(rows[::31]).predict(rows).reshape(lab.shape[:2])
    votes = [ndimage.gaussian_filter(np.float32(nearest == label), sigma=5) for label in range(5)]
    return np.asarray(np.argmax(votes, axis=0))


def by_felzenszwalb(photograph: Path) -> np.ndarray:
    regions = segmentation.felzenszwalb(pixels_of(photograph), scale=500, sigma=0.8, min_size=1000)
    return np.asarray(regions)


def run_tool(tool: str, photograph: Path, flags: str) -> tuple[np.ndarray, float, float]:
    """The labels, the seconds and the peak megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "labels.png")
        start = time.perf_counter()
        # GNU time starts the tool from a small process, so that the peak is the tool's own.
        done = subprocess.run(
            ["time", "-f", "%M", tool, "-q", "-o", str(output), *flags.split(), str(photograph)],
            check=True, capture_output=True,
        )
        seconds = time.perf_counter() - start
        return np.asarray(Image.open(output)), seconds, int(done.stderr) * 1024 / 1e6


def by_tool(tool: str, flags: str) -> Method:
    return lambda photograph: run_tool(tool, photograph, flags)[0]


def agreement(labels: np.ndarray, photograph: Path) -> float:
    """The adjusted Rand index on every seventh pixel, averaged over the people."""
    people = np.load(photograph.with_suffix(".npz"))["regions"]
    return statistics.mean(
        metrics.adjusted_rand_score(drawn.ravel()[::7], labels.ravel()[::7]) for drawn in people
    )


def compare_quality(tool: str, folder: Path) -> None:
    photographs = sorted(folder.glob("*.jpg"))
    is_apart = np.arange(len(photographs)) % 3 == 2
    methods: dict[str, Method] = {}
    for kind, count, mode in (("materials", "5", ""), ("regions", "8", "--regions")):
        for name, flags in ABLATIONS.items():
            methods[f"{count} {kind}, {name}"] = by_tool(tool, f"-k {count} {mode} {flags}")
        methods[f"{kind}, count found"] = by_tool(tool, mode)
    methods["Gaussian mixture"] = by_mixture
    methods["Felzenszwalb"] = by_felzenszwalb
    print(f"| Method | {is_apart.sum()} kept apart | {(~is_apart).sum()} for tuning | Classes |")
    for name, method in methods.items():
        maps = [method(photograph) for photograph in photographs]
        scores = np.array([agreement(*pair) for pair in zip(maps, photographs)])
        count = np.mean([np.unique(labels).size for labels in maps])
        print(f"| {name} | {scores[is_apart].mean():.3f} | {scores[~is_apart].mean():.3f} |",
              f"{count:.1f} |", flush=True)


def compare_speed(tool: str, photograph: Path) -> None:
    start = time.perf_counter()
    by_mixture(photograph)
    peer = time.perf_counter() - start
    print(f"Gaussian mixture: {peer:.1f} s, on {os.cpu_count()} cores")
    for flags in ("-k 5", "", "--regions -k 8", "-k 5 --threads 1"):
        runs = [run_tool(tool, photograph, flags)[1:] for _ in range(5)]
        seconds = statistics.median(run[0] for run in runs)
        print(f"llec-segment {flags}: {seconds:.2f} s,",
              f"{max(run[1] for run in runs):.0f} MB, {peer / seconds:.0f} times as fast")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("measure", choices=["quality", "speed"])
    parser.add_argument("tool")
    parser.add_argument("data", type=Path)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    compare = compare_quality if arguments.measure == "quality" else compare_speed
    compare(arguments.tool, arguments.data)


if __name__ == "__main__":
    main()
