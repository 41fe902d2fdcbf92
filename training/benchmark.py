"""Times PyTorch and ONNX Runtime on the blocks and the crop of BenchmarkEncoder in internal/model.

Run it as python -m training.benchmark. It also needs onnxruntime and onnxscript.
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import onnxruntime
import torch
from PIL import Image
from torch import Tensor, nn

from .encoder import SIDE, Encoder

SAMPLE = Path(__file__).parent.parent / "assets" / "sample.png"


class Tokens(nn.Module):
    """The encoder as a module, which the exporter needs."""

    def __init__(self) -> None:
        super().__init__()
        self.encoder = Encoder()
        self.model = self.encoder.model

    def forward(self, pictures: Tensor) -> Tensor:
        return self.encoder.tokens(pictures)


def exported(tokens: Tokens, pictures: Tensor, threads: int) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = threads
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "encoder.onnx"
        torch.onnx.export(tokens, (pictures,), path, input_names=["pictures"], external_data=False, verbose=False)
        return onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])


def report(name: str, run: Callable[[], Tensor], runs: int) -> Tensor:
    """Prints the times of the runs after the first, and returns the answer."""
    answer = run()
    wall, processor = [], []
    for _ in range(runs):
        start, used = time.perf_counter(), time.process_time()
        run()
        wall.append(1000 * (time.perf_counter() - start))
        processor.append(1000 * (time.process_time() - used))
    print(
        f"{name}: median {statistics.median(wall):.1f} ms, least {min(wall):.1f} ms,"
        f" median processor time {statistics.median(processor):.1f} ms"
    )
    return answer


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", type=int, default=torch.get_num_threads(), help="default: one for each core")
    parser.add_argument("--runs", type=int, default=30)
    arguments = parser.parse_args()
    torch.set_num_threads(arguments.threads)
    crop = Image.open(SAMPLE).convert("RGB").resize((SIDE, SIDE), Image.Resampling.BILINEAR)
    pictures, tokens = torch.from_numpy(np.array(crop))[None], Tokens().eval()

    want = report(f"PyTorch {torch.__version__}", lambda: tokens(pictures), arguments.runs)
    session, feed = exported(tokens, pictures, arguments.threads), {"pictures": pictures.numpy()}
    name = f"ONNX Runtime {onnxruntime.__version__}"
    got = report(name, lambda: torch.from_numpy(session.run(None, feed)[0]), arguments.runs)
    torch.testing.assert_close(got, want, atol=2e-3, rtol=0)


if __name__ == "__main__":
    main()
