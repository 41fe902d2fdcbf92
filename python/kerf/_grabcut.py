"""OpenCV's grabCut, solved by Kerf."""

import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _inputs
from ._channels import View
from ._inputs import Model
from ._picture import call_on

GC_BGD, GC_FGD, GC_PR_BGD, GC_PR_FGD = 0, 1, 2, 3
GC_INIT_WITH_RECT, GC_INIT_WITH_MASK, GC_EVAL, GC_EVAL_FREEZE_MODEL = 0, 1, 2, 3

MODEL_SHAPE = (1, 65)

# As loose as OpenCV's own annotations, so that a script which passes a type checker still does.
Mat = NDArray[Any]


def grabCut(
    img: Mat,
    mask: Mat | None,
    rect: Sequence[int] | None,
    bgdModel: Mat | None,
    fgdModel: Mat | None,
    iterCount: int,
    mode: int | None = GC_EVAL,
    *,
    model: Model = False,
    thorough: bool = False,
) -> tuple[NDArray[np.uint8], NDArray[np.float64], NDArray[np.float64]]:
    """Does what `cv2.grabCut` does: decides the probable pixels of `mask`, in place, and returns it with the models.

    Args:
        img: The picture, in BGR order.
        mask: uint8 of the picture's size, holding GC_BGD, GC_FGD, GC_PR_BGD and GC_PR_FGD. The first two never change.
        rect: (x, y, width, height) around the object. Only GC_INIT_WITH_RECT reads it, and then overwrites the mask.
        bgdModel: None, or float64 of shape (1, 65). Kerf needs no state, so it is handed back as it is.
        fgdModel: The same.
        iterCount: Above 0, the cut is solved once and in full. Otherwise the mask is only initialised.
        mode: GC_INIT_WITH_RECT, or else GC_INIT_WITH_MASK, GC_EVAL or GC_EVAL_FREEZE_MODEL, which all read the mask.
        model: As for `segment`.
        thorough: The same.
    """
    picture = _inputs.pixels(img, "img", View(alpha=True), bgr=True)
    size = picture.array.shape[:2]
    models = _model(bgdModel, "bgdModel"), _model(fgdModel, "fgdModel")
    solves = _inputs.whole(iterCount, "iterCount") > 0
    args = _inputs.settings(model, 1, thorough=thorough)
    mode = GC_EVAL if mode is None else _inputs.whole(mode, "mode")
    if mode not in range(4):
        raise ValueError(f"mode must be GC_INIT_WITH_RECT, GC_INIT_WITH_MASK, GC_EVAL or GC_EVAL_FREEZE_MODEL, not {mode}")
    if mask is not None and not isinstance(mask, np.ndarray):
        raise TypeError(f"mask must be a NumPy array, since it is changed in place, not {type(mask).__name__}")
    if mask is not None and not mask.flags.writeable:
        raise ValueError("mask is read-only, but it is changed in place")
    fits = mask is not None and mask.dtype == np.uint8 and mask.shape in (size, (*size, 1))

    if mode == GC_INIT_WITH_RECT:
        x0, y0, x1, y1 = corners = _corners(rect, *size)
        if solves:
            solved = call_on(picture, "grabcut", args | {"rect": corners}, {}).arrays["mask"]
        else:
            solved = np.zeros(size, np.uint8)
            solved[y0:y1, x0:x1] = GC_PR_FGD
        if mask is None or not fits:  # OpenCV too makes a new one
            return solved, *models
    elif mask is None:
        raise ValueError("mask is None, which only GC_INIT_WITH_RECT allows")
    elif mask.dtype != np.uint8:
        raise TypeError(f"mask must be of uint8, not {mask.dtype}")
    elif not fits:
        raise ValueError(f"mask has the shape {mask.shape}, but the picture's is {size}")
    elif mask.max() > GC_PR_FGD:
        raise ValueError(f"mask may hold only GC_BGD, GC_FGD, GC_PR_BGD and GC_PR_FGD, 0 to 3, but it has {mask.max()}")
    elif solves:
        solved = call_on(picture, "grabcut", args | {"resume": mode != GC_INIT_WITH_MASK}, {"mask": mask.reshape(size)}).arrays[
            "mask"
        ]
    else:
        return mask, *models
    mask[...] = solved.reshape(mask.shape)
    return mask, *models


def _model(given: Mat | None, name: str) -> NDArray[np.float64]:
    if given is not None and not isinstance(given, np.ndarray):
        raise TypeError(f"{name} must be None or a NumPy array, not {type(given).__name__}")
    if given is None or given.size == 0:
        return np.zeros(MODEL_SHAPE)
    if given.dtype != np.float64 or given.shape not in (MODEL_SHAPE, MODEL_SHAPE[1:]):
        raise ValueError(f"{name} must be float64 of shape {MODEL_SHAPE}, not {given.dtype} of shape {given.shape}")
    return given


def _corners(rect: Sequence[int] | None, height: int, width: int) -> tuple[int, int, int, int]:
    try:
        x, y, w, h = map(operator.index, () if rect is None else rect)
    except (TypeError, ValueError):
        raise TypeError(f"rect must be four whole numbers, (x, y, width, height), not {rect!r}") from None
    # OpenCV moves a rectangle that starts left of or above the picture, and keeps its size.
    x0, y0 = max(x, 0), max(y, 0)
    x1, y1 = min(x0 + w, width), min(y0 + h, height)
    if x1 <= x0 or y1 <= y0:
        raise ValueError(f"the rect {(x, y, w, h)}, as (x, y, width, height), holds no pixel of the {width}×{height} picture")
    return x0, y0, x1, y1
