"""The networks that turn a window, its marks and perhaps its tokens into log-odds.

internal/model runs the same steps in Go, on the weights that export.py writes.
"""

import torch
from torch import Tensor, nn
from torch.nn import functional

from ..layers import Convolution, doubled

FINE, MIDDLE, COARSE, WIDE = 16, 32, 48, 64  # channels, from half the window's side down to an eighth
HEADS, KEY, VALUE = 4, 24, 12

# The planes of marks. The prior is log-odds over SURE, from -1 to 1, and the others run from 0 to 1.
REGION, FOR, AGAINST, PRIOR, OTHERS = range(PLANES := 5)
SURE = 6

CONTRAST_FLOOR = 0.04  # keeps the noise of a flat window from being stretched
LIGHT_BINS, HUE_BINS, LIGHT_BIN, HUE_BIN = 14, 6, 0.35, 0.3
BIN_FLOOR, DENSITY_FLOOR = 2e-3, 1e-3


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


def joined(*planes: Tensor) -> Tensor:
    return torch.cat([plane.contiguous(memory_format=torch.channels_last) for plane in planes], 1)


def sides(odds: Tensor) -> Tensor:
    inside = odds.float().sigmoid()
    return torch.cat([inside, 1 - inside], 1)


class Network(nn.Module):
    """A small U-Net whose coarsest level passes marks between cells that look alike.

    With tokens, which have one for each of those cells, they say what is alike.
    """

    def __init__(self, token_channels: int) -> None:
        super().__init__()
        self.down1 = Convolution(3 + PLANES + 2, FINE, stride=2)
        self.down2 = Convolution(FINE, MIDDLE, stride=2)
        self.down3 = Convolution(MIDDLE, COARSE, stride=2)
        # Without tokens, it needs features of its own.
        self.deepen = nn.ModuleList(Convolution(width, width) for width in ((MIDDLE, COARSE) if not token_channels else ()))
        self.read = nn.Conv2d(token_channels, COARSE, 1) if token_channels else None
        self.keys = nn.Conv2d(token_channels or COARSE, HEADS * KEY, 1)
        self.sharpness = nn.Parameter(torch.tensor([4.0, 6, 9, 13]).log())
        self.gather = Convolution(COARSE * (2 if token_channels else 1) + 7 * HEADS, WIDE, 1)
        self.early = nn.ModuleList(Convolution(WIDE, WIDE, dilation=d) for d in (1, 3))
        self.guess = nn.Conv2d(WIDE, 1 + HEADS * VALUE, 1)
        self.regather = Convolution(WIDE + HEADS * (2 + VALUE), WIDE, 1)
        self.late = nn.ModuleList(Convolution(WIDE, WIDE, dilation=d) for d in (2, 1))
        self.judge = Convolution(WIDE, MIDDLE, 1)
        self.score = nn.Conv2d(MIDDLE, 1, 1)
        self.lift2 = nn.Conv2d(WIDE, MIDDLE, 1)
        self.up2 = Convolution(MIDDLE, MIDDLE)
        self.lift1 = nn.Conv2d(MIDDLE, FINE + 1, 1)
        self.detail = nn.Conv2d(4 * 6, FINE, 1)
        self.up1 = Convolution(FINE, FINE)
        self.out = nn.Conv2d(FINE, 4, 3, padding=1)

    def forward(self, rgb: Tensor, marks: Tensor, tokens: Tensor | None) -> list[Tensor]:
        """Returns log-odds at an eighth, a quarter and all of the side, and then the logit of the IoU that it expects.

        rgb runs from 0 to 1.
        """
        picture = standardised(rgb)
        bins = colour_bins(picture)
        region, marked, against, prior, others = marks.split(1, 1)
        pairs = torch.cat([region, (1 - region) * region.amax((2, 3), keepdim=True), marked, against], 1)
        fine = self.down1(joined(picture, marks, colour_odds(bins, pairs)))
        middle = self.down2(fine)
        if self.deepen:
            middle = middle + self.deepen[0](middle)
        coarse = self.down3(middle)
        if self.deepen:
            coarse = coarse + self.deepen[1](coarse)

        keys = functional.normalize(
            self.keys(coarse if tokens is None else tokens).flatten(2).unflatten(1, (HEADS, KEY)), dim=2, eps=1e-6
        )
        sharpness = self.sharpness.exp()[:, None, None]
        affinity = ((keys * sharpness).transpose(2, 3) @ keys - sharpness.to(keys.dtype)).exp()
        covers = functional.avg_pool2d(torch.cat([pairs, prior.relu(), (-prior).relu(), others], 1), 8)
        seen = [coarse, densities(affinity, covers)]
        if self.read:
            seen.append(self.read(tokens))
        wide = self.gather(joined(*seen))
        for layer in self.early:
            wide = wide + layer(wide)

        first, values = self.guess(wide).split([1, HEADS * VALUE], 1)
        values = values.flatten(2).unflatten(1, (HEADS, VALUE))
        heard = (values @ affinity / affinity.sum(2, keepdim=True)).flatten(1, 2).unflatten(2, wide.shape[2:])
        wide = wide + self.regather(joined(wide, densities(affinity, sides(first)), heard))
        for layer in self.late:
            wide = wide + layer(wide)
        score = self.score(self.judge(wide).mean((2, 3), keepdim=True))

        second, lifted = self.lift1(self.up2(middle + doubled(self.lift2(wide)))).split([1, FINE], 1)
        rough = doubled(second, 4)
        pixels = torch.cat([picture, colour_odds(bins, sides(rough.detach())), prior, marked - against], 1)
        fine = fine + doubled(joined(lifted)) + self.detail(joined(functional.pixel_unshuffle(pixels, 2)))
        return [first, second, rough + functional.pixel_shuffle(self.out(self.up1(fine)), 2), score]


class Outline(nn.Module):
    """Takes a finer look at the outline of an answer, or of any mask. It is convolutional, so its grid may have any side."""

    def __init__(self) -> None:
        super().__init__()
        self.down1 = Convolution(4 * 6, FINE, 1)
        self.down2 = Convolution(FINE, MIDDLE, stride=2)
        self.down3 = Convolution(MIDDLE, MIDDLE, stride=2)
        self.wide = nn.ModuleList(Convolution(MIDDLE, MIDDLE, dilation=d) for d in (1, 2))
        self.up2 = Convolution(MIDDLE, FINE)
        self.up1 = Convolution(FINE, FINE)
        self.out = nn.Conv2d(FINE, 4, 3, padding=1)

    def forward(self, rgb: Tensor, marks: Tensor, _: Tensor | None = None) -> list[Tensor]:
        picture = standardised(rgb)
        _, marked, against, prior, _ = marks.split(1, 1)
        pixels = torch.cat([picture, colour_odds(colour_bins(picture), sides(SURE * prior)), prior, marked - against], 1)
        fine = self.down1(joined(functional.pixel_unshuffle(pixels, 2)))
        middle = self.down2(fine)
        coarse = self.down3(middle)
        for layer in self.wide:
            coarse = coarse + layer(coarse)
        fine = fine + doubled(self.up2(middle + doubled(coarse)))
        return [SURE * prior + 2 * functional.pixel_shuffle(self.out(self.up1(fine)), 2)]
