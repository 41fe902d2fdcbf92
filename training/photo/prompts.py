"""Simulates a person: boxes, lassos, strokes, and clicks where the network is wrong."""

from dataclasses import dataclass
from typing import TypeVar

import cv2
import numpy as np
from numpy.typing import NDArray
from torch import Tensor

from ..layers import turned
from ..scene import IGNORE, Bytes, Floats, Kind, Mask, Random, Thing
from ..synthetic.canvas import blurred, floats
from .network import AGAINST, FOR, OTHERS, PLANES, PRIOR, REGION, SURE
from .views import View, worth

T = TypeVar("T", bound=np.generic)

MOST_MARKS = 16
EARLIER = 0.5  # the value of the marks that the prior has heard already
HINT = 0.5  # that of the disc which, in place of a prior, says how large the thing is
SHARPENED = 0.35  # the share of the photos' objects that get SAM's outline
HINTED = {Kind.OBJECT: 0.15, Kind.SHARPENED: 0.15, Kind.FOUND: 0.5, Kind.PART: 0.9}


@dataclass
class Episode:
    """One thing in one view, with the marks made so far."""

    picture: Bytes  # [3, side, side]
    tokens: Tensor | None
    truth: Floats  # the thing's share of each cell
    known: Floats  # 0 where the annotators said nothing
    marks: Floats
    count: int = 0

    def turn(self, turn: int) -> "Episode":
        """Applies one of the square's symmetries."""

        def of(planes: NDArray[T]) -> NDArray[T]:
            planes = planes[..., :: -1 if turn & 2 else 1, :: -1 if turn & 1 else 1]
            return np.ascontiguousarray(planes.swapaxes(-1, -2) if turn & 4 else planes)

        tokens = None if self.tokens is None else turned(self.tokens, turn)
        return Episode(of(self.picture), tokens, of(self.truth), of(self.known), of(self.marks))


def depth_in(mask: Mask) -> Floats:
    framed = cv2.copyMakeBorder(mask.view(np.uint8), 1, 1, 1, 1, cv2.BORDER_CONSTANT, value=[0])
    return floats(cv2.distanceTransform(framed, cv2.DIST_L2, 3)[1:-1, 1:-1])


def box_plane(box: NDArray[np.floating], side: int) -> Floats:
    """The share of each cell that a box, in cells, covers."""
    edges = np.arange(side, dtype=np.float32)
    across, down = ((np.minimum(box[i + 2], edges + 1) - np.maximum(box[i], edges)).clip(0, 1) for i in (0, 1))
    return np.outer(down, across)


def lasso(rng: Random, mask: Mask, slack: float) -> Floats:
    """A turned box, a hull, or a line drawn by hand, about so many cells from a mask."""
    kind, points, inner = rng.random(), cv2.findNonZero(mask.view(np.uint8)), mask.astype(np.uint8)
    if kind < 0.75:
        corners = cv2.boxPoints(cv2.minAreaRect(points)).round().astype(np.int32) if kind < 0.3 else cv2.convexHull(points)
        cv2.fillConvexPoly(inner, corners, (1,))
    away = cv2.distanceTransform(1 - inner, cv2.DIST_L2, 3)
    waver = cv2.resize(rng.uniform(0.4, 1.6, (5, 5)), mask.shape) if kind > 0.6 else 1
    return floats((slack * waver + 1 - away).clip(0, 1))


def pick(rng: Random, weights: Floats) -> tuple[int, int]:
    total = np.cumsum(weights.ravel(), dtype=np.float64)
    y, x = divmod(int(np.searchsorted(total, rng.uniform(1e-9, 1) * total[-1])), len(weights))
    return x, y


def brush(rng: Random) -> float:
    """A radius, as a share of the window's side: the same brush is wide on a small object."""
    return float(rng.lognormal(np.log(0.02), 0.7))


def click(rng: Random, plane: Floats, depth: Floats, deepest: bool) -> tuple[int, int]:
    """Marks a small disc that stays within a region, given the depth inside it."""
    if (most := depth.max()) == 0:
        return 0, 0
    x, y = pick(rng, floats(depth >= 0.9 * most) if deepest else depth)
    cv2.circle(plane, (x, y), int(min(brush(rng) * len(plane), max(depth[y, x] - 1, 0))), (1,), -1)
    return x, y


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


def choose(rng: Random, view: View) -> Thing:
    """Usually the view's own thing, and else another whose middle is in sight."""
    if view.thing and rng.random() < (0.5 if view.thing.kind == Kind.PART else 0.85):
        return view.thing
    x0, y0, x1, y1 = view.window
    kinds = (Kind.OBJECT,) if rng.random() < 0.6 else (Kind.OBJECT, Kind.FOUND, Kind.PART)
    near = [
        thing
        for thing in view.scene.things
        if thing.kind in kinds
        and 2 * x0 < thing.box[0] + thing.box[2] < 2 * x1
        and 2 * y0 < thing.box[1] + thing.box[3] < 2 * y1
        and 500 * thing.area > (x1 - x0) * (y1 - y0)
    ]
    turns = np.cumsum([worth(thing) for thing in near])
    return near[np.searchsorted(turns, rng.random() * turns[-1])] if near else view.thing or view.scene.things[0]


