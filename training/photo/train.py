"""The training loop, which resumes from its last checkpoint and keeps the weights that validate best."""

import math
import pickle
import time
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from ..layers import HALVES, WARM_UP, optimiser_of
from ..scene import Random, write_whole
from .network import AGAINST, FOR
from .prompts import Episode

AVERAGING, AVERAGED_EVERY = 0.99, 8
TOKEN_DROPOUT = 0.15
CHECKPOINT_STEPS = 1000
MARK_WEIGHT = 8  # how much more a marked cell counts


class Course(Protocol):
    """The examples of one network."""

    def batch(self, rng: Random) -> list[Episode]: ...

    def answered(self, rng: Random, episodes: list[Episode], odds: Tensor) -> None: ...

    def validate(self, network: nn.Module) -> list[float]:
        """Returns figures whose sum should be high."""


@dataclass(frozen=True)
class Recipe:
    name: str
    steps: int
    rate: float


def stacked(episodes: list[Episode]) -> tuple[Tensor, Tensor, Tensor | None, Tensor, Tensor]:
    """Returns a network's three inputs, the truth, and where that is known."""
    picture, marks, truth, known = (
        torch.from_numpy(np.stack(planes))
        for planes in zip(*((e.picture, e.marks, e.truth[None], e.known[None]) for e in episodes), strict=True)
    )
    tokens = [e.tokens.permute(1, 2, 0) for e in episodes if e.tokens is not None]
    return picture / 255, marks, torch.stack(tokens).permute(0, 3, 1, 2) if tokens else None, truth, known


def overlaps(odds: Tensor, truth: Tensor, known: Tensor) -> Tensor:
    """The IoU of each answer, with the truth's cells in shares."""
    got = (odds > 0) * known
    both = (got * truth).sum((1, 2, 3))
    return (both + 1e-3) / ((got + truth).sum((1, 2, 3)) - both + 1e-3)


@torch.no_grad()
def answer(network: nn.Module, episodes: list[Episode]) -> tuple[Tensor, Tensor]:
    """Returns the log-odds of a network that is not learning, and their IoU."""
    rgb, marks, tokens, truth, known = stacked(episodes)
    with torch.autocast("cpu", enabled=HALVES):
        odds = network(rgb, marks, tokens if HALVES or tokens is None else tokens.float())[:3][-1].float()
    return odds, overlaps(odds, truth, known)


def recoloured(rgb: Tensor) -> Tensor:
    """Changes saturation, tint and contrast a little, and makes some pictures grey."""
    count = len(rgb)
    saturation = (0.6 + 0.8 * torch.rand(count, 1, 1)) * (torch.rand(count, 1, 1) > 0.06)
    mixing = saturation * (torch.eye(3) + 0.12 * torch.randn(count, 3, 3)) + (1 - saturation) / 3
    return ((0.6 + 0.6 * torch.rand(count, 1, 1)) * mixing @ rgb.flatten(2)).view(rgb.shape)


def loss_of(
    network: nn.Module, rgb: Tensor, marks: Tensor, tokens: Tensor | None, truth: Tensor, known: Tensor
) -> tuple[Tensor, Tensor]:
    """Returns cross-entropy and soft IoU at each resolution, plus the error of any score; and the finest log-odds."""
    with torch.autocast("cpu", enabled=HALVES):
        answers = [planes.float() for planes in network(rgb, marks, tokens)]
    odds, total = answers[:3][-1], torch.zeros(())
    for score in answers[3:]:
        total = 0.5 * functional.binary_cross_entropy_with_logits(score.flatten(), overlaps(odds.detach(), truth, known))
    stress = known * (1 + MARK_WEIGHT * (marks[:, FOR : FOR + 1] + marks[:, AGAINST : AGAINST + 1]))
    for weight, level in zip((1, 0.3, 0.2), answers[:3][::-1], strict=False):
        want, trust, heed = (functional.avg_pool2d(plane, plane.shape[-1] // level.shape[-1]) for plane in (truth, known, stress))
        got = level.sigmoid() * trust
        both = (got * want).sum((1, 2, 3))
        overlap = (both + 1) / ((got + want).sum((1, 2, 3)) - both + 1)
        total = total + weight * (2 * functional.binary_cross_entropy_with_logits(level, want, heed) + 1 - overlap.mean())
    return total, odds.detach()


class Trainer:
    """All that changes during training, so that pickling it is a checkpoint."""

    def __init__(self, network: nn.Module) -> None:
        self.network, self.step = network, 0
        network.to(memory_format=torch.channels_last)
        self.optimiser, self.average = optimiser_of(network), deepcopy(network).eval()
        self.best, self.best_figure = self.average, -math.inf

    def learn(self, recipe: Recipe, loss: Tensor) -> None:
        torch.autograd.backward(loss)
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), 1, foreach=True)
        self.step += 1
        for group in self.optimiser.param_groups:
            group["lr"] = recipe.rate * min(self.step / WARM_UP, 1, (1 - self.step / recipe.steps) / 0.7)
        self.optimiser.step()
        self.optimiser.zero_grad()
        if self.step % AVERAGED_EVERY == 0:
            for mean, value in zip(self.average.state_dict().values(), self.network.state_dict().values(), strict=True):
                if value.is_floating_point():
                    mean.lerp_(value, min(1, max(1 - AVERAGING, 10 * AVERAGED_EVERY / self.step)))


def train(recipe: Recipe, make: Callable[[], nn.Module], course: Course, seed: int, checkpoint: Path) -> nn.Module:
    torch.manual_seed(seed)
    trainer: Trainer = pickle.loads(checkpoint.read_bytes()) if checkpoint.exists() else Trainer(make())
    compiled = torch.compile(loss_of, dynamic=False)
    while trainer.step < recipe.steps:
        rng, start = np.random.default_rng([seed, trainer.step]), time.process_time()
        torch.manual_seed(int(rng.integers(1 << 31)))
        for _ in range(min(CHECKPOINT_STEPS, recipe.steps - trainer.step)):
            episodes = course.batch(rng)
            rgb, marks, tokens, truth, known = stacked(episodes)
            if tokens is not None:
                kept = (torch.rand(*tokens.shape[:2], 1, 1) > TOKEN_DROPOUT) / (1 - TOKEN_DROPOUT)
                tokens = tokens * (kept.bfloat16() if HALVES else kept)
            loss, odds = compiled(trainer.network, recoloured(rgb), marks, tokens, truth, known)
            trainer.learn(recipe, loss)
            course.answered(rng, episodes, odds)
        figures = course.validate(trainer.average)
        if sum(figures) > trainer.best_figure:
            trainer.best, trainer.best_figure = deepcopy(trainer.average), sum(figures)
        write_whole(checkpoint, pickle.dumps(trainer))
        print(
            f"{recipe.name}: step {trainer.step}, {time.process_time() - start:.0f} s:",
            *(f"{f:.4f}" for f in figures),
            flush=True,
        )
    return trainer.best
