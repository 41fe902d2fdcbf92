"""A mask of its own for each prompt, as after a detector."""

from collections.abc import Sequence
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _marks
from ._channels import Channels
from ._inputs import Model
from ._objects import Object, objects_in
from ._picture import Image, call_on, opened, pixels_of


def segment_objects(
    image: Image,
    boxes: ArrayLike | Sequence[ArrayLike | None] | None = None,
    model: Model = False,
    *,
    clicks: Sequence[ArrayLike] | None = None,
    strokes: Sequence[Sequence[ArrayLike]] | None = None,
    choice: int = 0,
    channels: Channels = None,
    range: ArrayLike | None = None,
    smoothness: float = 1,
    thorough: bool = False,
) -> list[Object]:
    """Returns an object for each prompt, in order. They may overlap, and a bad prompt gets an empty mask and a warning.

    Args:
        image: As for `segment`, and so are `model`, `channels`, `range`, `smoothness` and `thorough`.
        boxes: (x0, y0, x1, y1) for each prompt. In a list, one with no box may be None.
        clicks: For each prompt a list of (x, y) on the object, or (x, y, 0) off it.
        strokes: For each prompt a list of lines, each a list of such points.
        choice: Which of the things under a lone click, such as the person, the shirt or the sleeve: 0 to 2.
    """
    spelt: list[str] | None = None
    if isinstance(boxes, list | tuple) and any(box is None for box in boxes):
        spelt = ["" if box is None else "".join(_marks.boxes(box)) for box in boxes]
    elif boxes is not None:
        spelt = _marks.boxes(cast(ArrayLike, boxes))
    counts = {len(given) for given in (spelt, clicks, strokes) if given is not None}
    if len(counts) != 1:
        raise ValueError("give boxes, clicks or strokes, each with one entry for every prompt")
    prompts = []
    for n, box in enumerate(spelt or [""] * counts.pop()):
        lines = [] if strokes is None else [_marks.clicks(line) for line in strokes[n]]
        lines += [] if clicks is None else [[click] for click in _marks.clicks(clicks[n])]
        drawn = [{"label": int(line[0][2] != 0), "points": np.array(line)[:, :2].tolist()} for line in lines if line]
        prompts.append({"box": box, "strokes": drawn})
    picture = opened(image, channels, range)
    args = _inputs.settings(model, smoothness, thorough=thorough)
    args |= {"prompts": prompts, "choice": int(_inputs.between(_inputs.whole(choice, "choice"), "choice", 0, 2))}
    return objects_in(call_on(picture, "objects", args, {}), pixels_of(picture).array.shape[:2])
