"""Scores kerf.train beside a random forest on scikit-image's filter responses, as ilastik's pixel classifier works.

Each job is a folder with the pictures `taught` and `rest`, and a COCO file for each, as docs/benchmarks.md describes.
"""

import argparse
import contextlib
import io
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from pycocotools.coco import COCO
from scipy import ndimage
from skimage.feature import multiscale_basic_features
from sklearn.ensemble import RandomForestClassifier

import kerf

Pixels = NDArray[np.uint8]
Labels = dict[str, NDArray[np.int32]]  # for each class, a number for each object
Labeller = Callable[[Pixels], Labels]

SAMPLES = 20_000  # of each picture, for the forest
LEAST_AREA = 20  # of its objects


@dataclass
class Figures:
    iou: float
    f1: float
    training: float
    labelling: float


def read(job: Path, part: str) -> list[tuple[Pixels, Labels]]:
    with contextlib.redirect_stdout(io.StringIO()):
        coco = COCO(job / f"{part}.json")
    pictures = []
    for key, record in coco.imgs.items():
        pixels = np.array(Image.open(job / part / record["file_name"]).convert("RGB"))
        labels = {category["name"]: np.zeros(pixels.shape[:2], np.int32) for category in coco.cats.values()}
        for number, each in enumerate(coco.imgToAnns[key], 1):
            labels[coco.cats[each["category_id"]]["name"]][coco.annToMask(each) > 0] = number
        pictures.append((pixels, labels))
    return pictures


def by_kerf(taught: list[tuple[Pixels, Labels]], model: bool) -> Labeller:
    classifier = kerf.train([pixels for pixels, _ in taught], [labels for _, labels in taught], model)

    def label(pixels: Pixels) -> Labels:
        labels = {name: np.zeros(pixels.shape[:2], np.int32) for name in classifier.classes}
        for number, found in enumerate(classifier.predict(pixels), 1):
            labels[found.label][found.mask] = number
        return labels

    return label


def by_forest(taught: list[tuple[Pixels, Labels]]) -> Labeller:
    def responses(pixels: Pixels) -> NDArray[np.float32]:
        return np.asarray(multiscale_basic_features(pixels, channel_axis=-1)).reshape(pixels[..., 0].size, -1)

    names, random, rows, classes = list(taught[0][1]), np.random.default_rng(0), [], []
    for pixels, labels in taught:
        chosen = random.integers(pixels[..., 0].size, size=SAMPLES)
        rows.append(responses(pixels)[chosen])
        classes.append(np.max([i * (labels[name] > 0) for i, name in enumerate(names, 1)], axis=0).ravel()[chosen])
    forest = RandomForestClassifier(50, max_depth=12, class_weight="balanced", n_jobs=-1, random_state=0)
    forest.fit(np.concatenate(rows), np.concatenate(classes))

    def label(pixels: Pixels) -> Labels:
        found = ndimage.median_filter(forest.predict(responses(pixels)).reshape(pixels.shape[:2]), 3)
        pieces = {name: ndimage.label(found == i)[0] for i, name in enumerate(names, 1)}
        return {name: own * (np.bincount(own.ravel()) >= LEAST_AREA)[own] for name, own in pieces.items()}

    return label


def measure(job: Path, train: Callable[[list[tuple[Pixels, Labels]]], Labeller]) -> Figures:
    taught, rest, start = read(job, "taught"), read(job, "rest"), time.perf_counter()
    label, trained = train(taught), time.perf_counter()
    pairs = [(label(pixels), truth) for pixels, truth in rest]
    finished, overlaps, matched, objects = time.perf_counter(), [], 0, 0
    for name in rest[0][1]:
        both = either = 0
        for got, want in pairs:
            table = np.zeros((got[name].max() + 1, want[name].max() + 1), int)
            np.add.at(table, (got[name], want[name]), 1)
            ours, theirs, shared = table.sum(1)[1:], table.sum(0)[1:], table[1:, 1:]
            both, either = both + shared.sum(), either + table.sum() - table[0, 0]
            matched += int((3 * shared > ours[:, None] + theirs).sum())  # an IoU over a half
            objects += int(np.count_nonzero(ours) + np.count_nonzero(theirs))
        overlaps.append(both / max(either, 1))
    return Figures(float(np.mean(overlaps)), 2 * matched / objects, trained - start, (finished - trained) / len(rest))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", type=Path, nargs="+")
    methods: dict[str, Callable[[list[tuple[Pixels, Labels]]], Labeller]] = {
        "kerf": lambda taught: by_kerf(taught, False),
        "model": lambda taught: by_kerf(taught, True),
        "forest": by_forest,
    }
    parser.add_argument("--methods", nargs="+", choices=methods, default=list(methods))
    args = parser.parse_args()
    for name in args.methods:
        rows = {job.name: list(vars(measure(job, methods[name])).values()) for job in args.jobs}
        for job, (iou, f1, training, labelling) in [*rows.items(), ("mean", np.mean(list(rows.values()), axis=0))]:
            print(f"{name:7}{job:9}IoU {iou:.3f}  F1 {f1:.3f}  training {training:5.1f} s  a picture {labelling:.2f} s")


if __name__ == "__main__":
    main()
