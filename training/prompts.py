"""Simulates a person: boxes, strokes, and clicks where the network is wrong."""

from dataclasses import dataclass

import cv2
import numpy as np

from .cache import Shard
from .scene import IGNORE, Bytes, Floats, Mask, Random, bounds, objects_in

BOX, FOR, AGAINST = 0, 1, 2  # the planes of marks
MOST_MARKS = 16


@dataclass
class Episode:
    """One object of one crop, with the marks made so far."""

    shard: Shard
    row: int
    truth: Floats  # the object's share of each pixel
    known: Floats  # 0 where the annotators said nothing
    marks: Floats
    count: int = 0


def halved(mask: Mask) -> Floats:
    side = len(mask) // 2
    return np.asarray(cv2.resize(mask.astype(np.float32), (side, side), interpolation=cv2.INTER_AREA), np.float32)


def depth_in(mask: Mask) -> Floats:
    depth = cv2.distanceTransform(np.pad(mask, 1).view(np.uint8), cv2.DIST_L2, 3)
    return np.asarray(depth[1:-1, 1:-1], np.float32)


def box_plane(box: Floats, side: int) -> Floats:
    """The share of each pixel that a box, in pixels, covers."""
    edges = np.arange(side, dtype=np.float32)
    across, down = ((np.minimum(box[i + 2], edges + 1) - np.maximum(box[i], edges)).clip(0, 1) for i in (0, 1))
    return np.outer(down, across)


def pick(rng: Random, weights: Floats) -> tuple[int, int]:
    total = np.cumsum(weights.ravel(), dtype=np.float64)
    y, x = divmod(int(np.searchsorted(total, rng.uniform(1e-9, 1) * total[-1])), len(weights))
    return x, y


def brush(rng: Random) -> float:
    """A radius, as a share of the crop's side: the same brush is wide on a small object."""
    return float(rng.lognormal(np.log(0.02), 0.7))


def click(rng: Random, plane: Floats, depth: Floats, deepest: bool) -> None:
    """Marks a small disc that stays within a region, given the depth inside it."""
    if depth.max() > 0:
        x, y = pick(rng, (depth >= 0.9 * depth.max()).astype(np.float32) if deepest else depth)
        radius = brush(rng) * len(plane)
        cv2.circle(plane, (x, y), int(min(radius, max(depth[y, x] - 1, 0))), (1,), -1)


def stroke(rng: Random, plane: Floats, depth: Floats) -> None:
    """Marks a line that wanders within a region."""
    if depth.max() == 0:
        return
    (x, y), heading, side = pick(rng, depth), rng.uniform(0, 7), len(plane)
    keep, step, width = min(depth[y, x], rng.uniform(1, side / 25)), side / 20, 1 + int(brush(rng) * side * 0.8)
    line = np.zeros_like(plane)
    cv2.circle(line, (x, y), 0, (1,), -1)
    for turn in rng.normal(0, 0.25, rng.integers(4, 30)):
        u, v = round(x + step * np.cos(heading + turn)), round(y + step * np.sin(heading + turn))
        if 0 <= u < side and 0 <= v < side and depth[v, u] >= keep:
            cv2.line(line, (x, y), (u, v), (1,), width)
            x, y, heading = u, v, heading + turn
        else:
            heading += 3 * turn + 0.6
    plane[(line > 0) & (depth > 0)] = 1


def choose_object(rng: Random, labels: Bytes, target: int) -> int:
    """Usually the crop's own object, and else another, by the root of its area."""
    if target and rng.random() < 0.85:
        return target
    areas = np.bincount(labels.ravel(), minlength=256)
    others = objects_in(labels, labels.size // 400)
    if not others:
        return target or int(areas[1:IGNORE].argmax()) + 1
    return int(rng.choice(others, p=np.sqrt(areas[others]) / np.sqrt(areas[others]).sum()))


def begin(rng: Random, shard: Shard, row: int, boxed: float) -> Episode:
    """Makes the first marks: a box, in that share of the crops cut round their object, else clicks or strokes."""
    labels, own = shard["truth"][row].numpy(), int(shard["target"][row])
    side, target = len(labels) // 2, choose_object(rng, labels, own)
    mask = labels == target
    marks = np.zeros((3, side, side), np.float32)
    episode = Episode(shard, row, halved(mask), halved(labels != IGNORE), marks)
    if target == own and mask.any() and rng.random() < boxed:
        box = shard["box"][row].numpy() * side
        if rng.random() < 0.5:  # so that a crop is not known by its box
            box = box + (np.array(bounds(mask), np.float32) / 2 - box) * rng.uniform(-0.4, 0.5, 4)
        marks[BOX] = box_plane(box, side)
        return episode

    inside, outside = depth_in(episode.truth > 0.5), depth_in((episode.truth < 0.5) & (episode.known > 0.5))
    near = (outside * np.exp(-depth_in(episode.truth < 0.5) / rng.uniform(2, side / 6))).astype(np.float32)
    kind = rng.random()
    if kind < 0.3:
        for _ in range(rng.integers(1, 3)):
            stroke(rng, marks[FOR], inside)
        for _ in range(rng.integers(5)):
            stroke(rng, marks[AGAINST], outside)
        if marks[AGAINST].any() and rng.random() < 0.2:  # the ground is a label too
            episode.truth, episode.marks = 1 - episode.truth, marks[[BOX, AGAINST, FOR]]
        return episode
    click(rng, marks[FOR], inside, rng.random() < 0.6)
    for _ in range(rng.integers(1, 9) if kind > 0.85 else 0):
        plane, depth = (FOR, inside) if rng.random() < 0.5 else (AGAINST, near)
        click(rng, marks[plane], depth, False)
    return episode


def correct(rng: Random, episode: Episode, answer: Mask) -> bool:
    """Marks the deepest mistake. It returns False if a person would stop instead."""
    known = episode.known > 0.5
    missed, extra = depth_in((episode.truth > 0.5) & ~answer), depth_in((episode.truth < 0.5) & answer & known)
    plane, depth = (FOR, missed) if missed.max() > extra.max() else (AGAINST, extra)
    episode.count += 1
    if depth.max() < 1.3 or episode.count > MOST_MARKS:
        return False
    if rng.random() < 0.1:
        stroke(rng, episode.marks[plane], depth)
    else:
        click(rng, episode.marks[plane], depth, rng.random() < 0.75)
    return True
