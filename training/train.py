"""The training loop, which resumes from its last checkpoint."""

import math
import pickle
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from .cache import COMPONENTS, SHARD, Shard
from .network import Network
from .prompts import BOX, Episode, begin, correct
from .scene import Random

WARM_UP, DECAY, AVERAGING = 100, 0.05, 0.995
TOKEN_DROPOUT = 0.15
WAITING = 200  # episodes wait among this many for their next mark, so that a batch is varied
AWKWARD = 0.15  # the share of awkward crops, once they come in
CHECKPOINT_STEPS = 250


@dataclass(frozen=True)
class Recipe:
    name: str
    side: int
    with_tokens: bool
    shards: int
    awkward_shards: int
    awkward_from: int  # the step from which they are learnt too
    steps: int
    batch: int
    rate: float
    boxed: float  # the share of first marks that are boxes
    go_on: float  # the chance that an episode gets another mark


def turned(planes: Tensor, turn: int) -> Tensor:
    """One of the square's eight symmetries, on the last two axes."""
    planes = planes.flip([axis for bit, axis in ((1, -1), (2, -2)) if turn & bit])
    return planes.transpose(-1, -2) if turn & 4 else planes


def unturned(planes: Tensor, turn: int) -> Tensor:
    return turned(turned(planes, turn & 4), turn & 3)


def recoloured(rgb: Tensor) -> Tensor:
    """Changes saturation, tint and contrast a little, and makes some crops grey."""
    count = len(rgb)
    saturation = (0.6 + 0.8 * torch.rand(count, 1, 1)) * (torch.rand(count, 1, 1) > 0.06)
    mixing = saturation * (torch.eye(3) + 0.12 * torch.randn(count, 3, 3)) + (1 - saturation) / 3
    return ((0.6 + 0.6 * torch.rand(count, 1, 1)) * mixing @ rgb.flatten(2)).view(rgb.shape)


def loss_of(answers: list[Tensor], truth: Tensor, known: Tensor) -> Tensor:
    """Cross-entropy and soft IoU, at each of the network's three resolutions."""
    total = torch.zeros(())
    for weight, odds in zip((0.3, 0.3, 1), answers, strict=True):
        want, trust = (functional.avg_pool2d(plane, plane.shape[-1] // odds.shape[-1]) for plane in (truth, known))
        got = odds.sigmoid() * trust
        both = (got * want).sum((1, 2, 3))
        overlap = (both + 1) / ((got + want).sum((1, 2, 3)) - both + 1)
        total = total + weight * (2 * functional.binary_cross_entropy_with_logits(odds, want, trust) + 1 - overlap.mean())
    return total


class Trainer:
    """All that changes during training, so that pickling it is a checkpoint."""

    def __init__(self, recipe: Recipe, seed: int) -> None:
        torch.manual_seed(seed)
        self.recipe, self.seed, self.step = recipe, seed, 0
        self.network = Network(COMPONENTS if recipe.with_tokens else 0)
        self.network.to(memory_format=torch.channels_last)
        self.average = {name: value.clone() for name, value in self.network.state_dict().items()}
        weights = [p for p in self.network.parameters() if p.dim() > 1]
        others = [p for p in self.network.parameters() if p.dim() == 1]
        self.optimiser = torch.optim.AdamW(weights, weight_decay=DECAY, betas=(0.9, 0.98), fused=True)
        self.optimiser.add_param_group({"params": others, "weight_decay": 0})

    def learn(self, rng: Random, episodes: list[Episode]) -> tuple[Tensor, Tensor]:
        """Takes one step. It returns the network's masks, and their IoU."""
        # Most photos have an up and a down.
        turn = int(rng.integers(8 if rng.random() < 0.4 else 2))
        truth, known, marks = (
            turned(torch.from_numpy(np.stack(planes)), turn)
            for planes in zip(*((e.truth[None], e.known[None], e.marks) for e in episodes), strict=True)
        )
        rgb = torch.stack([e.shard["picture"][e.row] for e in episodes]).permute(0, 3, 1, 2)
        rgb, tokens = recoloured(turned(rgb, turn).contiguous() / 255), None
        if self.recipe.with_tokens:
            cells = self.recipe.side // 8
            tokens = torch.stack([e.shard["tokens"][e.row] for e in episodes]).unflatten(1, (cells, cells)).permute(0, 3, 1, 2)
            tokens = functional.dropout2d(
                turned(tokens, turn).contiguous(memory_format=torch.channels_last).float(), TOKEN_DROPOUT
            )

        answers = self.network(rgb, marks, tokens)
        loss_of(answers, truth, known).backward()
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), 1)
        self.step += 1
        left = 1 - self.step / self.recipe.steps
        for group in self.optimiser.param_groups:
            group["lr"] = self.recipe.rate * min(self.step / WARM_UP, 1, math.sin(math.pi / 2 * left / 0.6) if left < 0.6 else 1)
        self.optimiser.step()
        self.optimiser.zero_grad()
        for name, value in self.network.state_dict().items():
            if value.is_floating_point():
                self.average[name].lerp_(value, max(1 - AVERAGING, 10 / (self.step + 9)))

        got, want = answers[-1].detach() > 0, truth > 0.5
        return unturned(got[:, 0], turn), (got & want).sum((1, 2, 3)) / (got | want).sum((1, 2, 3)).clamp(min=1)


def train(recipe: Recipe, usual: list[Shard], awkward: list[Shard], seed: int, checkpoint: Path) -> dict[str, Tensor]:
    """Returns the running average of the weights."""
    trainer: Trainer = pickle.loads(checkpoint.read_bytes()) if checkpoint.exists() else Trainer(recipe, seed)
    trainer.recipe = recipe
    while trainer.step < recipe.steps:
        # Each stretch has its own seed, so that stopping between two changes nothing.
        rng = np.random.default_rng([seed, trainer.step])
        torch.manual_seed(int(rng.integers(1 << 31)))
        waiting: list[Episode] = []
        from_box: list[float] = []
        from_marks: list[float] = []
        for _ in range(min(CHECKPOINT_STEPS, recipe.steps - trainer.step)):
            episodes = [waiting.pop(rng.integers(len(waiting))) for _ in range(len(waiting) * recipe.batch // WAITING)]
            while len(episodes) < recipe.batch:
                shards = awkward if trainer.step >= recipe.awkward_from and rng.random() < AWKWARD else usual
                episodes.append(begin(rng, shards[rng.integers(len(shards))], int(rng.integers(SHARD)), recipe.boxed))
            masks, overlaps = trainer.learn(rng, episodes)
            for episode, mask, overlap in zip(episodes, masks.numpy(), overlaps.tolist(), strict=True):
                (from_box if episode.marks[BOX].any() and episode.count == 0 else from_marks).append(overlap)
                if rng.random() < recipe.go_on + 0.2 * (episode.count > 0) and correct(rng, episode, mask):
                    waiting.append(episode)
        checkpoint.with_suffix(".part").write_bytes(pickle.dumps(trainer))
        checkpoint.with_suffix(".part").rename(checkpoint)
        print(
            f"{recipe.name}: step {trainer.step}, IoU {np.mean(from_box):.3f} from a box, {np.mean(from_marks):.3f} else",
            flush=True,
        )
    return trainer.average
