#!/usr/bin/python3
"""Shrinks trees of PNGs as a build script would, and prints the totals over pngquant's in Markdown.

A tool gets all the files of a tree in one call. Each file counts with the smaller of its result and
its original. `cmake/setup.sh benchmarks` installs what this needs, apart from the peers of --napi:
`npm install --prefix PREFIX @napi-rs/image`.
"""

import argparse
import resource
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

import numpy as np

from napi_peer import Function, napi_command, seconds_inside_node
from picture_scores import METRIC_PROGRAMS, Command, Original, require_programs, run

# Errors below these cannot be seen. They are added, so that two invisible ones have a ratio near 1.
ERROR_FLOORS = np.array([0.01, 0.25])
# The metrics need a few dozen pixels each way; a tiny icon is enlarged, as a dense screen shows it.
LEAST_JUDGED_SIDE = 64


@dataclass(frozen=True)
class Outcome:
    shipped: list[Path]
    seconds: float  # Of the processor.


def size_of(path: Path) -> int:
    return path.stat().st_size


def smaller_files(sources: list[Path], results: list[Path]) -> list[Path]:
    return [min(pair, key=size_of) for pair in zip(sources, results)]


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_program(command: Command, sources: list[Path], suffix: str) -> Outcome:
    before = children_seconds()
    run([*command, "--ext", suffix, *sources])
    seconds = children_seconds() - before
    return Outcome(smaller_files(sources, [path.with_suffix(suffix) for path in sources]), seconds)


def run_napi(prefix: Path, function: Function, sources: list[Path]) -> Outcome:
    results = [path.with_suffix(f".{function}") for path in sources]
    [seconds] = seconds_inside_node(napi_command(prefix, function, zip(sources, results)))
    return Outcome(smaller_files(sources, results), seconds.processor)


def run_tools(tool: str, sources: list[Path], napi: Optional[Path]) -> dict[str, Outcome]:
    outcomes = {
        "pngquant": run_program(["pngquant"], sources, ".pngquant"),
        "llec --optimize": run_program([tool, "--optimize"], sources, ".optimized"),
        "llec": run_program([tool], sources, ".plain"),
    }
    if napi:
        first = outcomes["pngquant"]
        second = run_napi(napi, "losslessCompressPng", first.shipped)
        outcomes["pngquant, then oxipng"] = Outcome(second.shipped, first.seconds + second.seconds)
        outcomes["pngQuantize"] = run_napi(napi, "pngQuantize", sources)
    return outcomes


def errors_of(source: Path, *results: Path) -> np.ndarray:
    """A row of both metrics for each result."""
    with tempfile.TemporaryDirectory() as folder:
        original = Original(source, Path(folder), LEAST_JUDGED_SIDE)
        return np.array([original.seen_errors(result) for result in results]) + ERROR_FLOORS


def print_rows(tree: Path, tool: str, napi: Optional[Path]) -> None:
    files = sorted(path for path in tree.rglob("*.png") if path.is_file())
    if not files:
        sys.exit(f"{tree} holds no PNG")
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor() as pool:
        sources = [shutil.copyfile(path, Path(folder, f"{n}.png")) for n, path in enumerate(files)]
        outcomes = run_tools(tool, sources, napi)
        shipped = [outcome.shipped for outcome in outcomes.values()]
        errors = np.stack(list(pool.map(errors_of, sources, *shipped)), axis=1)
        sizes = [sum(map(size_of, paths)) for paths in shipped]
    print(f"| **{tree.name}**: {len(files)} files, {sum(map(size_of, files)) // 1000} kB; "
          f"{sizes[0] // 1000} kB from pngquant | | | | | |")
    for (name, outcome), size, seen in list(zip(outcomes.items(), sizes, errors))[1:]:
        ratios = [size / sizes[0], *seen.sum(axis=0) / errors[0].sum(axis=0),
                  (seen / errors[0]).max(), outcome.seconds / outcomes["pngquant"].seconds]
        print(f"| {name} | " + " | ".join(f"{ratio:.2f}" for ratio in ratios) + " |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", help="the path of llec-quantize")
    parser.add_argument("trees", type=Path, nargs="+", help="folders with PNGs at any depth")
    parser.add_argument("--napi", type=Path, metavar="PREFIX",
                        help="also run oxipng and pngQuantize, which npm installed there")
    arguments = parser.parse_args()
    peers = ["pngquant", "node"] if arguments.napi else ["pngquant"]
    require_programs([arguments.tool, *peers, *METRIC_PROGRAMS])
    print("| Over pngquant | Bytes | SSIMULACRA | Butteraugli | Worst error | Processor time |")
    print("|---|" + "---:|" * 5)
    for tree in arguments.trees:
        print_rows(tree, arguments.tool, arguments.napi)


if __name__ == "__main__":
    main()
