"""Cutting a picture into labels, once or again and again."""

import weakref
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _child, _inputs
from ._channels import Channels, view
from ._child import Array, Child, Path, Reply
from ._inputs import Mask, Model, Pixels
from ._marks import Marks, marks

Labels = NDArray[np.uint8 | np.uint16]

CLICK_RADIUS = 5
SHEET_STAGES = 6


class Picture:
    """A picture that stays open, so that further marks are quick.

    It holds a copy of the pixels, and may be shared by threads, pickled, or used after a fork.
    """

    def __init__(self, image: ArrayLike | Path, *, channels: Channels = None, range: ArrayLike | None = None) -> None:
        given = _inputs.pixels(image, view=view(channels, range))
        self.__setstate__(replace(given, array=given.array.copy()))

    def __getstate__(self) -> Pixels:
        return self._pixels

    def __setstate__(self, pixels: Pixels) -> None:
        self._pixels, self._handle = pixels, _child.new_handle()
        weakref.finalize(self, _child.release, self._handle).atexit = False

    def __enter__(self) -> "Picture":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<kerf.Picture of {self.shape[1]}×{self.shape[0]} pixels>"

    @property
    def shape(self) -> tuple[int, int]:
        """The height and the width."""
        return self._pixels.array.shape[0], self._pixels.array.shape[1]

    def close(self) -> None:
        """Frees what the child keeps of the picture, as dropping it does. Using it again opens it again."""
        _child.release(self._handle)

    def segment(
        self,
        box: ArrayLike | None = None,
        scribbles: ArrayLike | None = None,
        model: Model = False,
        *,
        clicks: ArrayLike | None = None,
        radius: float = CLICK_RADIUS,
        mask: ArrayLike | None = None,
        snap: bool = False,
        smoothness: float = 1,
        stages: int | None = None,
        thorough: bool = False,
        similar: bool = False,
    ) -> Labels:
        """Returns what `kerf.segment` does. Each call takes all the marks, not only the new ones."""
        given = marks(
            self.shape, box, scribbles, clicks, radius, mask, snap, _inputs.settings(model, smoothness, stages, thorough)
        )
        return labels_in(self._call("segment", given.args | {"similar": bool(similar)}, given.arrays))

    def anneal(
        self,
        box: ArrayLike | None = None,
        scribbles: ArrayLike | None = None,
        model: Model = False,
        *,
        clicks: ArrayLike | None = None,
        radius: float = CLICK_RADIUS,
        mask: ArrayLike | None = None,
        snap: bool = False,
        smoothness: float = 1,
        stages: int | None = None,
        thorough: bool = False,
    ) -> "Annealing":
        """Returns the mask of `segment` with the stages that led to it. It takes one box at most."""
        given = marks(
            self.shape, box, scribbles, clicks, radius, mask, snap, _inputs.settings(model, smoothness, stages, thorough)
        )
        if box is not None and np.size(box) > 4:
            raise ValueError("anneal takes one box at most, since each box has stages of its own")
        solve = _Solve(self, Marks(given.args | {"token": _child.new_handle()}, {k: v.copy() for k, v in given.arrays.items()}))
        reply = solve.ask("segment", [])
        found = (Stage(**s | {"mass": tuple(s["mass"])}, _solve=solve, _index=i) for i, s in enumerate(reply.result["stages"]))
        return Annealing(reply.arrays["mask"], reply.result["doubt"], tuple(reply.result["labels"]), tuple(found))

    def _call(self, op: str, args: Mapping[str, object], arrays: Mapping[str, Array]) -> Reply:
        def work(child: Child) -> Reply:
            if self._handle not in child.handles:
                child.call("open", {"handle": self._handle, **self._pixels.args}, {"image": self._pixels.array})
                child.handles.add(self._handle)
            return child.call(op, {"handle": self._handle, **args}, arrays)

        return _child.retried(work)


@dataclass(frozen=True)
class _Solve:
    """Enough to solve again, since the child keeps only a picture's last stages."""

    picture: Picture
    marks: Marks

    def ask(self, op: str, stages: list[int]) -> Reply:
        return self.picture._call(op, self.marks.args | {"chosen": stages}, self.marks.arrays)

    def png(self, stages: list[int]) -> bytes:
        return self.ask("sheet", stages).arrays["png"].tobytes()


