"""Cuts scenes into the square views that the networks see."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from PIL import Image

from .scene import Bytes, Random, Scene, bounds
from .synthetic import synthesise

Box = tuple[int, int, int, int]

SYNTHETIC, WHOLE = 0.3, 0.1  # the shares of synthetic scenes, and of photos seen whole
MARGIN = 0.15  # round a box; internal/model has the same rule


@dataclass
class Crop:
    """A window on a scene. With target 0 it was not cut round any object."""

    picture: Image.Image
    truth: Bytes
    target: int
    box: tuple[float, float, float, float]  # as shares of the window
    synthetic: bool

    def pixels(self, side: int) -> Bytes:
        return np.array(self.picture.resize((side, side), Image.Resampling.BILINEAR))

    def labels(self, side: int) -> Bytes:
        return np.array(Image.fromarray(self.truth).resize((side, side), Image.Resampling.NEAREST))


def loosened(rng: Random, box: Box, width: int, height: int, synthetic: bool) -> Box:
    """Returns a box as a data set or a hand gives it: exact, close, generous or careless."""
    shares = [0.12, 0.45, 0.25, 0.12, 0.06] if synthetic else [0.24, 0.44, 0.26, 0.06, 0]
    most = rng.choice([0, 0.1, 0.35, 1, 5], p=shares)
    sides = np.array([box[2] - box[0], box[3] - box[1]] * 2)
    slack = rng.uniform(0.3 * most * rng.integers(2), most, 4) * sides + (most > 0) * rng.uniform(0, 3, 4)
    x0, y0, x1, y1 = (np.array(box) + slack * [-1, -1, 1, 1]).round().astype(int).tolist()
    return max(x0, 0), max(y0, 0), min(x1, width), min(y1, height)


def window_round(box: Box, width: int, height: int) -> Box:
    """Adds a margin, which along a thin box's short side is wider than its share."""
    w, h = box[2] - box[0], box[3] - box[1]
    dx, dy = (int(MARGIN * (side + (w + h) / 2) / 2) + 4 for side in (w, h))
    return max(box[0] - dx, 0), max(box[1] - dy, 0), min(box[2] + dx, width), min(box[3] + dy, height)


def cut(scene: Scene, window: Box, box: Box, target: int, synthetic: bool) -> Crop:
    x0, y0, x1, y1 = window
    w, h = x1 - x0, y1 - y0
    shares = ((box[0] - x0) / w, (box[1] - y0) / h, (box[2] - x0) / w, (box[3] - y0) / h)
    return Crop(Image.fromarray(scene.picture[y0:y1, x0:x1]), scene.truth[y0:y1, x0:x1], target, shares, synthetic)


def round_object(rng: Random, scene: Scene, target: int, synthetic: bool) -> Crop:
    height, width = scene.truth.shape
    box = loosened(rng, bounds(scene.truth == target), width, height, synthetic)
    window = window_round(box, width, height)
    if rng.random() < 0.06:  # the picture ends at the box, on some sides or all
        x0, y0, x1, y1 = np.where(rng.random(4) < 0.8, box, window).tolist()
        window = x0, y0, x1, y1
    return cut(scene, window, box, target, synthetic)


def whole(rng: Random, scene: Scene, synthetic: bool) -> Crop:
    """Most of a scene, as it is seen before anything says where the object is."""
    height, width = scene.truth.shape
    dx0, dx1, dy0, dy1 = rng.uniform(0, 0.25 * rng.random(), 4)
    window = int(dx0 * width), int(dy0 * height), int((1 - dx1) * width), int((1 - dy1) * height)
    return cut(scene, window, window, 0, synthetic)


def draw(seed: int, photos: list[Scene], numbers: range) -> Iterator[Crop]:
    """Yields the crops with these numbers. Each depends only on the seed and its number."""
    objects = [(photo, target) for photo in photos for target in photo.targets]
    # A large object has more to teach than one of a dozen pixels, but both are labelled.
    worth = np.array([min(int(np.count_nonzero(photo.truth == target)), 10_000) ** 0.3 for photo, target in objects])
    turns = np.cumsum(worth / worth.sum())
    for number in numbers:
        rng = np.random.default_rng([seed, number])
        kind = rng.random()
        if kind < SYNTHETIC:
            scene = synthesise(rng, photos)
            crop = whole(rng, scene, True) if rng.random() < 0.08 else round_object(rng, scene, rng.choice(scene.targets), True)
        elif kind < SYNTHETIC + WHOLE:
            crop = whole(rng, photos[rng.integers(len(photos))], False)
        else:  # steps of the golden ratio visit every object evenly
            photo, target = objects[np.searchsorted(turns, number * (5**0.5 - 1) / 2 % 1)]
            crop = round_object(rng, photo, target, False)
        if rng.random() < 0.5:
            x0, y0, x1, y1 = crop.box
            mirrored = crop.picture.transpose(Image.Transpose.FLIP_LEFT_RIGHT)
            crop = Crop(mirrored, crop.truth[:, ::-1], crop.target, (1 - x1, y0, 1 - x0, y1), crop.synthetic)
        yield crop
