import pickle
import subprocess

import numpy as np
import pytest
from PIL import Image

import kerf


def dish(seed):
    """Returns a picture of red and blue discs, and the label map of each kind."""
    random, (y, x) = np.random.default_rng(seed), np.mgrid[:96, :128]
    image, labels = random.integers(60, 80, (96, 128, 3), np.uint8), {kind: np.zeros((96, 128), int) for kind in ("red", "blue")}
    for n in range(12):
        disc = np.hypot(x - 16 - n % 4 * 32 - random.integers(-4, 5), y - 16 - n // 4 * 32) < 8
        image[disc, 2 * (n % 2)] += 150
        labels["blue" if n % 2 else "red"][disc] = 300 + n
    return image, labels


@pytest.fixture(scope="module")
def classifier():
    return kerf.train(*zip(dish(1), strict=True))


def test_it_finds_each_disc_in_its_class(classifier):
    image, labels = dish(2)
    found = classifier.predict(image)
    assert classifier.classes == ("red", "blue") and len(found) == 12
    for each in found:
        truth = labels[each.label] == labels[each.label][each.mask].max()
        assert each.mask.dtype == bool and (truth & each.mask).sum() / (truth | each.mask).sum() > 0.75
        assert 0 <= each.doubt <= 0.5


def test_a_file_and_a_pickle_find_the_same_as_the_command_line(classifier, tmp_path):
    image, _ = dish(2)
    classifier.save(path := tmp_path / "discs.classifier")
    boxes = [each.box for each in classifier.predict(image)]
    assert [each.box for each in pickle.loads(pickle.dumps(kerf.load(path))).predict(kerf.Picture(image))] == boxes
    Image.fromarray(image).save(tmp_path / "a.png")
    subprocess.run(
        [kerf.find_cli(), "predict", tmp_path, "--classifier", path, "--format", "coco", "-o", tmp_path / "out"], check=True
    )
    rows = np.loadtxt(tmp_path / "out/doubt-objects.csv", int, delimiter=",", skiprows=1, usecols=(5, 6, 7, 8))
    assert sorted(map(tuple, rows.tolist())) == sorted(boxes)


def test_a_few_pieces_of_a_plain_mask_find_the_others():
    image, labels = dish(1)
    assert len(kerf.train([image], [(labels["red"] > 0) & (labels["red"] < 306)], finished=False).predict(image)) == 6


def test_bad_input_says_why(tmp_path):
    image, labels = dish(1)
    (tmp_path / "x").write_text("{}")
    for call, message in [
        (lambda: kerf.train([image], []), "1 pictures"),
        (lambda: kerf.train([image], [labels["red"][1:]]), "shape"),
        (lambda: kerf.train([image], [labels["red"] / 7]), "whole numbers"),
        (lambda: kerf.train([image], [0 * labels["red"]]), "nothing to learn"),
        (lambda: kerf.load(tmp_path / "x"), "x: this is not a classifier"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