@dataclass(frozen=True, eq=False)
class Stage:
    """The state of a solve at one β. A notebook shows it as the labels' colours, blended over the picture."""

    beta: float
    free_energy: float
    expected_cut: float
    entropy: float
    weighted_entropy: float
    """Each node's entropy times its degree, so that the free energy is the expected cut less this over β."""
    mass: tuple[float, ...]
    """Each label's share of the box, or of the picture if there is none."""
    transition: bool
    """Whether the shares move faster here than before and after."""
    _solve: _Solve = field(repr=False)
    _index: int = field(repr=False)

    def probabilities(self) -> NDArray[np.float32]:
        """Returns the soft assignments, of shape (height, width, labels), in the order of `Annealing.labels`."""
        return self._solve.ask("stage", [self._index]).arrays["p"]

    def _repr_png_(self) -> bytes:
        return self._solve.png([self._index])


@dataclass(frozen=True, eq=False)
class Annealing:
    """A mask and how it came about. A notebook shows some of its stages side by side."""

    mask: Mask = field(repr=False)
    doubt: float
    """An estimate of 1 − IoU with the truth, from 0 to 1."""
    labels: tuple[int, ...]
    """The label of each column of the soft assignments."""
    stages: tuple[Stage, ...] = field(repr=False)
    """From nearly uniform to hard. There are none if the marks left nothing to solve."""

    def _repr_png_(self) -> bytes | None:
        if not self.stages:
            return None
        spread = np.linspace(0, len(self.stages) - 1, min(SHEET_STAGES, len(self.stages)))
        return self.stages[0]._solve.png(spread.round().astype(int).tolist())


Image = ArrayLike | Path | Picture


def opened(image: Image, channels: Channels = None, ranges: ArrayLike | None = None) -> Picture | Pixels:
    if not isinstance(image, Picture):
        return _inputs.pixels(image, view=view(channels, ranges))
    if channels is not None or ranges is not None:
        raise ValueError("a Picture has its channels and range from when it was made")
    return image


def pixels_of(picture: Picture | Pixels) -> Pixels:
    return picture._pixels if isinstance(picture, Picture) else picture


def call_on(picture: Picture | Pixels, op: str, args: Mapping[str, object], arrays: Mapping[str, Array]) -> Reply:
    if isinstance(picture, Picture):
        return picture._call(op, args, arrays)
    return _child.call(op, {**picture.args, **args}, {"image": picture.array, **arrays})


def labels_in(reply: Reply) -> Labels:
    mask = reply.arrays["mask"]
    return mask.astype(mask.dtype.newbyteorder("="), copy=False)


def segment(
    image: Image,
    box: ArrayLike | None = None,
    scribbles: ArrayLike | None = None,
    model: Model = False,
    *,
    clicks: ArrayLike | None = None,
    radius: float = CLICK_RADIUS,
    mask: ArrayLike | None = None,
    snap: bool = False,
    smoothness: float = 1,
    stages: int | None = None,
    thorough: bool = False,
    similar: bool = False,
    channels: Channels = None,
    range: ArrayLike | None = None,
) -> Labels:
    """Returns each pixel's label, where 0 is the background: uint8, or uint16 for labels past 254.

    Args:
        image: An array with the channels last, a file's path or its bytes, or a `Picture`.
        box: (x0, y0, x1, y1), half-open, or a list of those. The nth cuts out label n.
        scribbles: An array of the picture's size, in which 0 is unmarked and v marks label v − 1.
        model: True adds the pretrained model, which the first use downloads. A path names its folder.
        clicks: A list of (x, y) on the object of the box that it is in, or of (x, y, label), where label 0 is the background.
        radius: That of a click, in pixels.
        mask: Labels to mend. They change only near the clicks and scribbles that contradict them.
        snap: Moves the edges of `mask` to those of the picture.
        smoothness: Below 1 keeps more detail, and above 1 gives smoother outlines.
        stages: The number of β stages, from 2 to 100.
        thorough: Also asks SAM 2.1, which takes about a second for each picture. It implies the model.
        similar: Also finds all that is like the objects. Those get the labels after theirs.
        channels: The index of one to see as grey, or two or three as red, green and blue. "rgba" says that the fourth is opacity.
        range: The samples that become black and white, for all channels or for each.
    """
    picture = opened(image, channels, range)
    size = pixels_of(picture).array.shape[:2]
    given = marks(size, box, scribbles, clicks, radius, mask, snap, _inputs.settings(model, smoothness, stages, thorough))
    return labels_in(call_on(picture, "segment", given.args | {"similar": bool(similar)}, given.arrays))
