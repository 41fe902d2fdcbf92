"""Trains in rounds. Each adds examples from following clips with the network so far, so that it learns to mend its own mistakes."""

import math
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.nn import functional

from ..export import layers_of, save
from ..scene import Scene
from ..shapes import SIDE as CLIP_SIDE
from ..train import AVERAGING, DECAY, WARM_UP, turned
from .clips import clip
from .network import PLANES, SIDE, Tracker

ROUNDS = ((120, 300), (700, 1700), (900, 4000))  # the clips that each adds, and its steps
BATCH, RATE = 16, 5e-3
COLLECTORS = 2
Examples = NDArray[np.int8]


def collect(photos: list[Scene], seeds: list[int], clips: int, weights: Path | None, path: Path) -> Examples:
    """Returns the examples of so many clips, which it keeps in a file."""
    if not path.exists():
        command = ["go", "run", "./segment/internal/track/collect", *([str(weights)] if weights else [])]
        with path.with_suffix(".part").open("wb") as out, subprocess.Popen(command, stdin=subprocess.PIPE, stdout=out) as collector:
            assert collector.stdin
            for number in range(clips):
                frames = clip(np.random.default_rng([*seeds, number]), photos)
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


def train(photos: list[Scene], seed: int, work: Path, out: Path) -> None:
    work.mkdir(parents=True, exist_ok=True)
    torch.manual_seed(seed)
    rng, network = np.random.default_rng(seed), Tracker()
    network.to(memory_format=torch.channels_last)
    average = torch.optim.swa_utils.AveragedModel(
        network, multi_avg_fn=torch.optim.swa_utils.get_ema_multi_avg_fn(AVERAGING), use_buffers=True
    )
    optimiser = torch.optim.AdamW([p for p in network.parameters() if p.dim() > 1], weight_decay=DECAY, betas=(0.9, 0.98), fused=True)
    optimiser.add_param_group({"params": [p for p in network.parameters() if p.dim() == 1], "weight_decay": 0})
    halves = torch.cpu._is_avx512_bf16_supported()  # where the processor has them, they are twice as fast
    sets: list[Examples] = []
    step, steps, weights = 0, sum(count for _, count in ROUNDS), None
    for number, (clips, count) in enumerate(ROUNDS):
        with ThreadPoolExecutor() as pool:
            jobs = [
                pool.submit(collect, photos, [seed, number, i], clips // COLLECTORS, weights, work / f"examples{number}-{i}.bin")
                for i in range(COLLECTORS)
            ]
        sets = (sets if number > 1 else []) + [job.result() for job in jobs]  # the first round knows no mistakes
        rows, overlaps = [row for examples in sets for row in examples], []
        for _ in range(count):
            batch = torch.from_numpy(np.stack([rows[i] for i in rng.integers(len(rows), size=BATCH)])).permute(0, 3, 1, 2)
            batch = turned(batch, int(rng.integers(8 if rng.random() < 0.4 else 2)))
            evidence = batch[:, :PLANES].to(torch.bfloat16 if halves else torch.float32, memory_format=torch.channels_last).div_(127)
            with torch.autocast("cpu", enabled=halves):
                odds = network(evidence)
            loss, overlap = loss_of(odds.float(), batch[:, PLANES : PLANES + 1] / 127)
            torch.autograd.backward(loss)
            torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
            step += 1
            for group in optimiser.param_groups:
                group["lr"] = RATE * min(step / WARM_UP, math.sin(math.pi / 2 * min((1 - step / steps) / 0.6, 1)))
            optimiser.step()
            optimiser.zero_grad()
            average.update_parameters(network)
            overlaps.append(float(overlap))
            if step % 100 == 0:
                print(f"tracker: step {step} on {len(rows)} examples, soft IoU {np.mean(overlaps[-100:]):.3f}", flush=True)
        weights = work / f"round{number}.safetensors"
        save(layers_of(average.module if number else network), weights)
    save(layers_of(average.module), out)
