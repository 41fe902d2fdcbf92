"""Trains in rounds. Each adds examples from following clips with the network so far, so that it learns from its mistakes."""

import math
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.nn import functional
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from ..export import layers_of, load_into, save
from ..layers import AVERAGING, HALVES, WARM_UP, optimiser_of, turned
from ..scene import Scene
from ..synthetic.shapes import SIDE as CLIP_SIDE
from .clips import Kind, clip, lone, video
from .network import PLANES, SIDE, Tracker

BATCH, COLLECTORS = 16, 2
Examples = NDArray[np.int8]


class Clips(NamedTuple):
    number: int
    spoilt: bool = False
    kind: Kind | None = None  # or all kinds


class Round(NamedTuple):
    clips: list[Clips]
    steps: int
    since: int  # the first round whose examples it learns from. The very first knows no mistakes


# The rate rises and falls once in each course. The second goes on from the weights that the first exports.
COURSES = [
    (5e-3, [Round([Clips(120)], 300, 0), Round([Clips(700)], 1700, 1), Round([Clips(900), Clips(760, True, video)], 6000, 1)]),
    (1e-3, [Round([Clips(200), Clips(160, False, lone), Clips(160, True, lone)], 2000, 2)]),
]


def collect(photos: list[Scene], seeds: list[int], clips: Clips, weights: Path | None, path: Path) -> Examples:
    """Returns the examples of so many clips, which it keeps in a file."""
    if not path.exists():
        command = ["go", "run", "./segment/internal/track/collect", *([str(weights)] if weights else [])]
        with (
            path.with_suffix(".part").open("wb") as out,
            subprocess.Popen(command, stdin=subprocess.PIPE, stdout=out) as collector,
        ):
            assert collector.stdin
            for number in range(clips.number // COLLECTORS):
                frames = clip(np.random.default_rng([*seeds, number]), photos, clips.spoilt, clips.kind)
                collector.stdin.write(bytes([len(frames), CLIP_SIDE // 8, CLIP_SIDE // 8]) + frames.tobytes())
        if collector.returncode:
            raise SystemExit("the examples could not be collected")
        path.with_suffix(".part").rename(path)
    return np.memmap(path, np.int8, "r").reshape(-1, SIDE, SIDE, PLANES + 2)


def loss_of(odds: Tensor, truth: Tensor) -> tuple[Tensor, Tensor]:
    """Returns cross-entropy plus the want of soft IoU, and that IoU."""
    got = odds.sigmoid()
    both = (got * truth).sum((1, 2, 3))
    overlap = ((both + 20) / ((got + truth).sum((1, 2, 3)) - both + 20)).mean()
    return 3 * functional.binary_cross_entropy_with_logits(odds, truth) + 1 - overlap, overlap.detach()


class Learner:
    def __init__(self, seed: int, start: Path | None, rate: float, steps: int) -> None:
        torch.manual_seed(seed)
        self.rng, self.network, self.rate, self.step, self.steps = np.random.default_rng(seed), Tracker(), rate, 0, steps
        if start:
            load_into(self.network, start)
        self.network.to(memory_format=torch.channels_last)
        self.average = AveragedModel(self.network, multi_avg_fn=get_ema_multi_avg_fn(AVERAGING), use_buffers=True)
        self.optimiser = optimiser_of(self.network)

    def learn(self, rows: list[Examples]) -> float:
        """Takes one step, and returns its soft IoU."""
        batch = torch.from_numpy(np.stack([rows[i] for i in self.rng.integers(len(rows), size=BATCH)])).permute(0, 3, 1, 2)
        batch = turned(batch, int(self.rng.integers(8 if self.rng.random() < 0.4 else 2)))
        evidence = batch[:, :PLANES].to(torch.bfloat16 if HALVES else torch.float32, memory_format=torch.channels_last).div_(127)
        with torch.autocast("cpu", enabled=HALVES):
            odds = self.network(evidence)
        loss, overlap = loss_of(odds.float(), batch[:, PLANES : PLANES + 1] / 127)
        torch.autograd.backward(loss)
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), 1)
        self.step += 1
        for group in self.optimiser.param_groups:
            group["lr"] = self.rate * min(self.step / WARM_UP, math.sin(math.pi / 2 * min((1 - self.step / self.steps) / 0.6, 1)))
        self.optimiser.step()
        self.optimiser.zero_grad()
        self.average.update_parameters(self.network)
        return float(overlap)


def train(photos: list[Scene], seed: int, work: Path, out: Path) -> None:
    """Examples that are in the work folder, and courses that are finished there, are not made again."""
    work.mkdir(parents=True, exist_ok=True)
    sets: list[list[Examples]] = []  # by round
    weights = None
    for rate, rounds in COURSES:
        finished = (work / f"round{len(sets) + len(rounds) - 1}.safetensors").exists()
        learner = Learner(seed, weights, rate, sum(each.steps for each in rounds))
        for number, each in enumerate(rounds, len(sets)):
            with ThreadPoolExecutor(COLLECTORS) as pool:
                jobs = [
                    pool.submit(collect, photos, [seed, number, i], clips, weights, work / f"examples{number}-{i}.bin")
                    for i, clips in enumerate(clips for clips in each.clips for _ in range(COLLECTORS))
                ]
            sets.append([job.result() for job in jobs])
            weights = work / f"round{number}.safetensors"
            if not finished:
                rows = [row for files in sets[each.since :] for examples in files for row in examples]
                overlaps = [learner.learn(rows) for _ in range(each.steps)]
                print(f"tracker: round {number}, {len(rows)} examples, soft IoU {np.mean(overlaps[-200:]):.3f}", flush=True)
                save(layers_of(learner.average.module if number else learner.network), weights)
    assert weights
    shutil.copyfile(weights, out)
