"""The network that turns a crop, its marks and perhaps its tokens into log-odds.

internal/model runs the same steps in Go, on the weights that export.py writes.
"""

import torch
from torch import Tensor, nn
from torch.nn import functional

FINE, MIDDLE, COARSE, WIDE = 16, 32, 48, 64  # channels, from half the crop's side down to an eighth
HEADS, KEY, VALUE = 4, 24, 12

CONTRAST_FLOOR = 0.04  # keeps the noise of a flat crop from being stretched
LIGHT_BINS, HUE_BINS, LIGHT_BIN, HUE_BIN = 14, 6, 0.35, 0.3
BIN_FLOOR, DENSITY_FLOOR = 2e-3, 1e-3


class Convolution(nn.Module):
    """A convolution, batch normalisation, which export folds into it, and a rectifier."""

    def __init__(self, inputs: int, outputs: int, size: int = 3, stride: int = 1, dilation: int = 1) -> None:
        super().__init__()
        self.convolve = nn.Conv2d(inputs, outputs, size, stride, dilation * (size // 2), dilation, bias=False)
        self.normalise = nn.BatchNorm2d(outputs)

    def forward(self, planes: Tensor) -> Tensor:
        return functional.relu(self.normalise(self.convolve(planes)), inplace=True)


def standardised(rgb: Tensor) -> Tensor:
    """Gives each channel mean 0, and all three together a deviation of about 1."""
    centred = rgb - rgb.mean((2, 3), keepdim=True)
    return centred / (centred.square().mean((1, 2, 3), keepdim=True).sqrt() + CONTRAST_FLOOR)


def colour_bins(picture: Tensor) -> Tensor:
    """Returns each pixel's cell in a histogram of opponent colours, as [N, 1, pixels]."""
    red, green, blue = picture.flatten(2).split(1, 1)

    def cell(value: Tensor, width: float, count: int) -> Tensor:
        return (value / width + count / 2).floor().clamp(0, count - 1).long()

    light = cell((red + green + blue) / 3, LIGHT_BIN, LIGHT_BINS)
    return (light * HUE_BINS + cell(red - green, HUE_BIN, HUE_BINS)) * HUE_BINS + cell(
        blue - (red + green) / 2, HUE_BIN, HUE_BINS
    )


def colour_odds(bins: Tensor, pairs: Tensor) -> Tensor:
    """For each pair of planes: how much commoner a pixel's colour is under the first than under the second."""
    weights = pairs.flatten(2)
    counts = torch.zeros(*weights.shape[:2], LIGHT_BINS * HUE_BINS**2).scatter_add_(2, bins.expand_as(weights), weights)
    likelihood = (counts / (weights.sum(2, keepdim=True) + 1e-3) + BIN_FLOOR).log()
    odds = (likelihood[:, 0::2] - likelihood[:, 1::2]) / 3
    return odds.gather(2, bins.expand(-1, odds.shape[1], -1)).reshape(len(odds), -1, *pairs.shape[2:])


def densities(affinity: Tensor, planes: Tensor) -> Tensor:
    """For each head and plane: the log of a cell's mean affinity to the cells that the plane covers."""
    weights = planes.flatten(2)
    weights = weights / (weights.sum(2, keepdim=True) + 1e-3)
    density = weights[:, None] @ affinity
    return ((density / DENSITY_FLOOR + 1).log() / 3).reshape(len(planes), -1, *planes.shape[2:])


def doubled(planes: Tensor, times: int = 2) -> Tensor:
    return functional.interpolate(planes, scale_factor=times, mode="bilinear")


def joined(*planes: Tensor) -> Tensor:
    return torch.cat([plane.contiguous(memory_format=torch.channels_last) for plane in planes], 1)


class Network(nn.Module):
    """A small U-Net whose coarsest level passes marks between cells that look alike.

    With tokens, which have one for each of those cells, they say what is alike.
    """

    def __init__(self, token_channels: int) -> None:
        super().__init__()
        self.down1 = Convolution(8, FINE, stride=2)
        self.down2 = Convolution(FINE, MIDDLE, stride=2)
        self.down3 = Convolution(MIDDLE, COARSE, stride=2)
        self.read = nn.Conv2d(token_channels, COARSE, 1) if token_channels else None
        self.keys = nn.Conv2d(token_channels or COARSE, HEADS * KEY, 1)
        self.sharpness = nn.Parameter(torch.tensor([4.0, 6, 9, 13]).log())
        self.gather = Convolution(COARSE * (2 if token_channels else 1) + 4 * HEADS, WIDE, 1)
        self.early = nn.ModuleList(Convolution(WIDE, WIDE, dilation=d) for d in (1, 3))
        self.guess = nn.Conv2d(WIDE, 1 + HEADS * VALUE, 1)
        self.regather = Convolution(WIDE + HEADS * (2 + VALUE), WIDE, 1)
        self.late = nn.ModuleList(Convolution(WIDE, WIDE, dilation=d) for d in (2, 1))
        self.lift2 = nn.Conv2d(WIDE, MIDDLE, 1)
        self.up2 = Convolution(MIDDLE, MIDDLE)
        self.lift1 = nn.Conv2d(MIDDLE, FINE + 1, 1)
        self.detail = nn.Conv2d(4 * 4, FINE, 1)
        self.up1 = Convolution(FINE, FINE)
        self.out = nn.Conv2d(FINE, 4, 3, padding=1)

    def forward(self, rgb: Tensor, marks: Tensor, tokens: Tensor | None) -> list[Tensor]:
        """Returns log-odds at an eighth, a quarter and all of the crop's side.

        rgb runs from 0 to 1. marks has three planes from 0 to 1: the box, marks for the object, and marks against it.
        """
        picture = standardised(rgb)
        bins = colour_bins(picture)
        box = marks[:, :1]
        outside = (1 - box) * box.amax((2, 3), keepdim=True)
        pairs = torch.cat([box, outside, marks[:, 1:]], 1)
        fine = self.down1(joined(picture, marks, colour_odds(bins, pairs)))
        middle = self.down2(fine)
        coarse = self.down3(middle)

        keys = functional.normalize(
            self.keys(coarse if tokens is None else tokens).flatten(2).unflatten(1, (HEADS, KEY)), dim=2, eps=1e-6
        )
        sharpness = self.sharpness.exp()[:, None, None]
        affinity = ((keys * sharpness).transpose(2, 3) @ keys - sharpness).exp_()
        seen = [coarse, densities(affinity, functional.avg_pool2d(pairs, 8))]
        if self.read:
            seen.append(self.read(tokens))
        wide = self.gather(joined(*seen))
        for layer in self.early:
            wide = wide + layer(wide)

        first, values = self.guess(wide).split([1, HEADS * VALUE], 1)
        values = values.flatten(2).unflatten(1, (HEADS, VALUE))
        heard = (values @ affinity / affinity.sum(2, keepdim=True)).flatten(1, 2).unflatten(2, wide.shape[2:])
        inside = first.sigmoid()
        wide = wide + self.regather(joined(wide, densities(affinity, torch.cat([inside, 1 - inside], 1)), heard))
        for layer in self.late:
            wide = wide + layer(wide)

        second, lifted = self.lift1(self.up2(middle + doubled(self.lift2(wide)))).split([1, FINE], 1)
        rough = doubled(second, 4)
        inside = rough.detach().sigmoid()
        pixels = torch.cat([picture, colour_odds(bins, torch.cat([inside, 1 - inside], 1))], 1)
        fine = fine + doubled(joined(lifted)) + self.detail(joined(functional.pixel_unshuffle(pixels, 2)))
        return [first, second, rough + functional.pixel_shuffle(self.out(self.up1(fine)), 2)]
