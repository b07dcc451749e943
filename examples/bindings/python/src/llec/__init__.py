"""Locally Linear Embedding Clustering, and colour quantization.

`LLEC`, `ManifoldClustering` and `LocallyLinearEmbedding` are scikit-learn estimators. `shrink`
makes a PNG smaller, `quantize` reduces a Pillow image or an array to a palette, `palette` gives its
main colours, and `segment` maps a photograph's materials. scikit-learn is loaded with the first
estimator, and Pillow never unless the caller uses it.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from . import _core
from ._palette import MainColors, palette
from ._quantize import Quantized, quantize
from ._segment import Scene, SceneClasses, scene_classes, segment
from ._shrink import shrink
from ._warnings import ClusterCountWarning

__version__ = _core.version
__all__ = [
    "ClusterCountWarning", "LLEC", "LocallyLinearEmbedding", "MainColors", "ManifoldClustering",
    "Quantized", "Scene", "SceneClasses", "palette", "quantize", "scene_classes", "segment",
    "shrink",
]

_ESTIMATOR_MODULES = {
    "LLEC": "._centers",
    "LocallyLinearEmbedding": "._embedding",
    "ManifoldClustering": "._manifold",
}

if TYPE_CHECKING:
    from ._centers import LLEC
    from ._embedding import LocallyLinearEmbedding
    from ._manifold import ManifoldClustering
else:
    def __getattr__(name: str) -> type:
        if name not in _ESTIMATOR_MODULES:
            raise AttributeError(f"module 'llec' has no attribute {name!r}")
        if not find_spec("sklearn"):
            raise ImportError(f"llec.{name} needs scikit-learn: pip install scikit-learn")
        globals()[name] = getattr(import_module(_ESTIMATOR_MODULES[name], __name__), name)
        return globals()[name]

    def __dir__() -> list[str]:
        # help() gets every name that is listed, and so would fail without scikit-learn.
        return sorted({*globals(), *(_ESTIMATOR_MODULES if find_spec("sklearn") else ())})
