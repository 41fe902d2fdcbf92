"""Keeps crops and their tokens on disk, in shards, since the encoder is the slow part."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from . import encoder
from .crops import Crop

SHARD = 500
COMPONENTS = 384  # the principal components of the tokens that are kept

Shard = dict[str, Tensor]


@dataclass
class Projection:
    """Takes tokens to their principal components, half whitened."""

    mean: Tensor
    basis: Tensor

    @staticmethod
    def fit(tokens: Tensor) -> "Projection":
        rows = tokens.flatten(0, 1)[::3]
        variance, vectors = torch.linalg.eigh(rows.T.cov())
        variance, vectors = variance[-COMPONENTS:], vectors[:, -COMPONENTS:]
        return Projection(rows.mean(0), vectors / variance**0.25 / variance.sqrt().mean().sqrt())

    @staticmethod
    def read(folder: Path) -> "Projection":
        return Projection(**torch.load(folder / "projection.pt"))


def save(tensors: Shard, path: Path) -> None:
    torch.save(tensors, path.with_suffix(".part"))
    path.with_suffix(".part").rename(path)


def fill(folder: Path, draw: Callable[[range], Iterator[Crop]], shards: range, side: int, with_tokens: bool) -> None:
    """Writes the shards that the folder lacks."""
    folder.mkdir(parents=True, exist_ok=True)
    model = None
    for number in shards:
        path = folder / f"shard{number:03}.pt"
        if path.exists():
            continue
        crops = list(draw(range(number * SHARD, (number + 1) * SHARD)))
        shard = {
            "picture": torch.from_numpy(np.stack([crop.pixels(side) for crop in crops])),
            "truth": torch.from_numpy(np.stack([crop.labels(2 * side) for crop in crops])),
            "target": torch.tensor([crop.target for crop in crops]),
            "box": torch.tensor([crop.box for crop in crops]),
            "synthetic": torch.tensor([crop.synthetic for crop in crops]),
        }
        if with_tokens:
            model = model or encoder.Encoder()
            pictures = torch.from_numpy(np.stack([crop.pixels(encoder.SIDE) for crop in crops]))
            tokens = torch.cat([model.tokens(few) for few in pictures.split(2)])
            if number == 0:
                save(vars(Projection.fit(tokens)), folder / "projection.pt")
            projection = Projection.read(folder)
            shard["tokens"] = ((tokens - projection.mean) @ projection.basis).half()
        save(shard, path)
        print(f"{folder.name}: shard {number + 1}", flush=True)


def load(folder: Path, shards: range) -> list[Shard]:
    return [torch.load(folder / f"shard{number:03}.pt", mmap=True) for number in shards]
