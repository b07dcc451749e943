from enum import Enum
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import NDArray

# Points are the rows of a C-ordered array of float32 or float64. Weights and centres match them.
_Floats = NDArray[np.floating[Any]]
_Bytes = NDArray[np.uint8]

version: str
cgroup_cores: int
class_limit: int
half_alpha: int
usual_main_colors: int

class Metric(Enum):
    euclidean = 0
    spectral_angle = 1

class Mode(Enum):
    centers = 0
    manifold = 1

class Start(Enum):
    llec = 0
    random_from_data = 4
    kmeans_plus_plus = 5

class EmbeddingMethod(Enum):
    standard = 0
    modified = 1

class DitherPattern(Enum):
    diffusion = 0
    bayer = 1
    blue_noise = 2
    atkinson = 3

class SceneMode(Enum):
    materials = 0
    regions = 1

class Spared(Enum):
    distinct_colors = 0
    all = 1

class EmbeddingOptions:
    neighbors: int
    dimensions: int
    regularization: float
    method: EmbeddingMethod

class RefinementOptions:
    iterations: int
    tolerance: float

class ManifoldOptions:
    landmarks: int
    most_clusters: int
    noise: bool
    noise_strength: float
    least_size: float
    proved_only: bool

class SceneOptions:
    mode: SceneMode
    most_classes: int
    least_patch: int
    match_exposure: bool

class ImageOptions:
    dither: float
    pattern: DitherPattern
    quality: float
    lossy: float
    spared: Spared
    alpha_threshold: int
    def set_background(self, color: list[int], /) -> None: ...

class Options:
    clusters: int
    metric: Metric
    mode: Mode
    start: Start
    seed: int
    threads: int
    embedding: EmbeddingOptions
    refinement: RefinementOptions
    manifold: ManifoldOptions
    scene: SceneOptions
    image: ImageOptions
    @staticmethod
    def at_speed(speed: int, /) -> Options: ...
    def start_at(self, centers: _Floats, /) -> None: ...

class ShrinkOptions:
    colors: int
    quality: int
    least_quality: int
    max_bytes: int
    lossy: Optional[float]
    dither: Optional[float]
    pattern: DitherPattern
    optimize: bool
    lossless: bool
    strip: bool
    speed: int
    max_pixels: int
    threads: int
    keep_profile: bool
    alpha_threshold: int
    def set_background(self, color: list[int], /) -> None: ...

class Graph:
    def __init__(
        self, offsets: NDArray[np.int32], indices: NDArray[np.int32], lengths: _Floats
    ) -> None: ...

class Labeler:
    def __init__(
        self, landmarks: _Floats, labels: NDArray[np.int32], agreement: _Floats, spacings: _Floats,
        fences: _Floats, neighbors: int, marks_noise: bool, levels: NDArray[np.int32],
        landmark_of: Optional[NDArray[np.int32]] = None, distance_scale: float = 0,
    ) -> None: ...
    def state(self) -> dict[str, Any]: ...
    def label(
        self, points: Union[_Floats, Graph], options: Options, level: Optional[int]
    ) -> tuple[NDArray[np.int32], NDArray[np.float64]]: ...

class Placer:
    def __init__(
        self, points: _Floats, coordinates: _Floats, neighbors: int, radius: float,
        regularization: float, unit_length: bool,
    ) -> None: ...
    def state(self) -> dict[str, Any]: ...
    def place(self, points: _Floats, options: Options) -> _Floats: ...

class Level:
    count: int
    score: float
    is_proved: bool
    labels: NDArray[np.int32]

class Clusters:
    centers: _Floats
    labels: NDArray[np.int32]
    distortion: float
    iterations: int
    confidence: NDArray[np.float64]
    labeler: Optional[Labeler]
    levels: list[Level]
    best_level: int
    count_caveat: str

class SceneSample:
    def __init__(self, image: _Bytes, examples: Optional[_Bytes], options: Options) -> None: ...
    def add(self, image: _Bytes, options: Options) -> None: ...
    def classes(self, options: Options) -> tuple[SceneModel, str]: ...

class SceneModel:
    def __init__(self, text: bytes) -> None: ...
    def text(self) -> bytes: ...
    def colors(self) -> _Bytes: ...
    def paints(self) -> _Bytes: ...
    def label(self, image: _Bytes, options: Options) -> dict[str, Any]: ...

def fit(points: _Floats, weights: Optional[_Floats], options: Options) -> Clusters: ...
def fit_distances(
    distances: Union[_Floats, Graph], weights: Optional[_Floats], options: Options
) -> Clusters: ...
def nearest(points: _Floats, centers: _Floats, options: Options) -> NDArray[np.int32]: ...
def embed(points: _Floats, options: Options) -> tuple[_Floats, NDArray[np.float64], Placer]: ...
def quantize(image: _Bytes, options: Options) -> tuple[_Bytes, _Bytes]: ...
def main_colors(image: _Bytes, options: Options) -> tuple[_Bytes, NDArray[np.uint64]]: ...
def remap(image: _Bytes, palette: _Bytes, options: Options) -> tuple[_Bytes, _Bytes]: ...
def tones_of(profile: bytes, /) -> Optional[list[int]]: ...
def parse_background(text: bytes, /) -> Optional[list[int]]: ...
def shrink_png(png: bytes, options: ShrinkOptions) -> tuple[bytes, list[str]]: ...
def shrink_pixels(image: _Bytes, options: ShrinkOptions) -> tuple[bytes, list[str]]: ...
