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
    clicks: ArrayLike | None,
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
    if mask is not None:
        arrays["mask"] = _inputs.labels(mask, "mask")
    elif snap:
        raise ValueError("snap needs a mask")
    boxes, points = _boxes(box), _clicks(clicks)
    if not (boxes or points or arrays):
        if box is None:
            raise ValueError("there are no marks: give a box, clicks, scribbles or a mask")
        arrays["mask"] = np.zeros(size, np.uint8)  # a detector that found nothing
    args = {"boxes": boxes, "clicks": points, "radius": _inputs.between(radius, "radius", 0, 1 << 24), "snap": bool(snap)}
    return Marks(args | settings, arrays)


def _boxes(box: ArrayLike | None) -> list[str]:
    """Spells each box as the command line does, so that the two round and refuse alike."""
    if box is None:
        return []
    array = _inputs.numeric(box, "box")
    if array.shape != (0,) and (array.ndim not in (1, 2) or array.shape[-1] != 4):
        raise ValueError(f"box must be (x0, y0, x1, y1) or a list of those, but its shape is {array.shape}")
    return [",".join(map(str, row)) for row in array.reshape(-1, 4).tolist()]


def _clicks(clicks: ArrayLike | None) -> list[list[int]]:
    if clicks is None:
        return []
    if isinstance(clicks, list | tuple):  # in which only some may have a label
        clicks = [(*click, 1) if isinstance(click, list | tuple) and len(click) == 2 else click for click in clicks]
    array = np.atleast_2d(_inputs.numeric(clicks, "clicks")).astype(np.float64)
    if array.size == 0:
        return []
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise ValueError(f"clicks must be a list of (x, y) or (x, y, label), but its shape is {array.shape}")
    if array.shape[1] == 2:
        array = np.column_stack([array, np.ones(len(array))])
    if not np.isin(array[:, 2], np.arange(LAST_LABEL + 1)).all():
        raise ValueError(f"a click's label must be 0 for the background, or 1 to {LAST_LABEL} for an object")
    if not (np.abs(array) < 2**31).all():
        raise ValueError("a click's x and y must be pixels of the picture")
    points: list[list[int]] = np.floor(array).astype(np.int64).tolist()
    return points
