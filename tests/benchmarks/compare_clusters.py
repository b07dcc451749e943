#!/usr/bin/python3
"""Scores llec-cluster --manifold, Genie and HDBSCAN on sets from R's mlbench; prints Markdown.

llec was not tuned on these sets. Each figure is an adjusted Rand index, and for a generated set the
mean over five seeds. It needs Debian's r-cran-mlbench, r-cran-genieclust and r-cran-dbscan.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from sklearn.metrics import adjusted_rand_score, pairwise_distances_argmin

METHODS = ["llec, no count", "HDBSCAN, no count", "llec, count given", "Genie, count given"]
SEEDS = 5
GENERATORS = ["cassini", "cuboids", "hypercube", "shapes", "simplex", "smiley", "spirals",
              "2dnormals", "twonorm"]
# R expressions for a list of the points and their classes.
SHAPES = {name: f"mlbench.{name}(1000)" for name in GENERATORS}
SHAPES["noisy spirals"] = "mlbench.spirals(1000, cycles = 3, sd = 0.05)"
TABLES = {
    "Glass": "list(scale(Glass[-10]), Glass$Type)",
    "Satellite": "list(Satellite[-37], Satellite$classes)",
    "Vehicle": "list(scale(Vehicle[-19]), Vehicle$Class)",
    "Zoo": "list(Zoo[-17], Zoo$type)",
}
# Writes a row per point: its class, HDBSCAN's label, Genie's label, and its features.
R_PROGRAM = """
library(mlbench)
data(Glass, Satellite, Vehicle, Zoo)
for (seed in 1:{seeds}) {{
  set.seed(seed)
  set <- {expression}
  x <- data.matrix(set[[1]])
  truth <- as.integer(factor(set[[2]]))
  hdbscan <- dbscan::hdbscan(x, minPts = 15)$cluster
  genie <- cutree(genieclust::gclust(x), max(truth))
  write.table(cbind(truth, hdbscan, genie, x), paste0(seed, ".txt"), row.names = F, col.names = F)
}}
"""


def without_noise(points: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Gives HDBSCAN's noise, 0, the label of the nearest point that is in a cluster."""
    clustered = labels > 0
    if not clustered.any():
        return labels
    return np.asarray(labels[clustered][pairwise_distances_argmin(points, points[clustered])])


def own_score(tool: str, folder: Path, flags: list[str]) -> float:
    command = [tool, "--manifold", "-q", "-f", *flags, "-o", f"{folder}/out",
               "--truth", f"{folder}/truth.npy", f"{folder}/points.npy"]
    report = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
    return float(json.loads(report)["adjusted_rand_index"])


def scores(tool: str, expression: str, seeds: int) -> np.ndarray:
    """Each method's mean over the seeds."""
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        program = R_PROGRAM.format(seeds=seeds, expression=expression)
        subprocess.run(["Rscript", "-"], input=program, text=True, cwd=folder, check=True)
        for file in sorted(folder.glob("*.txt")):
            table = np.loadtxt(file)
            (truth, hdbscan, genie), points = table[:, :3].astype(int).T, table[:, 3:]
            np.save(folder / "points.npy", points)
            np.save(folder / "truth.npy", truth)
            rows.append([
                own_score(tool, folder, []),
                adjusted_rand_score(truth, without_noise(points, hdbscan)),
                own_score(tool, folder, ["-k", str(truth.max())]),
                adjusted_rand_score(truth, genie),
            ])
    return np.asarray(np.mean(rows, axis=0))


def print_row(title: str, row: np.ndarray) -> None:
    print(f"| {title} | " + " | ".join(f"{score:.2f}" for score in row) + " |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", help="the path of llec-cluster")
    tool = parser.parse_args().tool
    if missing := [program for program in (tool, "Rscript") if not shutil.which(program)]:
        sys.exit(f"cannot run {', '.join(missing)}; see --help")
    print("| Set | " + " | ".join(METHODS) + " |")
    print("|---|" + "---:|" * len(METHODS))
    for kind, sets, seeds in (("generated shapes", SHAPES, SEEDS), ("tables", TABLES, 1)):
        rows = []
        for name, expression in sets.items():
            rows.append(scores(tool, expression, seeds))
            print_row(name, rows[-1])
        print_row(f"**{len(sets)} {kind}**", np.mean(rows, axis=0))


if __name__ == "__main__":
    main()