def sharpened(view: View, thing: Thing) -> Thing:
    return next((t for t in view.scene.things if t.kind == Kind.SHARPENED and t.label == thing.label), thing)


def neighbours(rng: Random, labels: Bytes, own: int, truth: Floats) -> Floats:
    """The masks of some other objects, as a cut gives them: a little off, and now and then over the thing itself."""
    chosen = rng.random(256) < rng.uniform(0.4, 1.2)
    chosen[[0, own, IGNORE]] = False
    plane, side = floats(chosen[labels]), len(labels)
    if plane.any() and rng.random() < 0.35:
        reach = blurred(plane, side * rng.uniform(0.03, 0.12)) > rng.uniform(0.05, 0.4)
        plane = np.maximum(plane, truth * reach)
    return floats(
        blurred(np.roll(plane, rng.normal(0, side / 70, 2).round().astype(int), (0, 1)), side / 60) > rng.uniform(0.3, 0.7)
    )


def begin(rng: Random, view: View, side: int, boxed: float) -> Episode:
    """Makes the first marks: a box or a lasso, in that share of the views round their thing, else clicks or strokes."""
    thing, labels, marks = choose(rng, view), view.labels(side), np.zeros((PLANES, side, side), np.float32)
    truth = view.cover(sharpened(view, thing) if rng.random() < SHARPENED else thing, side)
    known = floats((labels != IGNORE) | (truth > 0) | (thing.kind != Kind.OBJECT))
    tokens = None if view.tokens is None else view.tokens.T.unflatten(1, (side // 8, side // 8))
    episode, mask = Episode(view.pixels(side).transpose(2, 0, 1), tokens, truth, known, marks), truth > min(0.5, truth.max() / 2)
    if thing.label and rng.random() < 0.35:
        marks[OTHERS] = neighbours(rng, labels, thing.label, truth)
    # A box or a stroke means a whole thing. A generous box round what SAM found may hold more than that.
    spread = np.prod(np.subtract(view.box[2:], view.box[:2])) / np.prod(np.subtract(thing.box[2:], thing.box[:2]))
    whole = view.synthetic or thing.kind != Kind.PART
    if whole and thing is view.thing and mask.any() and rng.random() < boxed and (thing.kind != Kind.FOUND or spread < 1.4):
        box, tight = view.on_grid(view.box, side), view.on_grid(thing.box, side)
        if rng.random() < 0.13:
            marks[REGION] = lasso(rng, mask, min(np.abs(box - tight).mean(), side / 5) * rng.uniform(0.6, 1.4))
        else:  # so that a view with tokens is not known by its box
            marks[REGION] = box_plane(
                box + (tight - box) * rng.uniform(-0.4, 0.5, 4) * rng.integers(2) if tokens is not None else box, side
            )
        return episode

    inside = depth_in(mask)
    if whole and rng.random() < (0.22 if view.thing else 0.4):
        outside = depth_in(~mask & (known > 0.5))
        for _ in range(rng.integers(1, 3)):
            stroke(rng, marks[FOR], inside)
        for _ in range(rng.integers(5)):
            stroke(rng, marks[AGAINST], outside)
        if marks[AGAINST].any() and rng.random() < 0.2:  # the ground is a label too
            episode.truth, marks[[FOR, AGAINST]], marks[OTHERS] = 1 - truth, marks[[AGAINST, FOR]], 0
        return episode
    x, y = click(rng, marks[FOR], inside, rng.random() < 0.65)
    if rng.random() < HINTED[thing.kind]:
        cv2.circle(marks[PRIOR], (x, y), round(np.sqrt(truth.sum() * rng.lognormal(0, 0.35) / np.pi)), (HINT,), -1)
    return episode


def correct(rng: Random, episode: Episode, odds: Floats) -> bool:
    """Takes an answer for the prior, and marks its deepest mistake. It returns False if a person would stop instead."""
    marks, answer, side = episode.marks, odds > 0, len(odds)
    missed, extra = depth_in((episode.truth > 0.5) & ~answer), depth_in((episode.truth < 0.5) & answer & (episode.known > 0.5))
    plane, depth = (FOR, missed) if missed.max() > extra.max() else (AGAINST, extra)
    episode.count += 1
    if depth.max() < (0.9 if side < 100 else 1.3) or episode.count > MOST_MARKS:
        return False
    if rng.random() < 0.12:  # all marks at once, as from a file
        marks[PRIOR], marks[FOR : AGAINST + 1] = 0, marks[FOR : AGAINST + 1] > 0
    else:  # a prior from a wider window is blurred
        marks[PRIOR] = (blurred(odds, side / 64 * rng.uniform(0, 1.3) * (rng.random() < 0.15)) / SURE).clip(-1, 1)
        np.minimum(marks[FOR : AGAINST + 1], EARLIER, out=marks[FOR : AGAINST + 1])
    if rng.random() < 0.08:
        stroke(rng, marks[plane], depth)
    else:
        click(rng, marks[plane], depth, rng.random() < 0.8)
    return True
