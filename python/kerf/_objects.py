"""Objects that each have a mask of their own."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ._child import Reply


@dataclass(frozen=True, eq=False)
class Object:
    """One object of a picture. It keeps only the pixels in its box, so a picture may have thousands."""

    box: tuple[int, int, int, int]
    """The bounds of its mask: x0, y0, x1, y1, half-open."""
    doubt: float
    """From 0 to 1."""
    label: str
    """The name of its class, if a classifier found it."""
    warnings: tuple[str, ...]
    crop: NDArray[np.bool_] = field(repr=False)
    """The part of the mask within the box."""
    _shape: tuple[int, ...] = field(repr=False)

    @property
    def mask(self) -> NDArray[np.bool_]:
        """A new array of the picture's size."""
        x0, y0, x1, y1 = self.box
        mask = np.zeros(self._shape, np.bool_)
        mask[y0:y1, x0:x1] = self.crop
        return mask


def objects_in(reply: Reply, shape: tuple[int, ...]) -> list[Object]:
    objects, pixels = [], reply.arrays["masks"] > 0
    for each in reply.result:
        x0, y0, x1, y1 = each["box"]
        crop, pixels = np.split(pixels, [(x1 - x0) * (y1 - y0)])
        objects.append(
            Object(
                (x0, y0, x1, y1),
                each["doubt"],
                each["label"],
                tuple(each["warnings"] or ()),
                crop.reshape(y1 - y0, x1 - x0),
                shape,
            )
        )
    return objects
