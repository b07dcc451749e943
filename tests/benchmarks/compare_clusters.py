#!/usr/bin/python3
"""Scores llec-cluster --manifold against HDBSCAN, Leiden and k-means; prints Markdown.

llec was not tuned on these sets, which come with R's packages. Each figure is an adjusted Rand
index, and for a generated set the mean over five seeds. docs/manifold.md lists what to install.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import igraph
import leidenalg
import numpy as np
from sklearn.cluster import KMeans
from sklearn.metrics import adjusted_rand_score, pairwise_distances_argmin, silhouette_score
from sklearn.neighbors import kneighbors_graph

METHODS = ["llec", "HDBSCAN, 5", "HDBSCAN, 15", "Leiden", "k-means, silhouette",
           "llec, best level", "llec, count given", "k-means, count given"]
SEEDS = 5
GENERATORS = ["cassini", "cuboids", "hypercube", "shapes", "simplex", "smiley", "spirals",
              "2dnormals", "twonorm"]
# R expressions for a list of the points and their classes.
SHAPES = {name: f"mlbench::mlbench.{name}(1000)" for name in GENERATORS}
SHAPES["noisy spirals"] = "mlbench::mlbench.spirals(1000, cycles = 3, sd = 0.05)"
# A table's package, its features and its classes.
TABLE_PARTS = {
    "biopsy": ("MASS", "d[2:10]", "d$class"),
    "cells": ("modeldata", "d[-(1:2)]", "d$class"),
    "crabs": ("MASS", "d[4:8]", "paste(d$sp, d$sex)"),
    "fish": ("rrcov", "d[1:6]", "d$Species"),
    "fruit": ("rrcov", "d[-1]", "d$cultivar"),
    "LetterRecognition": ("mlbench", "d[1:5000, -1]", "d$lettr[1:5000]"),
    "oils": ("modeldata", "d[1:7]", "d$class"),
    "olitos": ("rrcov", "d[1:25]", "d$grp"),
    "penguins": ("modeldata", "d[3:6]", "d$species"),
    "scat": ("modeldata", "d[6:19]", "d$Species"),
    "thyroid": ("mclust", "d[-1]", "d$Diagnosis"),
    "Vowel": ("mlbench", "d[2:10]", "d$Class"),
}
TABLES = {
    name: f'{{d <- get(data({name}, package = "{package}")); standardized({features}, {classes})}}'
    for name, (package, features, classes) in TABLE_PARTS.items()
}
# Writes a row per point: its class, HDBSCAN's two labels, and its features.
R_PROGRAM = """
standardized <- function(x, classes) {{
  complete <- complete.cases(x)
  x <- data.matrix(x[complete, ])
  list(scale(x[, apply(x, 2, sd) > 0]), classes[complete])
}}
for (seed in 1:{seeds}) {{
  set.seed(seed)
  set <- {expression}
  x <- data.matrix(set[[1]])
  truth <- as.integer(factor(set[[2]]))
  hdbscan <- sapply(c(5, 15), function(least) dbscan::hdbscan(x, minPts = least)$cluster)
  write.table(cbind(truth, hdbscan, x), paste0(seed, ".txt"), row.names = F, col.names = F)
}}
"""


def without_noise(points: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Gives HDBSCAN's noise, 0, the label of the nearest point that is in a cluster."""
    clustered = labels > 0
    if not clustered.any():
        return labels
    return np.asarray(labels[clustered][pairwise_distances_argmin(points, points[clustered])])


def leiden(points: np.ndarray) -> np.ndarray:
    """The best modularity on the graph of 15 nearest neighbours."""
    edges = np.transpose(kneighbors_graph(points, 15).nonzero()).tolist()
    graph = igraph.Graph(len(points), edges).simplify()
    return np.array(
        leidenalg.find_partition(graph, leidenalg.ModularityVertexPartition, seed=0).membership
    )


def kmeans(points: np.ndarray, count: int) -> np.ndarray:
    return np.asarray(KMeans(count, n_init=10, random_state=0).fit_predict(points))


def kmeans_by_silhouette(points: np.ndarray) -> np.ndarray:
    answers = (kmeans(points, count) for count in range(2, 27))
    return max(answers, key=lambda labels: float(silhouette_score(points, labels)))


def own_labels(tool: str, folder: Path, *flags: str) -> tuple[np.ndarray, np.ndarray]:
    """The labels, and a row for each level."""
    command = [tool, "--manifold", "--levels", "-q", "-f", *flags, "-o", f"{folder}/out",
               f"{folder}/points.npy"]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return np.load(folder / "out-labels.npy"), np.load(folder / "out-levels.npy").T


def scores(tool: str, expression: str, seeds: int) -> np.ndarray:
    """Each method's mean over the seeds."""
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        program = R_PROGRAM.format(seeds=seeds, expression=expression)
        subprocess.run(["Rscript", "-"], input=program, text=True, cwd=folder, check=True)
        for file in sorted(folder.glob("*.txt")):
            table = np.loadtxt(file)
            (truth, *hdbscan), points = table[:, :3].astype(int).T, table[:, 3:]
            np.save(folder / "points.npy", points)
            found, levels = own_labels(tool, folder)
            answers = [
                found,
                *(without_noise(points, labels) for labels in hdbscan),
                leiden(points),
                kmeans_by_silhouette(points),
                max(levels, key=lambda level: float(adjusted_rand_score(truth, level))),
                own_labels(tool, folder, "-k", str(truth.max()))[0],
                kmeans(points, truth.max()),
            ]
            rows.append([adjusted_rand_score(truth, answer) for answer in answers])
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
    for kind, sets, seeds in (("tables", TABLES, 1), ("generated shapes", SHAPES, SEEDS)):
        rows = []
        for name, expression in sets.items():
            rows.append(scores(tool, expression, seeds))
            print_row(name, rows[-1])
        print_row(f"**{len(sets)} {kind}**", np.mean(rows, axis=0))


if __name__ == "__main__":
    main()
