"""Surfaces, and a canvas that keeps the truth of what is painted on it."""

import cv2
import numpy as np
from numpy.typing import ArrayLike

from ..scene import Floats, Random, Scene, objects_in
from .shapes import SIDE


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, np.float32)


def blurred(values: Floats, sigma: float) -> Floats:
    return floats(cv2.GaussianBlur(values, (0, 0), sigma)) if sigma > 0.3 else values


def noise(rng: Random, cells: int, cells_down: int = 0) -> Floats:
    """Smooth noise of about unit deviation, with so many cells across the canvas."""
    grid = rng.standard_normal((cells_down or cells, cells), np.float32)
    return floats(cv2.resize(grid, (SIDE, SIDE), interpolation=cv2.INTER_CUBIC))[..., None]


def fractal(rng: Random) -> Floats:
    slope = rng.uniform(-0.5, 0.6)
    weights = {cells: float(cells**slope) for cells in (4, 11, 30, 80, 200)}
    total = sum(weight * noise(rng, cells) for cells, weight in weights.items())
    return floats(np.asarray(total) / np.linalg.norm(list(weights.values())))


def colour(rng: Random) -> Floats:
    """Dull colours are commoner than bright ones, as in photos."""
    grey, vivid = rng.uniform(0.05, 0.95), rng.random() ** 0.7
    return floats(grey * (1 - vivid) + rng.random(3) * vivid)


def material(rng: Random, base: Floats, grain: float) -> Floats:
    """A surface of one colour, mottled or brushed, and unevenly lit."""
    pattern = fractal(rng) if rng.random() < 0.75 else noise(rng, *rng.permutation([4, int(rng.integers(20, 150))]))
    tint = floats(1 + rng.normal(0, 0.2, 3))
    return floats((base + grain * pattern * tint) * (1 + rng.uniform(0, 0.1) * noise(rng, 3)))


def patch(rng: Random, photos: list[Scene], zoom: float) -> Floats:
    """A part of a photo: at most 1/zoom of its side."""
    picture = photos[rng.integers(len(photos))].picture
    side = max(8, int(min(picture.shape[:2]) / zoom * rng.uniform(0.5, 1)))
    y, x = (rng.integers(size - side + 1) for size in picture.shape[:2])
    return floats(cv2.resize(picture[y : y + side, x : x + side], (SIDE, SIDE))) / np.float32(255)


def surface(rng: Random, photos: list[Scene]) -> Floats:
    if rng.random() < 0.3:
        return patch(rng, photos, 5)
    return material(rng, colour(rng), 0.12 * rng.random() ** 2)


class Canvas:
    """RGB from 0 to 1, with the label of what lies on top at each pixel."""

    def __init__(self, ground: Floats) -> None:
        self.rgb = ground.copy()
        self.truth = np.zeros((SIDE, SIDE), np.uint8)

    def paint(self, cover: Floats, paint: Floats, label: int | None = None, soft: float = 0) -> None:
        """Paints where cover says. With no label, the truth stays as it is."""
        self.rgb += blurred(cover, soft)[..., None] * (paint - self.rgb)
        if label is not None:
            self.truth[cover > 0.5] = label

    def shadow(self, rng: Random, cover: Floats, darkest: float) -> None:
        moved = np.roll(cover, tuple(rng.integers(-10, 11, 2)), (0, 1))
        self.rgb *= 1 - rng.uniform(0, darkest) * blurred(moved, rng.uniform(1, 6))[..., None]

    def photographed(self, rng: Random, targets: list[int] | None = None, grey: float = 0.1) -> Scene:
        """Adds what a camera does: blur, noise and compression."""
        rgb = blurred(self.rgb, rng.uniform(0, 1))
        rgb = floats(rgb + 0.03 * rng.random() ** 3 * rng.standard_normal((SIDE, SIDE, 1), np.float32))
        if rng.random() < grey:
            rgb = np.repeat(rgb[..., 1:2], 3, 2)
        picture = (rgb.clip(0, 1) * 255).astype(np.uint8)
        if rng.random() < 0.6:
            _, packed = cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(55, 96))])
            picture = np.asarray(cv2.imdecode(packed, cv2.IMREAD_COLOR), np.uint8)
        visible = objects_in(self.truth)
        return Scene(picture, self.truth, [label for label in targets or visible if label in visible])
