"""Pictures with their objects, and the labelled photos that we train on."""

from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Bytes = NDArray[np.uint8]
Floats = NDArray[np.float32]
Mask = NDArray[np.bool_]
Random = np.random.Generator
Box = tuple[int, int, int, int]

IGNORE = 255
LEAST_AREA = 12  # pixels; a smaller object is a slip of the annotator


class Kind(Enum):
    OBJECT = auto()  # as the annotators drew it, or as it was painted
    SHARPENED = auto()  # one of those, as SAM outlines it
    FOUND = auto()  # by SAM, among what the annotators left out
    PART = auto()  # found by SAM within an object


@dataclass
class Thing:
    """A mask, cropped to its bounds. The things of a scene may overlap."""

    box: Box
    cover: Bytes  # 0 or 255
    kind: Kind
    area: int
    label: int = 0  # its value in the scene's truth, if it has one

    @staticmethod
    def of(mask: Mask, kind: Kind, label: int = 0) -> "Thing":
        x0, y0, x1, y1 = box = bounds(mask)
        return Thing(box, mask[y0:y1, x0:x1] * np.uint8(255), kind, int(np.count_nonzero(mask)), label)


@dataclass
class Scene:
    """An RGB picture, and a map in which each object has its own value."""

    picture: Bytes
    truth: Bytes
    targets: list[int]  # the objects worth cutting out
    things: list[Thing] = field(default_factory=list)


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


def write_whole(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.with_suffix(".part").write_bytes(data)
    path.with_suffix(".part").rename(path)


def bounds(mask: Mask) -> Box:
    """Returns x0, y0, x1, y1, the last two exclusive."""
    columns, rows = np.flatnonzero(mask.any(0)), np.flatnonzero(mask.any(1))
    return int(columns[0]), int(rows[0]), int(columns[-1]) + 1, int(rows[-1]) + 1
