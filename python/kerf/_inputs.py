"""Checks what callers pass, and puts it in the form that the child takes."""

import math
import numbers
import os
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._child import Array, Path, call, encode_path

Mask = NDArray[np.uint8]
Model = bool | Path

PATH_TYPES = (str, bytes, os.PathLike)
LAST_LABEL = 254
MAX_PIXELS = 250_000_000


def numeric(value: object, name: str) -> Array:
    """Returns an array of real numbers or booleans, without a copy where there is one already."""
    if value is None:
        raise TypeError(f"{name} is None, not an array (cv2.imread gives None for a file that it cannot read)")
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} has rows of different lengths") from None
    if array.dtype.kind not in "buif" or array.dtype.itemsize > 8:
        found = f"an array of {array.dtype}" if isinstance(value, np.ndarray) else type(value).__name__
        raise TypeError(f"{name} must be an array of numbers, not {found}")
    return array


@dataclass(frozen=True)
class Pixels:
    """A picture by row, column and 1, 3 or 4 bands."""

    array: Array
    bgr: bool = False


def pixels(image: ArrayLike | Path, name: str = "the image", *, bgr: bool = False, alone: bool = True) -> Pixels:
    """Reads a picture. One that is not alone keeps its type, since the frames of a sequence must share theirs."""
    if isinstance(image, PATH_TYPES):
        return Pixels(call("read", {"path": encode_path(image)}, {}).arrays["image"])
    # The array of such a Pillow image holds indices or inks, which would pass for grey or RGBA.
    if hasattr(image, "convert") and getattr(image, "mode", None) in ("P", "PA", "LA", "CMYK", "YCbCr", "HSV"):
        image = image.convert("RGBA")
    array = numeric(image, name)
    if array.ndim == 2:
        array = array[:, :, np.newaxis]
    if array.ndim != 3 or array.shape[2] not in (1, 3, 4):
        hint = ": move the channels to the last axis" if array.ndim == 3 and array.shape[0] in (1, 3, 4) else ""
        raise ValueError(f"{name} has the shape {np.shape(array)}, not (height, width) or (height, width, 1, 3 or 4){hint}")
    height, width, bands = array.shape
    if height * width == 0:
        raise ValueError(f"{name} has no pixels: its shape is {array.shape}")
    if height * width > MAX_PIXELS:
        raise ValueError(f"{name} has {width}×{height} pixels, and the limit is {MAX_PIXELS // 1_000_000} megapixels")
    if bands == 3 and array.strides[2] < 0:  # image[..., ::-1], which the child undoes quicker than NumPy copies it
        array, bgr = array[:, :, ::-1], not bgr
    if array.dtype == bool:
        array = array * np.uint8(255)
    elif alone and array.dtype.itemsize > 2 and (narrow := _as_bytes(array)) is not None and narrow.max() > 1:
        array = narrow  # an 8-bit picture after astype(float), which must not be stretched as measurements are
    return Pixels(array, bgr)


def _as_bytes(array: Array) -> Mask | None:
    """Returns None unless all values are whole numbers from 0 to 255."""
    if array.dtype == np.uint8:
        return array
    if array.size and not (array.min() >= 0 and array.max() <= 255):
        return None
    narrow = array.astype(np.uint8)
    return narrow if array.dtype.kind != "f" or np.array_equal(narrow, array) else None


def plane(value: ArrayLike, name: str) -> Mask:
    array = numeric(value, name)
    if array.ndim == 3 and array.shape[2] == 1:
        array = array[:, :, 0]
    if array.ndim != 2:
        raise ValueError(f"{name} must have the shape (height, width), not {array.shape}")
    narrow = _as_bytes(array)
    if narrow is None:
        raise ValueError(f"{name} must hold whole numbers from 0 to 255, but its values run from {array.min()} to {array.max()}")
    return narrow


def labels(value: ArrayLike, name: str) -> Mask:
    """Reads a mask. In one of only black and white, white is label 1 and not "ignore"."""
    mask = plane(value, name)
    white = mask == 255
    return white.view(np.uint8) if np.count_nonzero(white) == np.count_nonzero(mask) else mask


def whole(value: object, name: str) -> int:
    if not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}")
    return int(value)


def between(value: object, name: str, least: float, most: float = math.inf) -> float:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    if not least <= float(value) <= most:
        raise ValueError(f"{name} must be from {least:g} to {most:g}, not {value}")
    return float(value)


def settings(model: Model, smoothness: float, stages: int | None = None, thorough: bool = False) -> dict[str, object]:
    args: dict[str, object] = {"smoothness": between(smoothness, "smoothness", 0.01, 100)}
    if stages is not None:
        args["stages"] = int(between(whole(stages, "stages"), "stages", 2, 100))
    if thorough:
        args["thorough"] = True
    if isinstance(model, PATH_TYPES):
        args |= {"model": True, "model_dir": encode_path(model)}
    elif not isinstance(model, bool | np.bool_):
        raise TypeError(f"model must be True, False or a folder, not {type(model).__name__}")
    elif model or thorough:
        folder = os.environ.get("KERF_MODEL_DIR")  # which may have been set since the child began
        args |= {"model": True, "model_dir": encode_path(folder) if folder else None}
    return args
