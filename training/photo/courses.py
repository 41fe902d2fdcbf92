"""The examples of each network, and its validation."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace

import cv2
import numpy as np
import torch
from torch import Tensor, nn

from ..scene import Floats, Kind, Random
from ..synthetic.canvas import blurred, floats
from .network import AGAINST, FOR, PLANES, PRIOR, REGION, SURE
from .prompts import EARLIER, Episode, begin, correct, pick, sharpened
from .train import answer
from .views import View, Views, within

WAITING = 200  # episodes wait among this many for their next mark, so that a batch is varied
VALIDATED, CORRECTIONS = 400, 3


def any_turn(rng: Random) -> int:
    return int(rng.integers(8 if rng.random() < 0.35 else 2))  # most photos have an up and a down


class Marking:
    """A person marks a thing, and goes on correcting the network's answers."""

    def __init__(self, draw: Callable[[Random], View], held: list[View], side: int, size: int) -> None:
        self.draw, self.side, self.size = draw, side, size
        self.waiting: list[Episode] = []
        rng = np.random.default_rng(0)
        self.held = [begin(rng, view, side, 0.5) for view in held[:VALIDATED]]

    def batch(self, rng: Random) -> list[Episode]:
        waiting = self.waiting
        episodes = [waiting.pop(rng.integers(len(waiting))) for _ in range(min(len(waiting) * self.size // WAITING, self.size))]
        return episodes + [
            begin(rng, self.draw(rng), self.side, 0.75).turn(any_turn(rng)) for _ in range(self.size - len(episodes))
        ]

    def answered(self, rng: Random, episodes: list[Episode], odds: Tensor) -> None:
        for episode, plane in zip(episodes, odds[:, 0].numpy(), strict=True):
            go_on = 0.68 if episode.count else 0.25 if episode.marks[REGION].any() else 0.6
            if rng.random() < go_on and correct(rng, episode, plane):
                self.waiting.append(episode)

    def validate(self, network: nn.Module) -> list[float]:
        """The IoU from a box, from other first marks, and after some corrections of either."""
        rng, first, last = np.random.default_rng(0), [], []
        for at in range(0, len(self.held), self.size):
            episodes = [replace(e, marks=e.marks.copy()) for e in self.held[at : at + self.size]]
            odds, overlaps = answer(network, episodes)
            first.append(overlaps)
            for _ in range(CORRECTIONS):
                for episode, plane in zip(episodes, odds[:, 0].numpy(), strict=True):
                    correct(rng, episode, plane)
                odds, overlaps = answer(network, episodes)
            last.append(overlaps)
        boxed, firsts = torch.tensor([e.marks[REGION].any() for e in self.held]), torch.cat(first)
        return [float(figures.mean()) for figures in (firsts[boxed], firsts[~boxed], torch.cat(last))]


def spoilt(rng: Random, truth: Floats) -> Floats:
    """The log-odds of a mask that is right, or off by a few cells: hard as from a file, or soft as from a network."""
    side, off = len(truth), int(rng.choice([0, 1, 2, 4], p=[0.25, 0.35, 0.27, 0.13]))
    waves = [cv2.resize(rng.standard_normal((cells, cells), np.float32), (side, side)) for cells in rng.integers(4, 20, 2)]
    y, x = floats(np.mgrid[:side, :side])
    moved = cv2.remap(truth, x + off * waves[0], y + off * waves[1], cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    soft = blurred(floats(moved), off * rng.uniform(0, 0.8)) - 0.5 - rng.normal(0, 0.04 * off)
    return floats(SURE * np.sign(soft) if rng.random() < 0.6 else blurred(soft, rng.uniform(1, 2.5)) * rng.uniform(10, 18))


class Sharpening:
    """The outline of an answer of the small network, or of a spoilt mask, is seen more closely."""

    def __init__(self, views: Views, held: Views, small: nn.Module, side: int, size: int) -> None:
        self.views, self.small, self.side, self.size = views, deepcopy(small).eval(), side, size
        rng = np.random.default_rng(0)
        self.held = [self.batch(rng, held) for _ in range(VALIDATED // size)]

    def sharp_view(self, rng: Random, views: Views) -> View:
        """A view round a thing with a sharp outline, in a scene that has no other."""
        while True:
            view = views.draw(rng)
            if view.thing and min(np.subtract(view.window[2:], view.window[:2])) > self.side / 2:
                thing = sharpened(view, view.thing)
                if view.synthetic or thing.kind != Kind.OBJECT:
                    return replace(view, thing=thing, scene=replace(view.scene, things=[thing]))

    def batch(self, rng: Random, views: Views | None = None) -> list[Episode]:
        drawn = [self.sharp_view(rng, views or self.views) for _ in range(self.size // 2)]
        wide = [begin(rng, view, 64, 0.9) for view in drawn]
        odds = answer(self.small, wide)[0][:, 0].numpy()
        return [self.closer(rng, *seen) for seen in zip(drawn, wide, odds, strict=True) for _ in range(2)]

    def closer(self, rng: Random, view: View, wide: Episode, odds: Floats) -> Episode:
        """Looks at a part of a view, round a point of the outline."""
        assert view.thing
        share, size = self.side / 64 / rng.uniform(2, 4), np.subtract(view.window[2:], view.window[:2])
        at = np.array(pick(rng, floats(np.abs(blurred(wide.truth, 1) - 0.5) < 0.4) + np.float32(1e-4))) / 64
        corner = view.window[:2] + (at - share * rng.uniform(0.2, 0.8, 2)).clip(0, 1 - share) * size
        part = replace(view, window=within(np.concatenate([corner, corner + share * size]), view.scene))
        truth, marks = part.cover(view.thing, self.side), np.zeros((PLANES, self.side, self.side), np.float32)
        placing = part.placing(view.window[:2], self.side)
        placing = np.column_stack([placing[:, :2] * size / 64, placing[:, 2] + np.diag(placing) * (size / 64 - 1) / 2])
        # An answer that took another thing altogether is not for this network to mend.
        taken = ((odds > 0) & (wide.truth < 0.5)).sum() > wide.truth.sum() + 40 or np.abs(
            wide.truth - view.cover(view.thing, 64)
        ).mean() > 0.2
        if rng.random() < 0.35 or taken:
            marks[PRIOR] = spoilt(rng, truth)
        else:
            marks[PRIOR] = cv2.warpAffine(odds, placing, truth.shape, borderMode=cv2.BORDER_REPLICATE)
        marks[PRIOR] = (marks[PRIOR] / SURE).clip(-1, 1)
        episode = Episode(part.pixels(self.side).transpose(2, 0, 1), None, truth, np.ones_like(truth), marks)
        prior = marks[PRIOR].copy()
        for _ in range(rng.choice([0, 1, 2], p=[0.65, 0.25, 0.1])):
            correct(rng, episode, prior)
        marks[PRIOR], marks[FOR : AGAINST + 1] = prior, marks[FOR : AGAINST + 1] >= EARLIER
        return episode.turn(int(rng.integers(8)))

    def answered(self, rng: Random, episodes: list[Episode], odds: Tensor) -> None:
        """Each example is seen once."""

    def validate(self, network: nn.Module) -> list[float]:
        return [float(torch.cat([answer(network, episodes)[1] for episodes in self.held]).mean())]
