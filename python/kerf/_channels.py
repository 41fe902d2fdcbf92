"""Chooses what is seen of a picture that holds more than three channels of 8 bits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ._child import Array

Channels = int | Sequence[int] | Literal["rgba"] | None


@dataclass(frozen=True)
class View:
    channels: tuple[int, ...] | None = None
    alpha: bool = False
    ranges: list[dict[str, float]] | None = None


def view(channels: Channels, ranges: ArrayLike | None) -> View:
    chosen, spans = None, None
    if channels is not None and not (isinstance(channels, str) and channels == "rgba"):
        numbers = np.atleast_1d(channels)
        if numbers.dtype.kind not in "iu" or numbers.ndim != 1 or not 1 <= len(numbers) <= 3 or numbers.min() < 0:
            raise ValueError(f'channels must be one to three indices from 0, or "rgba", not {channels!r}')
        chosen = tuple(numbers.tolist())
    if ranges is not None:
        ends = np.atleast_2d(np.asarray(ranges, np.float64))
        if ends.shape[1:] != (2,) or not np.isfinite(ends).all() or (ends[:, 0] == ends[:, 1]).any():
            raise ValueError(f"range must be two different numbers, (black, white), or such a pair for each channel: {ranges!r}")
        spans = [{"black": black, "white": white} for black, white in ends.tolist()]
    return View(chosen, channels is not None and chosen is None, spans)


def choose(array: Array, wanted: View, name: str) -> Array:
    """Returns the channels that are seen, of an array that has them last."""
    count = array.shape[2]
    if wanted.channels is not None:
        if max(wanted.channels) >= count:
            raise ValueError(f"{name} has no channel {max(wanted.channels)}: its {count} count from 0, along the last axis")
        return array[:, :, list(wanted.channels)]
    if count in (1, 3) or (count == 4 and (wanted.alpha or _is_plainly_rgba(array))):
        return array
    hint = 'choose up to three, as in channels=(0, 1, 2), or say channels="rgba" if the fourth is opacity'
    if count > 4 and array.shape[0] <= 4:
        hint = "move the channels to the last axis"
    raise ValueError(f"{name} has the shape {array.shape}, with {count} channels: {hint}")


def _is_plainly_rgba(array: Array) -> bool:
    """Whether most pixels have the highest value in the fourth channel, as no measurement has. A blank surround is left out."""
    fourth = array[:, :, 3]
    full = np.iinfo(array.dtype).max if array.dtype.kind == "u" else 1 if fourth.max() <= 1 else 255
    under = array[fourth == 0]
    return bool(2 * np.count_nonzero(fourth == full) > fourth.size - len(under) * (under == under[:1]).all())
