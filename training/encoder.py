"""The frozen encoder, DINOv2-S, as far as Kerf runs it."""

import torch
from torch import Tensor
from torch.nn import functional
from transformers import Dinov2Model

NAME, REVISION = "facebook/dinov2-small", "ed25f3a31f01632728cabb09d1542f84ab7b0056"
SIDE = 224
TAPS = (3, 6, 9)  # the blocks after which tokens are taken
MEAN, DEVIATION = (0.485, 0.456, 0.406), (0.229, 0.224, 0.225)


class Encoder:
    def __init__(self) -> None:
        self.model = Dinov2Model.from_pretrained(NAME, revision=REVISION).eval()

    @torch.no_grad()
    def tokens(self, pictures: Tensor) -> Tensor:
        """Turns bytes [N, 224, 224, 3] into patch tokens [N, 256, 1152]."""
        pixels = (pictures / 255 - torch.tensor(MEAN)) / torch.tensor(DEVIATION)
        hidden, taps = self.model.embeddings(pixels.permute(0, 3, 1, 2)), []
        for number, block in enumerate(self.model.encoder.layer[: TAPS[-1]], 1):
            hidden = block(hidden)
            if number in TAPS:
                taps.append(functional.layer_norm(hidden[:, 1:], hidden.shape[-1:], eps=1e-6))
        return torch.cat(taps, -1)
