"""Cut-outs with soft edges."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _child, _inputs
from ._picture import Image, call_on, opened


def cutout(
    image: Image,
    mask: ArrayLike | None = None,
    *,
    trimap: ArrayLike | None = None,
    soft: ArrayLike | None = None,
    background: tuple[int, int, int] | None = None,
    crop: bool = False,
) -> NDArray[np.uint8]:
    """Returns the object as 8-bit RGBA, with a soft edge that holds nothing of the old background.

    Args:
        image: As for `segment`.
        mask: Labels, as `segment` gives them. All but the background is the object.
        trimap: In place of a mask: 0 is background, 255 is the object, and greys are unknown.
        soft: With a mask, true where there is hair or glass, so that the picture alone decides there.
        background: A colour to put the object on. The result is then RGB.
        crop: Keeps only the box around the object.
    """
    if trimap is not None and mask is None and soft is None:
        arrays = {"trimap": _inputs.plane(trimap, "trimap")}
    elif trimap is None and mask is not None:
        given = _inputs.numeric(mask, "mask")
        deep = given.dtype.kind in "ui" and given.size > 0 and given.max() > 255
        arrays = {"mask": _inputs.labels(given > 0 if deep else given, "mask")}
        if soft is not None:
            arrays["soft"] = _inputs.plane(_inputs.numeric(soft, "soft") != 0, "soft") * np.uint8(255)
    else:
        raise ValueError("a cut-out needs either a mask, which may come with soft, or a trimap")
    colour = None
    if background is not None:
        if np.shape(background) != (3,):
            raise ValueError(f"background must be (red, green, blue), not {background!r}")
        colour = _inputs.plane([background], "background")[0].tolist()

    reply = call_on(opened(image), "cutout", {"background": colour}, arrays)
    x0, y0, x1, y1 = reply.result
    if x0 == x1:
        if crop:
            raise ValueError("there is no object to crop to")
        _child.warn("there is no object, so the cut-out is empty")
    out = reply.arrays["image"][:, :, : 4 if colour is None else 3]
    return out[y0:y1, x0:x1].copy() if crop else np.ascontiguousarray(out)
