"""Learning from a few labelled pictures."""

import os
import pathlib
import uuid
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _child, _inputs
from ._child import Array, Path
from ._inputs import Model
from ._objects import Object, objects_in
from ._picture import Image, call_on, opened, pixels_of

MAX_FILE_BYTES = 8 << 20
USUAL_DOUBT = 0.5


class Classifier:
    """What `train` has learned. It may be shared by threads, and pickled."""

    def __init__(self, data: bytes, model: Model = True) -> None:
        self._data, self._model = np.frombuffer(data, np.uint8), model or True
        known = _child.call("classifier", {}, {"classifier": self._data}).result
        self.classes: tuple[str, ...] = tuple(known["classes"])
        self.needs_model: bool = known["needs_model"]

    def __repr__(self) -> str:
        return f"<kerf.Classifier of {', '.join(self.classes)}>"

    def predict(self, image: Image, doubt: float = USUAL_DOUBT) -> list[Object]:
        """Returns the objects that it finds in a picture. A higher `doubt`, up to 1, gives more of them."""
        picture = opened(image)
        args = _inputs.settings(self.needs_model and self._model, 1) | {"doubt": _inputs.between(doubt, "doubt", 0, 1)}
        return objects_in(call_on(picture, "predict", args, {"classifier": self._data}), pixels_of(picture).array.shape[:2])

    def save(self, path: Path) -> None:
        """Writes the file that `kerf.load` and `kerf-cli predict` read."""
        target = pathlib.Path(os.fsdecode(path)).resolve()
        part = target.with_name(f".{uuid.uuid4().hex}.part")
        try:
            part.write_bytes(self._data.tobytes())
            part.replace(target)
        finally:
            part.unlink(missing_ok=True)


def load(path: Path, model: Model = True) -> Classifier:
    """Reads a classifier. If it needs the model, a path for `model` names that one's folder."""
    with open(path, "rb") as file:
        data = file.read(MAX_FILE_BYTES)
    try:
        return Classifier(data, model)
    except ValueError as error:
        raise ValueError(f"{os.fsdecode(path)}: {error}") from None


def _label_map(value: ArrayLike, name: str, shape: tuple[int, ...]) -> Array:
    array = _inputs.numeric(value, name)
    if array.shape != shape:
        raise ValueError(f"{name} have the shape {array.shape}, and the picture has {shape}")
    whole = np.nan_to_num(array).astype("<i4")
    if not np.array_equal(whole, array):
        raise ValueError(f"{name} must be whole numbers")
    return whole


def train(
    pictures: Iterable[Image],
    labels: Iterable[ArrayLike | Mapping[str, ArrayLike]],
    model: Model = False,
    *,
    finished: bool | Sequence[bool] = True,
) -> Classifier:
    """Returns a classifier that finds objects like those of some pictures.

    Args:
        pictures: Arrays, paths or `Picture`s. Five are often enough.
        labels: For each picture, an array of its size in which each object has its own value, 0 is the rest, and a
            negative value is not known. If there is only one value, each connected piece is an object. For several
            classes, give a dictionary of such arrays by name.
        model: True adds the pretrained model, which the first use downloads. A path names its folder.
        finished: False says that the rest of a picture may hold more objects. It may be a list.
    """
    given, maps = [pixels_of(opened(picture)) for picture in pictures], list(labels)
    done = [finished] * len(given) if isinstance(finished, bool | np.bool_) else list(finished)
    if not len(given) == len(maps) == len(done):
        raise ValueError(
            f"there are {len(given)} pictures, but {len(maps) if len(maps) != len(given) else len(done)} labels or flags"
        )
    classes: dict[str, int] = {}
    arrays: dict[str, Array] = {}
    examples = []
    for n, (picture, own) in enumerate(zip(given, maps, strict=True)):
        by_class = {
            classes.setdefault(str(k), len(classes)): v for k, v in (own if isinstance(own, Mapping) else {"object": own}).items()
        }
        arrays[f"image {n}"] = picture.array
        for index, value in by_class.items():
            arrays[f"labels {n} {index}"] = _label_map(value, f"the labels of picture {n}", picture.array.shape[:2])
        examples.append({**picture.args, "finished": bool(done[n]), "classes": list(by_class)})
    reply = _child.call("train", _inputs.settings(model, 1) | {"classes": list(classes), "examples": examples}, arrays)
    return Classifier(reply.arrays["classifier"].tobytes(), model)
