"""segment: the materials or the regions of photographs."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Optional, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import boolean, integer, python_names, rejection, thread_count
from ._quantize import Bytes, any_pixels, is_pillow
from ._warnings import ClusterCountWarning

if TYPE_CHECKING:
    from PIL.Image import Image
    Picture = Union[Image, Bytes]
    Path = Union[str, os.PathLike[str]]

_DEFAULT = _core.Options().scene


def _pixels(image: Picture) -> Bytes:
    if is_pillow(image):
        from ._pillow import upright
        image = upright(image)
    return any_pixels(image)


def _labelling_options(
    min_patch_size: Optional[int], match_exposure: bool, n_jobs: Optional[int]
) -> _core.Options:
    options = _core.Options()
    if min_patch_size is not None:
        options.scene.least_patch = integer("min_patch_size", min_patch_size)
    options.scene.match_exposure = boolean("match_exposure", match_exposure)
    options.threads = thread_count(n_jobs)
    return options


@dataclass(frozen=True, eq=False)
class Scene:
    """A picture, labelled. `colors`, `shares` and `patches` have an entry for each label."""

    labels: Bytes = field(repr=False)
    """Of shape (height, width); 255 where a pixel is more than half transparent."""
    colors: Bytes
    """The mean RGB of each class in this picture."""
    shares: NDArray[np.float64]
    """Of the pixels that have a class."""
    patches: NDArray[np.int64]
    """How many connected patches each class has."""
    exposure: float
    """How much brighter this picture was taken to be than the first that the classes came from."""
    unfamiliar: float
    """The share of the pixels that look like none of the classes, and got the nearest."""
    classes: SceneClasses
    """To save, or to label other pictures with."""


class SceneClasses:
    """Classes for labelling pictures, from `segment`, `scene_classes` or `SceneClasses.load`."""

    def __init__(self, text: bytes) -> None:
        """`text` is the contents of a file that `save` or `llec-segment --save` wrote."""
        with python_names():
            self._model = _core.SceneModel(text)

    @classmethod
    def load(cls, path: Path) -> SceneClasses:
        """Reads what `save` or `llec-segment --save` wrote. Raises ValueError for other files."""
        with open(os.fspath(path), "rb") as file:
            return cls(file.read())

    def save(self, path: Path) -> None:
        """Writes a file for `load` and for `llec-segment --apply`."""
        text = self._model.text()
        with open(os.fspath(path), "wb") as file:
            file.write(text)

    @property
    def colors(self) -> Bytes:
        """The mean RGB of each class, in the pictures that it was found in."""
        return self._model.colors()[:, :3]

    @property
    def paints(self) -> Bytes:
        """The RGB of the paint that marked each class. Empty without `examples`."""
        return self._model.paints()[:, :3]

    def predict(
        self,
        image: Picture,
        *,
        min_patch_size: Optional[int] = None,
        match_exposure: bool = True,
        n_jobs: Optional[int] = None,
    ) -> Scene:
        """Labels a picture. The arguments are those of `segment` and `scene_classes`."""
        options = _labelling_options(min_patch_size, match_exposure, n_jobs)
        return self._label(_pixels(image), options)

    def _label(self, pixels: Bytes, options: _core.Options) -> Scene:
        with python_names():
            found = self._model.label(pixels, options)
        if caveat := found.pop("caveat"):
            warnings.warn(caveat, stacklevel=3)
        found["colors"] = found["colors"][:, :3].copy()
        return Scene(**found, classes=self)

    def __len__(self) -> int:
        return len(self.colors)

    def __repr__(self) -> str:
        return f"<llec.SceneClasses: {len(self)} classes>"

    def __reduce__(self) -> tuple[Callable[[bytes], SceneClasses], tuple[bytes]]:
        # A pickle holds the saved file, which has a version.
        return SceneClasses, (self._model.text(),)


Scene.__module__ = SceneClasses.__module__ = "llec"  # What pickles refer to.


def _find_classes(
    pictures: Iterable[Bytes], n_classes: Optional[int], regions: bool,
    examples: Optional[Picture], max_classes: int, options: _core.Options,
) -> SceneClasses:
    if n_classes is not None:
        options.clusters = integer("n_classes", n_classes, most=_core.class_limit)
    if boolean("regions", regions):
        options.scene.mode = _core.SceneMode.regions
    options.scene.most_classes = integer("max_classes", max_classes, most=_core.class_limit)
    sample = None
    with python_names():
        for pixels in pictures:
            if sample is None:
                painted = None if examples is None else _pixels(examples)
                sample = _core.SceneSample(pixels, painted, options)
            else:
                sample.add(pixels, options)
        if sample is None:
            raise ValueError("images is empty, but must have at least one picture")
        model, caveat = sample.classes(options)
    if caveat:
        warnings.warn(caveat, ClusterCountWarning, stacklevel=3)
    return SceneClasses(model.text())


def segment(
    image: Picture,
    n_classes: Optional[int] = None,
    *,
    regions: bool = False,
    examples: Optional[Picture] = None,
    max_classes: int = _DEFAULT.most_classes,
    min_patch_size: Optional[int] = None,
    n_jobs: Optional[int] = None,
) -> Scene:
    """Labels each pixel of a photograph with its material, in sun and shade alike.

    Parameters
    ----------
    image : PIL.Image.Image, or ndarray of uint8
        As for `quantize`. A Pillow image is first turned upright, as it is displayed.
    n_classes : int or None, default=None
        From 1 to 64. None finds the count.
    regions : bool, default=False
        Finds connected regions, in place of materials.
    examples : image or None, default=None
        Strokes of paint, a colour for each class: over a copy of the picture, or alone on a
        transparent, white or black ground. `scene.classes.paints` says which label each got.
    max_classes : int, default=12
        The most that are found.
    min_patch_size : int or None, default=None
        A patch of fewer pixels joins its neighbour. None chooses by the picture's size.
    n_jobs : int or None, default=None
        Threads, as for `quantize`. They never change the result.

    Returns
    -------
    Scene
        `labels`, each class's `colors`, `shares` and `patches`, and the `classes` themselves.
    """
    options = _labelling_options(min_patch_size, True, n_jobs)
    pixels = _pixels(image)
    classes = _find_classes([pixels], n_classes, regions, examples, max_classes, options)
    return classes._label(pixels, options)


def scene_classes(
    images: Iterable[Picture],
    n_classes: Optional[int] = None,
    *,
    regions: bool = False,
    examples: Optional[Picture] = None,
    max_classes: int = _DEFAULT.most_classes,
    match_exposure: bool = True,
    n_jobs: Optional[int] = None,
) -> SceneClasses:
    """Finds classes that several pictures share. Their `predict` then labels each.

    Parameters
    ----------
    images : iterable of images
        No picture is kept, so a generator needs the memory of only one. `examples` and the places
        of regions belong to the first.
    match_exposure : bool, default=True
        Whether a picture that looks like the first, but brighter or darker, is scaled to match.
    n_classes, regions, examples, max_classes, n_jobs
        As for `segment`.
    """
    is_one_picture = is_pillow(images) or (isinstance(images, np.ndarray) and images.ndim < 4)
    if is_one_picture or not isinstance(images, Iterable):
        raise rejection("images", images, "be a list or a generator of pictures")
    options = _labelling_options(None, match_exposure, n_jobs)
    return _find_classes(map(_pixels, images), n_classes, regions, examples, max_classes, options)
