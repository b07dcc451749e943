#!/usr/bin/python3
"""Runs llec-quantize and its peers on images and prints a Markdown table of their ratios.

Each figure is one tool's over another's, so lower is better, except for speed. A mean is geometric.
Each image's own ratios go to standard error. `cmake/setup.sh benchmarks` installs what this needs,
apart from the optional peer: `npm install --prefix PREFIX @napi-rs/image`.
"""

import argparse
import shlex
import statistics
import sys
import tempfile
import time
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

from napi_peer import napi_command, seconds_inside_node
from picture_scores import METRIC_PROGRAMS, Command, Original, find_images, require_programs, run

Scores = dict[str, float]
# Keeps the ratio of two exact results at 1.
TINY = 1e-9
TIMED_RUNS = 5
# The search of `--only size`, and what it counts if no file is as good as pngquant's.
SIZE_COLORS = [256, 208, 168, 128, 96, 64]
SIZE_LEVELS = [0, 10, 20, 35, 50, 75, 100]
NEVER_AS_GOOD = 1.25


@dataclass(frozen=True)
class Job:
    original: Original
    output: Path

    def command(self, tool: str, flags: list[str]) -> Command:
        return [tool, *flags, "--force", "-o", self.output, self.original.file]


def quality(job: Job, command: Command) -> Scores:
    run(command)
    mse, tail = job.original.rgb_errors(job.output)
    ssimulacra, butteraugli = job.original.seen_errors(job.output)
    return {
        "SSIMULACRA": ssimulacra,
        "Butteraugli": butteraugli,
        "Shift": job.original.shift(job.output),
        "RGB MSE": mse,
        "99.9% error": tail,
        "Bytes": job.output.stat().st_size,
    }


def cost(job: Job, command: Command) -> Scores:
    # GNU time forks from a small process; a child of this one would inherit its peak memory.
    report = job.output.with_name("kilobytes")
    seconds = []
    for _ in range(TIMED_RUNS):
        start = time.perf_counter()
        run(["time", "--format=%M", "--output", report, *command])
        seconds.append(time.perf_counter() - start)
    return {"Speed": 1 / statistics.median(seconds), "Peak memory": int(report.read_text())}


def cost_inside_node(command: Command) -> Scores:
    """Leaves out Node's start, and the memory, which would be mostly Node's."""
    return {"Speed": 1 / statistics.median(run.clock for run in seconds_inside_node(command))}


def size_at_equal_quality(job: Job, tool: str) -> Scores:
    """The smallest file that is no worse than pngquant's default on either metric, over that."""
    run(job.command("pngquant", []))
    limits, theirs = job.original.seen_errors(job.output), job.output.stat().st_size

    def sizes_within_limits(colors: int) -> list[int]:
        sizes = []
        for level in SIZE_LEVELS:
            run(job.command(tool, ["--lossy", str(level), str(colors)]))
            if any(e > limit for e, limit in zip(job.original.seen_errors(job.output), limits)):
                break
            sizes.append(job.output.stat().st_size)
        return sizes

    ratios: list[float] = []
    for colors in SIZE_COLORS:
        if not (sizes := sizes_within_limits(colors)):
            break
        ratios.append(min(sizes) / theirs)
    return {"Bytes at equal quality": min(ratios, default=NEVER_AS_GOOD)}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", help="the path of llec-quantize")
    parser.add_argument("images", type=Path, nargs="+", help="image files, or folders of them")
    parser.add_argument("--only", choices=["quality", "cost", "size"], default="quality")
    parser.add_argument("--flags", type=shlex.split, default=[],
                        help="for both: --flags='32 --nofs'")
    parser.add_argument("--own", type=shlex.split, default=[], help="flags for llec-quantize alone")
    parser.add_argument("--napi", type=Path, metavar="PREFIX",
                        help="also run pngQuantize of @napi-rs/image, which npm installed there")
    arguments = parser.parse_args()
    if arguments.napi and (arguments.flags or arguments.only == "size"):
        parser.error("--napi runs with its defaults, so not with --flags or --only size")
    return arguments


def ratios_of(job: Job, arguments: argparse.Namespace) -> dict[str, Scores]:
    """The ratios on one image, for each pair of tools."""
    if arguments.only == "size":
        return {"llec / pngquant": size_at_equal_quality(job, arguments.tool)}
    timed = arguments.only == "cost"
    measure = cost if timed else quality
    scores = {"llec": measure(job, job.command(arguments.tool, arguments.own + arguments.flags))}
    if arguments.napi:
        command = napi_command(arguments.napi, "pngQuantize", [(job.original.file, job.output)],
                               TIMED_RUNS if timed else 1)
        scores["pngQuantize"] = cost_inside_node(command) if timed else quality(job, command)
    scores["pngquant"] = measure(job, job.command("pngquant", arguments.flags))
    return {
        f"{a} / {b}": {name: (scores[a][name] + TINY) / (scores[b][name] + TINY)
                       for name in scores[a] if name in scores[b]}
        for a, b in combinations(scores, 2)
    }


def summary(name: str, ratios: list[Scores]) -> str:
    """One cell: the mean, and the worst image in brackets."""
    if name not in ratios[0]:
        return ""
    column = [ratio[name] for ratio in ratios]
    worst = min(column) if name == "Speed" else max(column)
    return f"{statistics.geometric_mean(column):.2f} ({worst:.2f})"


def main() -> None:
    arguments = parse_arguments()
    measurers = ["time"] if arguments.only == "cost" else METRIC_PROGRAMS
    peers = ["pngquant", "node"] if arguments.napi else ["pngquant"]
    require_programs([arguments.tool, *peers, *measurers])
    images = find_images(arguments.images)
    pairs: dict[str, list[Scores]] = {}
    for number, image in enumerate(images, 1):
        print(f"{number}/{len(images)} {image}", file=sys.stderr)
        with tempfile.TemporaryDirectory() as folder:
            job = Job(Original(image, Path(folder)), Path(folder) / "output.png")
            for pair, ratios in ratios_of(job, arguments).items():
                pairs.setdefault(pair, []).append(ratios)
                cells = ", ".join(f"{name} {ratio:.2f}" for name, ratio in ratios.items())
                print(f"  {pair}: {cells}", file=sys.stderr)

    names = list(pairs["llec / pngquant"][0])
    print(f"| {len(images)} images: mean (worst) | " + " | ".join(names) + " |")
    print("|---|" + "---:|" * len(names))
    for pair, rows in pairs.items():
        print(f"| {pair} | " + " | ".join(summary(name, rows) for name in names) + " |")


if __name__ == "__main__":
    main()
