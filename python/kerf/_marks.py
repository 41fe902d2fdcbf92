"""The marks of one solve."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs
from ._child import Array
from ._inputs import LAST_LABEL


@dataclass(frozen=True)
class Marks:
    args: dict[str, object]
    arrays: dict[str, Array]


def marks(
    size: tuple[int, ...],
    box: ArrayLike | None,
    scribbles: ArrayLike | None,
    clicked: ArrayLike | None,
    radius: float,
    mask: ArrayLike | None,
    snap: bool,
    settings: dict[str, object],
) -> Marks:
    arrays: dict[str, Array] = {}
    if scribbles is not None:
        if _inputs.numeric(scribbles, "scribbles").dtype == bool:
            raise TypeError("scribbles must be numbers: 0 is unmarked, 1 marks the background and 2 the object")
        arrays["scribbles"] = _inputs.plane(scribbles, "scribbles")
    if mask is not None and (deep := _inputs.deep_labels(mask, "mask")) is not None:
        _inputs.between(int(deep.max()), "a label of the mask", 0, _inputs.LAST_DEEP_LABEL)
        arrays["deep"] = deep.astype("<i4")
    elif mask is not None:
        arrays["mask"] = _inputs.labels(mask, "mask")
    elif snap:
        raise ValueError("snap needs a mask")
    spelt, points = boxes(box), clicks(clicked)
    if not (spelt or points or arrays):
        if box is None:
            raise ValueError("there are no marks: give a box, clicks, scribbles or a mask")
        arrays["mask"] = np.zeros(size, np.uint8)  # a detector that found nothing
    args = {"boxes": spelt, "clicks": points, "radius": _inputs.between(radius, "radius", 0, 1 << 24), "snap": bool(snap)}
    return Marks(args | settings, arrays)


def boxes(box: ArrayLike | None) -> list[str]:
    """Spells each box as the command line does, so that the two round and refuse alike."""
    if box is None:
        return []
    array = _inputs.numeric(box, "box")
    if array.shape != (0,) and (array.ndim not in (1, 2) or array.shape[-1] != 4):
        raise ValueError(f"box must be (x0, y0, x1, y1) or a list of those, but its shape is {array.shape}")
    return [",".join(map(str, row)) for row in array.reshape(-1, 4).tolist()]


def clicks(given: ArrayLike | None) -> list[list[int]]:
    """Returns x, y and the label of each, or -1 where it has none."""
    if given is None:
        return []
    unlabelled: object = False
    if isinstance(given, list | tuple):  # in which only some may have a label
        short = unlabelled = [isinstance(click, list | tuple) and len(click) == 2 for click in given]
        given = [(*click, 1) if pair else click for click, pair in zip(given, short, strict=True)]
    array = np.atleast_2d(_inputs.numeric(given, "clicks")).astype(np.float64)
    if array.size == 0:
        return []
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise ValueError(f"clicks must be a list of (x, y) or (x, y, label), but its shape is {array.shape}")
    if array.shape[1] == 2:
        array, unlabelled = np.column_stack([array, np.ones(len(array))]), True
    if not np.isin(array[:, 2], np.arange(LAST_LABEL + 1)).all():
        raise ValueError(f"a click's label must be 0 for the background, or 1 to {LAST_LABEL} for an object")
    if not (np.abs(array) < 2**31).all():
        raise ValueError("a click's x and y must be pixels of the picture")
    array[np.resize(np.asarray(unlabelled), len(array)), 2] = -1
    points: list[list[int]] = np.floor(array).astype(np.int64).tolist()
    return points
