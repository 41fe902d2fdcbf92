"""Carrying masks through a video or a stack."""

import zlib
from collections.abc import Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _child, _inputs
from ._channels import Channels, View, view
from ._child import Array, ChildGoneError, Path
from ._inputs import PATH_TYPES, Model
from ._picture import labels_in

MOST_OBJECTS = 10_000


@dataclass(frozen=True, eq=False)
class Frame:
    """One frame's result."""

    index: int
    mask: NDArray[np.unsignedinteger[Any]] = field(repr=False)
    doubt: float
    """An estimate of 1 − IoU with the truth. The frame with the most is the best one to mark next."""
    key: bool
    """Whether the mask is one that was given."""


@dataclass(frozen=True)
class _Job:
    frames: Sequence[ArrayLike | Path]
    view: View
    args: dict[str, object]
    masks: dict[str, Array]
    ids: Array | None  # each label's value, if some do not fit in a byte


def propagate(
    frames: Path | Iterable[ArrayLike | Path],
    masks: Mapping[int, ArrayLike] | Path,
    model: Model = False,
    *,
    smoothness: float = 1,
    channels: Channels = None,
    range: ArrayLike | None = None,
) -> Generator[Frame, None, None]:
    """Carries the masks of some key frames to all the others, and yields each frame in order as it is ready.

    Args:
        frames: The path of a video, a TIFF stack or a folder. Or an array with the frames along its first axis, or
            anything else that has a length and gives pictures by index, which are then read as they are needed.
        masks: The labels of each key frame, by its index. Or a folder of masks with their frames' names, or a label TIFF.
        model: True follows the objects with SAM 2.1, which the first use downloads. A path names its folder.
        smoothness: As for `segment`, and so are `channels` and `range`.
    """
    seen = view(channels, range)
    args = _inputs.settings(model, smoothness) | {"view": _inputs.file_view(seen)}
    if isinstance(frames, PATH_TYPES):
        args["path"], frames = _child.encode_path(frames), ()
    elif hasattr(frames, "__len__") and hasattr(frames, "__getitem__"):
        pass
    elif isinstance(frames, Iterable):
        frames = list(frames)  # since frames are read more than once, and backwards
    else:
        raise TypeError(f"frames must be a path or a sequence of pictures, not {type(frames).__name__}")
    indexed = cast(Sequence[ArrayLike | Path], frames)
    args["count"] = len(indexed)
    if "path" not in args and len(indexed) == 0:
        raise ValueError("there are no frames")

    planes: dict[str, Array] = {}
    ids = None
    if isinstance(masks, PATH_TYPES):
        args["masks"] = _child.encode_path(masks)
    elif isinstance(masks, Mapping):
        args["keys"] = [int(_inputs.between(_inputs.whole(key, "a key of masks"), "a key frame", -1e9, 1e9)) for key in masks]
        planes, ids = _key_masks(masks)
    else:
        raise TypeError(f"masks must be a dict such as {{0: mask}}, or a folder, not {type(masks).__name__}")

    results = _resumed(_Job(indexed, seen, args, planes, ids))
    next(results)  # so that bad input is refused here, and not at the first frame
    return cast(Generator[Frame, None, None], results)


def _key_masks(masks: Mapping[int, ArrayLike]) -> tuple[dict[str, Array], Array | None]:
    names = [f"the mask of frame {key}" for key in masks]
    given = [_inputs.numeric(mask, name) for mask, name in zip(masks.values(), names, strict=True)]
    if not any(mask.any() for mask in given):
        raise ValueError("there is no object to follow: give the mask of at least one frame")
    if all(_inputs.deep_labels(mask, name) is None for mask, name in zip(given, names, strict=True)):
        narrow = (_inputs.labels(mask, name).astype("<i4") for mask, name in zip(given, names, strict=True))
        return {str(n): np.where(mask == 255, -1, mask).astype("<i4") for n, mask in enumerate(narrow)}, None
    if not all(mask.dtype.kind in "uib" and mask.min() >= 0 and mask.ndim in (2, 3) for mask in given):
        raise ValueError("masks with labels past 254 must all be planes of whole numbers from 0")
    ids = np.unique(np.concatenate([np.unique(mask).astype(np.uint64) for mask in (np.zeros(1), *given)]))
    _inputs.between(len(ids) - 1, "the number of objects", 1, MOST_OBJECTS)
    planes = (np.searchsorted(ids, mask.astype(np.uint64)).reshape(mask.shape[:2]) for mask in given)
    return {str(n): plane.astype("<i4") for n, plane in enumerate(planes)}, ids


def _resumed(job: _Job) -> Generator[Frame | None, None, None]:
    """Yields None once the sequence is open, and then its frames. A new child goes on where one was lost."""
    first, deaths, announced = 0, 0, False
    while True:
        child = _child.current()
        try:
            for frame in _run(child, job, first):
                if frame is not None:
                    first, deaths = frame.index + 1, 0
                elif announced:
                    continue
                announced = True
                yield frame
            return
        except ChildGoneError:
            deaths += not child.interrupted
            if deaths == 2:
                raise _child.died(child) from None


def _run(child: _child.Child, job: _Job, first: int) -> Generator[Frame | None, None, None]:
    handle, ids = _child.new_handle(), job.ids
    early: dict[int, tuple[bytes, float, bool]] = {}  # solved before their turn, as those before a key frame are
    child.call("propagate", job.args | {"handle": handle, "first": first}, job.masks)
    child.handles.add(handle)
    try:
        reply = child.call("next", {"handle": handle}, {})
        while (event := reply.result)["kind"] != "end":
            if event["kind"] == "need":
                picture = _inputs.pixels(job.frames[event["index"]], f"frame {event['index']}", job.view, alone=False)
                reply = child.call("next", {"handle": handle, **picture.args}, {"image": picture.array})
                continue
            if event["kind"] == "open":
                yield None
            elif event["index"] != first:
                early[event["index"]] = zlib.compress(labels_in(reply).data, 1), event["doubt"], event["key"]
            else:
                mask = labels_in(reply)
                yield Frame(first, _with_ids(mask, ids), event["doubt"], event["key"])
                while (first := first + 1) in early:
                    packed, doubt, key = early.pop(first)
                    unpacked = np.frombuffer(bytearray(zlib.decompress(packed)), mask.dtype).reshape(mask.shape)
                    yield Frame(first, _with_ids(unpacked, ids), doubt, key)
            reply = child.call("next", {"handle": handle}, {})
    finally:
        child.release(handle)


def _with_ids(mask: Array, ids: Array | None) -> Array:
    return mask if ids is None else ids.astype(np.min_scalar_type(ids.max())).take(mask)
