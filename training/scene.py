"""Pictures with their objects, and the labelled photos that we train on."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Bytes = NDArray[np.uint8]
Floats = NDArray[np.float32]
Mask = NDArray[np.bool_]
Random = np.random.Generator

IGNORE = 255
LEAST_AREA = 12  # pixels; a smaller object is a slip of the annotator


@dataclass
class Scene:
    """An RGB picture, and a map in which each object has its own value."""

    picture: Bytes
    truth: Bytes
    targets: list[int]  # the objects worth cutting out


def objects_in(truth: Bytes, least: int = LEAST_AREA) -> list[int]:
    areas = np.bincount(truth.ravel(), minlength=256)
    return [label for label in range(1, IGNORE) if areas[label] >= least]


def read_photos(folder: Path) -> list[Scene]:
    """Reads images/NAME.jpg with truth/NAME.png."""
    photos = []
    for path in sorted((folder / "images").iterdir()):
        truth = np.array(Image.open(folder / "truth" / f"{path.stem}.png"))
        if targets := objects_in(truth):
            photos.append(Scene(np.array(Image.open(path).convert("RGB")), truth, targets))
    return photos


def bounds(mask: Mask) -> tuple[int, int, int, int]:
    """Returns x0, y0, x1, y1, the last two exclusive."""
    columns, rows = np.flatnonzero(mask.any(0)), np.flatnonzero(mask.any(1))
    return int(columns[0]), int(rows[0]), int(columns[-1]) + 1, int(rows[-1]) + 1
