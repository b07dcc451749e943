"""The package's own kinds of warning."""


class ClusterCountWarning(UserWarning):
    """`ManifoldClustering` found one cluster, or a count that the density does not prove."""

    __module__ = "llec"
