"""A textured shape that moves, bends and changes its look from frame to frame."""

from dataclasses import dataclass, field

import cv2
import numpy as np

from ..scene import Bytes, Floats, Random
from ..synthetic.canvas import floats
from ..synthetic.shapes import SIDE

TIMES = 64  # the length of a clip's timeline, of which a few frames are drawn


def wander(rng: Random, shape: tuple[int, ...], size: float, period: float) -> Floats:
    """A smooth random course for each of some numbers, which stays within about size and turns in about so many frames."""
    keep = np.exp(-1 / max(period, 0.05))
    course = rng.standard_normal((TIMES + 64, *shape))
    for _ in range(2):
        for time in range(1, len(course)):
            course[time] += keep * course[time - 1]
    return floats(course[64:] * size / np.sqrt((1 + keep**2) / (1 - keep**2) ** 3))


def still(value: float, *shape: int) -> Floats:
    return np.full((TIMES, *shape), value, np.float32)


@dataclass
class Layer:
    """All but the first four fields have a row for each time."""

    textures: list[Floats]  # it fades from one to the next, round and round
    cover: Floats | None  # None fills the frame
    label: int
    reach: float  # the most that its cover spans from the middle of its texture
    centre: Floats
    scale: Floats
    angle: Floats = field(default_factory=lambda: still(0))
    bend: Floats = field(default_factory=lambda: still(0, 2, 2, 2))  # a coarse grid of shifts, in pixels of the frame
    slide: Floats = field(default_factory=lambda: still(0, 2))  # of the texture within the cover, as when a body turns
    gain: Floats = field(default_factory=lambda: still(1, 3))
    fade: Floats = field(default_factory=lambda: still(0))
    opacity: Floats = field(default_factory=lambda: still(1))
    blur: float = 0  # the share of a frame's motion that the shutter is open for

    def draw(self, rgb: Floats, truth: Bytes, time: int) -> None:
        scale, (cx, cy) = self.scale[time], self.centre[time]
        if self.opacity[time] <= 0 or scale.min() < 0.01:
            return
        reach = 4 * SIDE if self.cover is None else self.reach * scale.max() + np.abs(self.bend[time]).max() + 4
        x0, x1, y0, y1 = np.clip([cx - reach, cx + reach, cy - reach, cy + reach], 0, SIDE).astype(int).tolist()
        if x1 <= x0 or y1 <= y0:
            return
        cos, sin = np.cos(self.angle[time]), np.sin(self.angle[time])
        turn = floats([[cos, sin], [-sin, cos]]) / scale[:, None]
        size = SIDE if self.cover is None else int(2 * reach) + 2
        left, top = (0, 0) if self.cover is None else (max(x0 - int(cx - reach), 0), max(y0 - int(cy - reach), 0))
        bend = floats(cv2.resize(self.bend[time], (size, size), interpolation=cv2.INTER_CUBIC))[top:, left:]
        x1, y1 = min(x1, x0 + bend.shape[1]), min(y1, y0 + bend.shape[0])
        x = bend[: y1 - y0, : x1 - x0, 0] + floats(np.arange(x0, x1) - cx)
        y = bend[: y1 - y0, : x1 - x0, 1] + floats(np.arange(y0, y1) - cy)[:, None]
        u, v = floats(turn[0, 0] * x + turn[0, 1] * y), floats(turn[1, 0] * x + turn[1, 1] * y)

        def read(image: Floats, shift: Floats, border: int) -> Floats:
            middle = floats(image.shape[1::-1]) / 2 + shift
            return floats(cv2.remap(image, u + middle[0], v + middle[1], cv2.INTER_LINEAR, borderMode=border))

        whole, share = divmod(abs(float(self.fade[time])), 1)
        paint = read(self.textures[int(whole) % len(self.textures)], self.slide[time], cv2.BORDER_REFLECT)
        if share > 0.01:
            then = read(self.textures[int(whole + 1) % len(self.textures)], self.slide[time], cv2.BORDER_REFLECT)
            paint = floats(cv2.addWeighted(paint, 1 - share, then, share, 0))
        paint = floats(cv2.transform(paint, np.diag(self.gain[time])))
        if self.cover is None:
            rgb[y0:y1, x0:x1] = paint
            return
        cover = read(self.cover, floats([0, 0]), cv2.BORDER_CONSTANT)
        if self.opacity[time] >= 1:  # a shadow hides nothing
            truth[y0:y1, x0:x1][cover > 0.5] = self.label
        smear = (1 + np.abs(self.centre[time] - self.centre[time - 1]).clip(0, 12) * self.blur).astype(int).tolist()
        paint, cover = floats(cv2.blur(paint, smear)), floats(cv2.blur(cover, smear)) * self.opacity[time]
        rgb[y0:y1, x0:x1] = cv2.blendLinear(paint, rgb[y0:y1, x0:x1], cover, 1 - cover)
