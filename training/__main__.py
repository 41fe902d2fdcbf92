"""Makes the embedded weights again: python -m training PHOTOS."""

import argparse
from functools import partial
from pathlib import Path

import cv2
import torch

from . import cache
from .awkward import draw_awkward
from .crops import draw
from .export import export
from .motion import train as motion
from .scene import read_photos
from .train import Recipe, train

RECIPES = [
    Recipe(
        "decoder",
        side=128,
        with_tokens=True,
        shards=24,
        awkward_shards=2,
        awkward_from=7750,
        steps=11_000,
        batch=16,
        rate=4e-3,
        boxed=0.6,
        go_on=0.4,
    ),
    Recipe(
        "small",
        side=64,
        with_tokens=False,
        shards=70,
        awkward_shards=6,
        awkward_from=9250,
        steps=10_000,
        batch=24,
        rate=4e-3,
        boxed=0.7,
        go_on=0.3,
    ),
]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder with images/NAME.jpg and truth/NAME.png")
    parser.add_argument("--work", type=Path, default=Path("build/training"), help="for 12 GB of examples, and checkpoints")
    parser.add_argument("--out", type=Path, default=Path("internal/model/weights"))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", choices=[*(recipe.name for recipe in RECIPES), "tracker"])
    parser.add_argument("--threads", type=int, default=1, help="more are faster, and change the last bits")
    args = parser.parse_args()
    torch.set_num_threads(args.threads)
    torch.set_flush_denormal(True)  # tiny gradients are many times slower otherwise
    cv2.setNumThreads(1)

    photos = read_photos(args.photos)
    args.out.mkdir(parents=True, exist_ok=True)
    for seed, recipe in enumerate(RECIPES, args.seed):
        if args.only in (None, recipe.name):
            folder = args.work / recipe.name
            usual, awkward = range(recipe.shards), range(recipe.shards, recipe.shards + recipe.awkward_shards)
            cache.fill(folder, partial(draw, seed, photos), usual, recipe.side, recipe.with_tokens)
            cache.fill(folder, partial(draw_awkward, seed, photos), awkward, recipe.side, recipe.with_tokens)
            state = train(recipe, cache.load(folder, usual), cache.load(folder, awkward), seed, folder / "checkpoint.pickle")
            projection = cache.Projection.read(folder) if recipe.with_tokens else None
            export(state, projection, args.out / f"{recipe.name}.safetensors")
    if args.only in (None, "tracker"):
        motion.train(photos, args.seed, args.work / "tracker", args.out / "tracker.safetensors")


if __name__ == "__main__":
    main()
