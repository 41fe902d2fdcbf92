"""Checks what callers pass, and puts it in the form that the child takes."""

import math
import numbers
import os
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._channels import View, choose
from ._child import Array, Path, call, encode_path

Mask = NDArray[np.uint8]
Model = bool | Path

PATH_TYPES = (str, bytes, os.PathLike)
AS_IT_IS = View()
LAST_LABEL, LAST_DEEP_LABEL = 254, 65535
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
    """A picture by row, column and 1 to 4 bands."""

    array: Array
    bgr: bool = False
    view: View = AS_IT_IS

    @property
    def args(self) -> dict[str, object]:
        return {"bgr": self.bgr, "stains": self.view.channels is not None, "ranges": self.view.ranges}


def file_view(view: View) -> dict[str, object]:
    """A file's channels count from 1."""
    return {"channels": view.channels and [n + 1 for n in view.channels], "ranges": view.ranges}


def pixels(
    image: ArrayLike | Path, name: str = "the image", view: View = AS_IT_IS, *, bgr: bool = False, alone: bool = True
) -> Pixels:
    """Reads a picture. One that is not alone keeps its type, since the frames of a sequence must share theirs."""
    if isinstance(image, bytearray) or (isinstance(image, bytes) and (b"\0" in image or b"\n" in image)):
        return Pixels(call("read", {"view": file_view(view)}, {"file": np.frombuffer(image, np.uint8)}).arrays["image"])
    if isinstance(image, PATH_TYPES):
        return Pixels(call("read", {"path": encode_path(image), "view": file_view(view)}, {}).arrays["image"])
    # The array of such a Pillow image holds indices or inks, which would pass for grey or RGBA.
    if hasattr(image, "convert") and getattr(image, "mode", None) in ("P", "PA", "LA", "RGBA", "CMYK", "YCbCr", "HSV"):
        image, view = image.convert("RGBA"), replace(view, alpha=True)
    array = numeric(image, name)
    if array.ndim == 2:
        array = array[:, :, np.newaxis]
    if array.ndim != 3:
        raise ValueError(f"{name} has the shape {np.shape(array)}, not (height, width) or (height, width, channels)")
    height, width, bands = array.shape
    if array.size == 0:
        raise ValueError(f"{name} has no pixels: its shape is {array.shape}")
    if height * width > MAX_PIXELS:
        raise ValueError(f"{name} has {width}×{height} pixels, and the limit is {MAX_PIXELS // 1_000_000} megapixels")
    array = choose(array, view, name)
    if bands == 3 and view.channels is None and array.strides[2] < 0:  # the child undoes [..., ::-1] quicker than NumPy
        array, bgr = array[:, :, ::-1], not bgr
    if array.dtype == bool:
        array = array * np.uint8(255)
    elif alone and not view.ranges and array.dtype.itemsize > 2 and (narrow := _as_bytes(array)) is not None and narrow.max() > 1:
        array = narrow  # an 8-bit picture after astype(float), which must not be stretched as measurements are
    return Pixels(array, bgr, view)


def _as_bytes(array: Array) -> Mask | None:
    """Returns None unless all values are whole numbers from 0 to 255."""
    if array.dtype == np.uint8:
        return array
    if array.size and not (array.min() >= 0 and array.max() <= 255):
        return None
    narrow = array.astype(np.uint8)
    return narrow if array.dtype.kind != "f" or np.array_equal(narrow, array) else None


def _flat(value: ArrayLike, name: str) -> Array:
    array = numeric(value, name)
    if array.ndim == 3 and array.shape[2] == 1:
        array = array[:, :, 0]
    if array.ndim != 2:
        raise ValueError(f"{name} must have the shape (height, width), not {array.shape}")
    return array


def deep_labels(value: ArrayLike, name: str) -> Array | None:
    """Returns None unless a mask is of whole numbers from 0, and has more labels than a byte holds."""
    array = _flat(value, name)
    if array.dtype.kind not in "ui" or array.min(initial=0) < 0 or array.max(initial=0) < 255:
        return None
    return array if array.max() > 255 or (array.dtype != np.uint8 and (array == LAST_LABEL).any()) else None


def plane(value: ArrayLike, name: str) -> Mask:
    array = _flat(value, name)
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
