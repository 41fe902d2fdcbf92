"""The network that weighs the evidence for an object in a window. internal/model/tracker runs the same steps in Go."""

from torch import Tensor, nn
from torch.nn import functional

from ..layers import Convolution, doubled

SIDE, PLANES = 96, 30
CELL, FINE, MIDDLE, WIDE = 16, 24, 32, 48  # channels, from the grid down to an eighth of its side


class Tracker(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.mix = nn.Conv2d(PLANES, CELL, 1)
        self.down1 = Convolution(CELL, FINE, stride=2)
        self.down2 = Convolution(FINE, MIDDLE, stride=2)
        self.down3 = Convolution(MIDDLE, WIDE, stride=2)
        self.whole = nn.Conv2d(WIDE, WIDE, 1)
        self.wide = nn.ModuleList(Convolution(WIDE, WIDE, dilation=d) for d in (1, 2))
        self.lift2 = nn.Conv2d(WIDE, MIDDLE, 1)
        self.up2 = Convolution(MIDDLE, MIDDLE)
        self.lift1 = nn.Conv2d(MIDDLE, FINE, 1)
        self.up1 = Convolution(FINE, FINE)
        self.out = nn.Conv2d(FINE, 4, 1)
        self.direct = nn.Conv2d(CELL, 1, 1)

    def forward(self, evidence: Tensor) -> Tensor:
        cells = functional.relu(self.mix(evidence), inplace=True)
        fine = self.down1(cells)
        middle = self.down2(fine)
        wide = self.down3(middle)
        wide = wide + self.wide[0](wide)
        wide = wide + self.whole(wide.mean((2, 3), keepdim=True))
        wide = wide + self.wide[1](wide)
        middle = self.up2(middle + doubled(self.lift2(wide)))
        fine = self.up1(fine + doubled(self.lift1(middle)))
        odds: Tensor = self.direct(cells) + functional.pixel_shuffle(self.out(fine), 2)
        return odds
