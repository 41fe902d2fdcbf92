"""Crops of the boxes that photos and the usual synthetic scenes seldom give."""

from collections.abc import Iterator

import numpy as np

from .canvas import Canvas, colour, floats, material, noise, surface
from .crops import Crop, cut, round_object
from .scene import Random, Scene, bounds
from .shapes import SIDE, blob, filled, path, placed, polygon, stroked
from .synthetic import MIDDLE, figure


def lone(rng: Random, photos: list[Scene]) -> Crop:
    """One small thing anywhere on a plain ground, in a box round nearly all the picture."""
    canvas, radius = Canvas(surface(rng, photos)), 6 * 8 ** rng.random()
    unit = blob(rng, rng.uniform(0, 0.3)) if rng.random() < 0.7 else polygon(rng)
    cover = filled(placed(rng, unit, rng.uniform(radius + 12, SIDE - radius - 12, 2), radius))
    canvas.paint(cover, surface(rng, photos), 1)
    x0, y0, x1, y1 = (rng.integers(12, size=4) * rng.integers(2)).tolist()
    return cut(canvas.photographed(rng), (0, 0, SIDE, SIDE), (x0, y0, SIDE - x1, SIDE - y1), 1, True)


def close_up(rng: Random, photos: list[Scene]) -> Crop:
    """An object that the frame cuts off, in a box round all the picture."""
    synthetic = rng.random() < 0.6
    while True:
        scene = figure(rng, photos) if synthetic else photos[rng.integers(len(photos))]
        for target in scene.targets:
            x0, y0, x1, y1 = bounds(scene.truth == target)
            left, top, right, bottom = (rng.uniform(0, 0.3 * rng.random(), 4) * ([x1 - x0, y1 - y0] * 2)).astype(int).tolist()
            window = x0 + left, y0 + top, x1 - right, y1 - bottom
            crop = cut(scene, window, window, target, synthetic)
            if min(crop.truth.shape) > 60 and 0.6 < np.mean(crop.truth == target) < 0.98:
                return crop


def faint_lines(rng: Random, photos: list[Scene]) -> Crop:
    """A net of hairlines on a coarse ground, which runs out of the picture and fades in places."""
    ground = material(rng, floats(colour(rng) * 0.2 + 0.4), 0.02) + rng.uniform(0.005, 0.035) * noise(rng, 170)
    heading, jagged, width = rng.uniform(0, 7), rng.uniform(0.2, 0.8), rng.uniform(1.5, 3.5)
    lines = [path(rng, MIDDLE - 140 * np.array([np.cos(heading), np.sin(heading)]), heading, rng.uniform(220, 360), jagged)]
    for _ in range(rng.integers(5)):
        start = lines[rng.integers(len(lines))][rng.integers(5, 43)]
        lines.append(path(rng, start, rng.uniform(0, 7), rng.uniform(30, 200), jagged))
    cover = np.maximum.reduce([stroked(line, np.full(len(line), width)) for line in lines])
    if np.count_nonzero(cover > 0.5) < 100:  # the walk has missed the picture
        return faint_lines(rng, photos)
    depth = (rng.uniform(0.1, 0.3) * (1 + 0.5 * noise(rng, 50))).clip(0, 0.8) * rng.choice([1, 1, 1, -1])
    canvas = Canvas(floats(ground))
    canvas.paint(cover, floats(ground * (1 - depth)), 1, rng.random())
    return round_object(rng, canvas.photographed(rng, grey=0.25), 1, True)


def camouflaged(rng: Random, _: list[Scene]) -> Crop:
    """A large patch that can hardly be seen, so that only its box says where it is."""
    ground = material(rng, colour(rng), rng.uniform(0.02, 0.12))
    unit = (
        blob(rng, 0.08) if rng.random() < 0.6 else np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]]) * rng.uniform(0.7, 1, (4, 2))
    )
    canvas = Canvas(ground)
    canvas.paint(filled(MIDDLE + unit * rng.uniform(40, 135, 2)), floats(ground * rng.normal(1, 0.07)), 1, rng.uniform(0, 10))
    return round_object(rng, canvas.photographed(rng, grey=0.5), 1, True)


def draw_awkward(seed: int, photos: list[Scene], numbers: range) -> Iterator[Crop]:
    kinds = [lone, close_up, faint_lines] * 2 + [camouflaged]
    for number in numbers:
        yield kinds[number % len(kinds)](np.random.default_rng([seed, number]), photos)
