"""Keeps the tokens of a fixed list of views on disk, in shards, since the encoder is the slow part."""

from dataclasses import dataclass
from functools import cache
from io import BytesIO
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from .. import encoder
from ..layers import HALVES
from ..scene import write_whole
from .views import View, Views

SHARD = 500
COMPONENTS = 384  # the principal components of the tokens that are kept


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


def save(tensors: dict[str, Tensor], path: Path) -> None:
    torch.save(tensors, packed := BytesIO())
    write_whole(path, packed.getvalue())


@cache
def frozen() -> encoder.Encoder:
    return encoder.Encoder()


def shard(views: Views, seed: int, name: str, number: int, folder: Path) -> list[View]:
    """Returns some views with their tokens. The first shard that is made fits the projection."""
    rng, path = np.random.default_rng([seed, number]), folder / f"{name}{number:03}.pt"
    drawn = [views.draw(rng) for _ in range(SHARD)]
    if not path.exists():
        pictures = torch.from_numpy(np.stack([view.pixels(encoder.SIDE) for view in drawn]))
        with torch.autocast("cpu", enabled=HALVES):
            tokens = torch.cat([frozen().tokens(few) for few in pictures.split(4)]).float()
        if not (folder / "projection.pt").exists():
            save(vars(Projection.fit(tokens)), folder / "projection.pt")
        projection = Projection.read(folder)
        save({"tokens": ((tokens - projection.mean) @ projection.basis).bfloat16()}, path)
    for view, own in zip(drawn, torch.load(path, mmap=True)["tokens"], strict=True):
        view.tokens = own
    return drawn
