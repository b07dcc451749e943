"""segment, scene_classes and palette."""

import io
import json
import os
import pickle
import subprocess
from pathlib import Path
from typing import Any

import llec
import numpy as np
import pytest
from PIL import Image

PROJECT = Path(__file__).parents[3]
COFFEE = PROJECT / "examples/sample/coffee.png"
COLORS = np.array([(90, 150, 70), (130, 160, 210), (250, 210, 25)])


def meadow(flowers: int, exposure: float = 1) -> tuple[Any, Any]:
    """Sky over shaded grass with square flowers, and the material of each pixel."""
    truth = np.zeros((100, 160), int)
    truth[:40] = 1
    for i in range(flowers):
        truth[60:65, 10 + 15 * i:15 + 15 * i] = 2
    light = exposure * (0.7 + 0.3 * np.sin(np.arange(160) / 9))[:, np.newaxis]
    grain = np.random.RandomState(0).normal(0, 1.5, (100, 160, 3))
    return (COLORS[truth] * light + grain).clip(0, 255).astype(np.uint8), truth


def test_materials_are_found_and_counted() -> None:
    picture, truth = meadow(4)
    scene = llec.segment(picture)
    assert np.array_equal(scene.labels, truth)
    assert scene.patches.tolist() == [1, 1, 4]
    assert np.allclose(scene.shares, np.bincount(truth.ravel()) / truth.size)
    assert np.abs(scene.colors[2] - picture[truth == 2].mean(axis=0)).max() <= 0.5
    assert llec.segment(picture, 3, min_patch_size=26).patches.tolist() == [1, 1, 0]
    assert llec.segment(meadow(0)[0], 2, regions=True).shares.tolist() == [0.6, 0.4]


def test_clear_pixels_and_turned_photographs() -> None:
    picture, truth = meadow(4)
    alpha = np.where(np.arange(160) < 150, 255, 0) * np.ones((100, 1))
    labels = llec.segment(np.dstack([picture, alpha.astype(np.uint8)]), 3).labels
    assert np.array_equal(labels, np.where(alpha > 0, truth, 255))

    exif, file = Image.Exif(), io.BytesIO()
    exif[0x0112] = 6
    Image.fromarray(np.rot90(picture)).save(file, "PNG", exif=exif)
    assert np.array_equal(llec.segment(Image.open(file), 3).labels, truth)


def test_classes_are_shared_saved_and_pickled(tmp_path: Path) -> None:
    classes = llec.scene_classes((meadow(day, 1 - day / 10)[0] for day in (1, 2, 3)), 3)
    classes.save(tmp_path / "saved")
    picture, truth = meadow(8, 0.5)
    unpickled = pickle.loads(pickle.dumps(classes.predict(picture))).classes
    for each in (classes, llec.SceneClasses.load(tmp_path / "saved"), unpickled):
        scene = each.predict(picture)
        assert np.array_equal(scene.labels, truth)
        assert scene.exposure == pytest.approx(0.5 / 0.9, rel=0.06)
    with pytest.warns(UserWarning, match="look like none"):
        classes.predict(picture[:, :, [1, 0, 1]])
    assert len(llec.SceneClasses.load(PROJECT / "tests/scene/stored/materials_1.classes")) == 4


def test_examples_name_the_classes() -> None:
    picture, truth = meadow(5)
    marks = picture.copy()
    marks[20:80, 120:124] = (0, 0, 0)
    marks[61:64, 11:14] = (255, 0, 0)
    scene = llec.segment(picture, examples=Image.fromarray(marks))
    assert scene.classes.paints.tolist() == [[0, 0, 0], [255, 0, 0]]
    assert np.array_equal(scene.labels, truth == 2)


def test_bad_arguments_are_named() -> None:
    picture = meadow(1)[0]
    for call, cause in [
        (lambda: llec.segment(picture, 65), "n_classes is 65"),
        (lambda: llec.segment(picture, regions="yes"), "regions is 'yes'"),
        (lambda: llec.segment(picture / 255), "dtype float64"),
        (lambda: llec.segment(picture, examples=picture[1:]), "the examples are 160 x 99"),
        (lambda: llec.scene_classes([]), "images is empty"),
        (lambda: llec.scene_classes(picture), "a list or a generator"),
        (lambda: llec.SceneClasses.load(COFFEE), "not a file of saved classes"),
        (lambda: llec.palette(picture, 0), "colors is 0"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
    with pytest.warns(llec.ClusterCountWarning, match="only one class"):
        llec.segment(np.zeros((5, 5), np.uint8))


def test_the_palette_has_the_pictures_colours() -> None:
    truth = np.repeat([1, 0, 2], [30, 50, 20])[:, np.newaxis].repeat(90, axis=1)
    grain = np.random.RandomState(0).normal(0, 2, (100, 90, 3))
    colors, shares = llec.palette((COLORS[truth] + grain).round().clip(0, 255).astype(np.uint8), 3)
    assert np.abs(colors - COLORS).max() <= 1
    assert shares.tolist() == [0.5, 0.3, 0.2]
    assert llec.palette(Image.new("RGBA", (4, 4))).colors.shape == (0, 3)


@pytest.mark.skipif(not {"LLEC_QUANTIZE", "LLEC_SEGMENT"} <= os.environ.keys(),
                    reason="LLEC_QUANTIZE or LLEC_SEGMENT is not set")
def test_the_tools_give_the_same(tmp_path: Path) -> None:
    subprocess.run([os.environ["LLEC_SEGMENT"], "-o", tmp_path / "labels.png", "--save",
                    tmp_path / "saved", COFFEE], check=True)
    labels = np.asarray(Image.open(tmp_path / "labels.png"))
    photo = Image.open(COFFEE)
    assert np.array_equal(llec.segment(photo).labels, labels)
    assert np.array_equal(llec.SceneClasses.load(tmp_path / "saved").predict(photo).labels, labels)

    printed = subprocess.check_output([os.environ["LLEC_QUANTIZE"], "--palette-only", COFFEE])
    colors = ["#" + bytes(color).hex() for color in llec.palette(photo).colors]
    assert colors == [entry["color"] for entry in json.loads(printed)["colors"]]
