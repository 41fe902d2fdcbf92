"""Random outlines, as arrays of points, and their coverage of a canvas."""

import cv2
import numpy as np
from numpy.typing import NDArray

from ..scene import Floats, Random

Points = NDArray[np.float64]

SIDE = 256  # of every synthetic picture
FINE = 2  # shapes are drawn this much larger, and reduced, for exact soft edges


def placed(rng: Random, unit: Points, centre: Points, radius: float, squash: float = 0.5) -> Points:
    """Squashes, turns, scales and moves an outline of about unit radius."""
    turn = rng.uniform(0, 2 * np.pi)
    rotation = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    return np.asarray(unit * [1, rng.uniform(squash, 1)] @ rotation * radius + centre)


def blob(rng: Random, rough: float) -> Points:
    """A circle whose radius wavers, with a spectrum that falls at a random rate."""
    angle, order = np.linspace(0, 2 * np.pi, 160, endpoint=False), np.arange(2, 24)
    size = rough * rng.normal(size=order.size) / (order / 2) ** rng.uniform(0.8, 2)
    radius = np.exp(np.sin(np.outer(angle, order) + rng.uniform(0, 7, order.size)) @ size)
    return np.asarray(np.stack([np.cos(angle), np.sin(angle)], 1) * (radius / radius.max())[:, None])


def polygon(rng: Random) -> Points:
    if rng.random() < 0.5:
        return np.array([[-0.7, -0.7], [0.7, -0.7], [0.7, 0.7], [-0.7, 0.7]])
    corners = int(rng.integers(3, 13))
    angle = (np.arange(corners) + rng.uniform(0, 0.8, corners)) * 2 * np.pi / corners
    return np.asarray(np.stack([np.cos(angle), np.sin(angle)], 1) * rng.uniform(rng.uniform(0.2, 1), 1, (corners, 1)))


def path(rng: Random, start: Points, heading: float, length: float, jagged: float) -> Points:
    """A walk that bends slowly, like a cable, and zigzags by jagged, like a crack."""
    steps = 48
    bend = np.cumsum(np.cumsum(rng.normal(0, rng.uniform(0.002, 0.02), steps)))
    zigzag = np.convolve(rng.normal(0, jagged, steps), [0.6, 0.6], "same")
    angle = heading + bend - bend.mean() + zigzag
    return np.asarray(start + np.cumsum(np.stack([np.cos(angle), np.sin(angle)], 1), 0) * length / steps)


def filled(outline: Points) -> Floats:
    canvas = np.zeros((SIDE * FINE, SIDE * FINE), np.uint8)
    cv2.fillPoly(canvas, [(outline * FINE).round().astype(np.int32)], (255,))
    return reduced(canvas)


def stroked(points: Points, widths: Points) -> Floats:
    canvas = np.zeros((SIDE * FINE, SIDE * FINE), np.uint8)
    fine = (points * FINE).round().astype(int).tolist()
    for a, b, width in zip(fine, fine[1:], widths, strict=False):
        cv2.line(canvas, a, b, (255,), max(1, round(width * FINE)))
    return reduced(canvas)


def reduced(canvas: NDArray[np.uint8]) -> Floats:
    return cv2.resize(canvas, (SIDE, SIDE), interpolation=cv2.INTER_AREA).astype(np.float32) / np.float32(255)
