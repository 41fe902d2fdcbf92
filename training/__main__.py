"""Makes the embedded weights again: python -m training DATA."""

import argparse
import subprocess
from pathlib import Path

import cv2
import numpy as np
import torch

from .export import export, layers_of, load_into, save
from .motion import train as motion
from .photo import data, tokens
from .photo.courses import VALIDATED, Marking, Sharpening
from .photo.network import Network, Outline
from .photo.train import Recipe, train
from .photo.views import Views
from .scene import read_photos

SMALL, OUTLINE, DECODER = Recipe("small", 30_000, 5e-3), Recipe("outline", 7000, 5e-3), Recipe("decoder", 24_000, 3.5e-3)
SHARDS = 36
PARTS = "small", "outline", "decoder", "doubt", "tracker"


def train_photos(name: str, views: Views, held: Views, seed: int, work: Path, out: Path) -> None:
    checkpoint, path = work / f"{name}.pickle", out / f"{name}.safetensors"
    if name == SMALL.name:
        rng = np.random.default_rng(seed)
        course = Marking(views.draw, [held.draw(rng) for _ in range(VALIDATED)], 64, 32)
        export(train(SMALL, lambda: Network(0), course, seed, checkpoint), None, path)
    elif name == OUTLINE.name:
        load_into(small := Network(0), out / "small.safetensors")
        save(layers_of(train(OUTLINE, Outline, Sharpening(views, held, small, 96, 16), seed, checkpoint)), path)
    else:
        seen = [view for number in range(SHARDS) for view in tokens.shard(views, seed, "train", number, work / "tokens")]
        course = Marking(lambda rng: seen[rng.integers(len(seen))], tokens.shard(held, seed, "held", 0, work / "tokens"), 128, 16)
        network = train(DECODER, lambda: Network(tokens.COMPONENTS), course, seed, checkpoint)
        export(network, tokens.Projection.read(work / "tokens"), path)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with training/images/NAME.jpg and training/truth/NAME.png")
    parser.add_argument("--work", type=Path, default=Path("build/training"), help="for 12 GB of examples, and checkpoints")
    parser.add_argument("--out", type=Path, default=Path("internal/model/weights"))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    args = parser.parse_args()
    torch.set_num_threads(1)  # more would change the last bits
    torch.set_flush_denormal(True)  # tiny gradients are many times slower otherwise
    cv2.setNumThreads(1)

    photos = read_photos(args.data / "training")
    data.refuse_copies(photos, [args.data / name for name in ("photos", "datasets", "learning", "matting", "sequences")])
    args.out.mkdir(parents=True, exist_ok=True)
    for name in args.only:
        if name == "tracker":
            motion.train(photos, args.seed, args.work / name, args.out / "tracker.safetensors")
        elif name == "doubt":
            subprocess.run(
                ["go", "run", "./segment/internal/doubt/fit", args.data / "training", args.out / "doubt.json"], check=True
            )
        else:
            train_photos(name, *data.split(photos, args.seed, args.work), args.seed, args.work, args.out)


if __name__ == "__main__":
    main()
