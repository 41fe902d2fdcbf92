"""Times Kerf's encoders beside PyTorch and ONNX Runtime, on the same cores in one run.

Run it from the project's folder as python -m training.benchmark. It also needs Go, onnxruntime and onnxscript.
"""

import argparse
import os
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import onnxruntime
import torch
from PIL import Image
from torch import Tensor, nn

from . import sam
from .encoder import SIDE, Encoder

SAMPLE = Path(__file__).parent.parent / "assets" / "sample.png"


class Tokens(nn.Module):
    """DINOv2 as a module, which the exporter needs."""

    def __init__(self) -> None:
        super().__init__()
        self.encoder = Encoder()
        self.model = self.encoder.model

    def forward(self, pictures: Tensor) -> Tensor:
        return self.encoder.tokens(pictures)


class Features(nn.Module):
    """SAM's encoder, with the decoder's projections of the finer features."""

    def __init__(self, side: int) -> None:
        super().__init__()
        self.model = sam.load(side)

    def forward(self, pictures: Tensor) -> Tensor:
        pixels = (pictures / 255 - torch.tensor(sam.MEAN)) / torch.tensor(sam.DEVIATION)
        return torch.cat([m.flatten() for m in self.model.get_image_features(pixels.permute(0, 3, 1, 2)).fpn_hidden_states])


def exported(module: nn.Module, pictures: Tensor, threads: int) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = threads
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "encoder.onnx"
        torch.onnx.export(module, (pictures,), path, input_names=["pictures"], external_data=False, verbose=False)
        return onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])


def report(name: str, run: Callable[[], Tensor], runs: int) -> Tensor:
    """Prints the times of the runs after the first, and returns the answer."""
    answer, times = run(), []
    for _ in range(runs):
        start = time.perf_counter()
        run()
        times.append(1000 * (time.perf_counter() - start))
    print(f"  {name}: mean {statistics.mean(times):.0f} ms, least {min(times):.0f} ms", flush=True)
    return answer


def compare(module: nn.Module, side: int, package: str, benchmark: str, threads: int, runs: int) -> None:
    pictures = torch.from_numpy(np.array(Image.open(SAMPLE).convert("RGB").resize((side, side), Image.Resampling.BILINEAR)))[None]
    with torch.no_grad():
        want = report(f"PyTorch {torch.__version__}", lambda: module(pictures), runs)
    session, feed = exported(module, pictures, threads), {"pictures": pictures.numpy()}
    got = report(f"ONNX Runtime {onnxruntime.__version__}", lambda: torch.from_numpy(session.run(None, feed)[0]), runs)
    torch.testing.assert_close(got, want, atol=2e-3, rtol=0)
    command = ["go", "test", "-run", "^$", "-bench", benchmark, "-benchtime", f"{runs}x", f"./internal/model/{package}"]
    out = subprocess.run(
        command, env=os.environ | {"GOMAXPROCS": str(threads)}, check=True, capture_output=True, text=True
    ).stdout
    print(f"  Kerf: mean {float(re.findall(r'([0-9.]+) ns/op', out)[0]) / 1e6:.0f} ms", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", type=int, default=torch.get_num_threads(), help="default: one for each core")
    parser.add_argument("--runs", type=int, default=10)
    args = parser.parse_args()
    torch.set_num_threads(args.threads)
    print("DINOv2")
    compare(Tokens().eval(), SIDE, "decoder", "Encoder", args.threads, args.runs)
    for side in (448, 1024):
        print(f"SAM 2.1 at {side}")
        compare(Features(side).eval(), side, "sam", f"Parts/encode/{side}", args.threads, args.runs)


if __name__ == "__main__":
    main()
