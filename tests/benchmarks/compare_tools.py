#!/usr/bin/python3
"""Runs llec-quantize and pngquant on images and prints Markdown tables of quality and cost.

Each image is first saved as a plain 8-bit PNG, so both tools get the same samples and no metadata.
Errors are in RGB on 0..255, with transparent pixels laid over mid-grey. Lower is better everywhere.
`cmake/setup.sh benchmarks` installs what this needs.
"""

import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Union

import numpy as np
from PIL import Image

IMAGE_SUFFIXES = {".png", ".jpg", ".jpeg", ".ppm", ".pgm"}
Command = Sequence[Union[str, Path]]


@dataclass(frozen=True)
class Setting:
    colors: int
    dithered: bool

    def __str__(self) -> str:
        return f"{self.colors} colours, {'dithered' if self.dithered else 'undithered'}"


@dataclass(frozen=True)
class Tool:
    name: str
    command: Command

    def invocation(self, setting: Setting, source: Path, output: Path) -> Command:
        dither = [] if setting.dithered else ["--nofs"]
        return [*self.command, *dither, "--force", "-o", output, str(setting.colors), source]


@dataclass(frozen=True)
class Column:
    title: str
    digits: int
    summarize: Callable[[Iterable[float]], float] = statistics.fmean


MSE = Column("RGB MSE", 1)
TAIL = Column("99.9% error", 1)
SSIMULACRA = Column("SSIMULACRA", 4)
BUTTERAUGLI = Column("Butteraugli", 2)
BYTES = Column("Bytes", 0)
TIME = Column("Time, ms", 0)
MEMORY = Column("Peak memory, MB", 1, max)
Scores = dict[Column, float]


def run(command: Command) -> str:
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} exited with {done.returncode}:\n{done.stderr}")
    return done.stdout


def find_images(paths: list[Path]) -> list[Path]:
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


def over_grey(rgba: np.ndarray) -> np.ndarray:
    alpha = rgba[..., 3:].astype(np.int32)
    return ((rgba[..., :3] * alpha + 128 * (255 - alpha) + 127) // 255).astype(np.uint8)


def save(pixels: np.ndarray, path: Path, level: int = 1) -> Path:
    Image.fromarray(pixels).save(path, compress_level=level)
    return path


def measure_cost(command: Command, runs: int, scratch: Path) -> Scores:
    # GNU time forks from a small process; a child of this one would inherit its peak memory.
    report = scratch / "kilobytes"
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        run(["time", "--format=%M", "--output", report, *command])
        seconds.append(time.perf_counter() - start)
    return {TIME: 1000 * statistics.median(seconds), MEMORY: int(report.read_text()) * 1024 / 1e6}


def measure_quality(original: np.ndarray, reference: Path, output: Path) -> Scores:
    shown = over_grey(read_rgba(output))
    squared = np.square(shown.astype(np.int32) - original).sum(axis=-1)
    candidate = save(shown, output.with_name("shown.png"))
    return {
        MSE: float(squared.mean()),
        TAIL: float(np.sqrt(np.percentile(squared, 99.9))),
        SSIMULACRA: float(run(["ssimulacra_main", reference, candidate]).split()[0]),
        BUTTERAUGLI: float(run(["butteraugli_main", reference, candidate]).split("3-norm:")[1]),
        BYTES: output.stat().st_size,
    }


def summarize(per_image: list[Scores]) -> Scores:
    return {column: column.summarize(s[column] for s in per_image) for column in per_image[0]}


def print_table(setting: Setting, by_tool: dict[str, Scores]) -> None:
    peer = by_tool["pngquant"]
    print(f"\n### {setting}\n")
    print("| Tool | " + " | ".join(column.title for column in peer) + " |")
    print("|---|" + "---:|" * len(peer))
    for name, scores in by_tool.items():
        cells = []
        for column, value in scores.items():
            ratio = f" ({value / peer[column]:.2f})" if scores is not peer and peer[column] else ""
            cells.append(f"{value:,.{column.digits}f}{ratio}")
        print(f"| {name} | " + " | ".join(cells) + " |")


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is below 1")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", help="the path of llec-quantize")
    parser.add_argument("images", type=Path, nargs="+", help="image files, or folders of them")
    parser.add_argument("--colors", type=positive, nargs="+", default=[32, 256], metavar="N")
    parser.add_argument("--runs", type=positive, default=3, help="timed runs per image (3)")
    parser.add_argument("--only", choices=["quality", "cost"], help="measure just one of the two")
    arguments = parser.parse_args()
    needed = [arguments.tool, "pngquant"]
    needed += [] if arguments.only == "quality" else ["time"]
    needed += [] if arguments.only == "cost" else ["ssimulacra_main", "butteraugli_main"]
    if missing := [program for program in needed if not shutil.which(program)]:
        parser.error(f"cannot run {', '.join(missing)}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    images = find_images(arguments.images)
    settings = [Setting(n, dithered) for n in arguments.colors for dithered in (False, True)]
    tools = [
        Tool("pngquant", ["pngquant"]),
        Tool("llec-quantize", [arguments.tool]),
        Tool("llec-quantize --space rgb", [arguments.tool, "--space", "rgb"]),
    ]
    results: dict[Setting, dict[str, list[Scores]]] = {
        setting: {tool.name: [] for tool in tools} for setting in settings
    }

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        output = scratch / "output.png"
        for number, image in enumerate(images, 1):
            print(f"{number}/{len(images)} {image}", file=sys.stderr)
            rgba = read_rgba(image)
            opaque = (rgba[..., 3] == 255).all()
            source = save(rgba[..., :3] if opaque else rgba, scratch / "source.png", level=6)
            original = over_grey(rgba)
            reference = source if opaque else save(original, scratch / "reference.png")
            for setting in settings:
                for tool in tools:
                    command = tool.invocation(setting, source, output)
                    scores: Scores = {}
                    if arguments.only != "cost":
                        run(command)
                        scores |= measure_quality(original, reference, output)
                    if arguments.only != "quality":
                        scores |= measure_cost(command, arguments.runs, scratch)
                    results[setting][tool.name].append(scores)

    print(f"Images: {len(images)}. pngquant {run(['pngquant', '--version']).split()[0]}.")
    print("Figures are means over the images, but memory is the largest. Lower is better, and")
    print("ratios to pngquant are in brackets. Butteraugli is the 3-norm.")
    for setting, by_tool in results.items():
        print_table(setting, {name: summarize(scores) for name, scores in by_tool.items()})


if __name__ == "__main__":
    main()
