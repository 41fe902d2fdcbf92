"""What all our networks, and their trainings, share."""

import torch
from torch import Tensor, nn
from torch.nn import functional

WARM_UP, DECAY, AVERAGING = 100, 0.05, 0.995
HALVES = torch.cpu._is_avx512_bf16_supported()  # where the processor has them, they are faster


class Convolution(nn.Module):
    """A convolution, batch normalisation, which export folds into it, and a rectifier."""

    def __init__(self, inputs: int, outputs: int, size: int = 3, stride: int = 1, dilation: int = 1) -> None:
        super().__init__()
        self.convolve = nn.Conv2d(inputs, outputs, size, stride, dilation * (size // 2), dilation, bias=False)
        self.normalise = nn.BatchNorm2d(outputs)

    def forward(self, planes: Tensor) -> Tensor:
        return functional.relu(self.normalise(self.convolve(planes)), inplace=True)


def doubled(planes: Tensor, times: int = 2) -> Tensor:
    return functional.interpolate(planes, scale_factor=times, mode="bilinear")


def turned(planes: Tensor, turn: int) -> Tensor:
    """One of the square's eight symmetries, on the last two axes."""
    planes = planes.flip([axis for bit, axis in ((1, -1), (2, -2)) if turn & bit])
    return planes.transpose(-1, -2) if turn & 4 else planes


def optimiser_of(network: nn.Module) -> torch.optim.AdamW:
    optimiser = torch.optim.AdamW(
        [p for p in network.parameters() if p.dim() > 1], weight_decay=DECAY, betas=(0.9, 0.98), fused=True
    )
    optimiser.add_param_group({"params": [p for p in network.parameters() if p.dim() == 1], "weight_decay": 0})
    return optimiser
