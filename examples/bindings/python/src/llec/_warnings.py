"""The package's own kinds of warning."""


class ClusterCountWarning(UserWarning):
    """A count of clusters or classes is 1, is not proved, or is not what was asked for."""

    __module__ = "llec"
