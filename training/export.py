"""Writes a network's weights as internal/model reads them."""

from pathlib import Path

import torch
from safetensors.torch import save_file
from torch import Tensor, nn

from .cache import COMPONENTS, Projection
from .network import Convolution, Network


def folded(state: dict[str, Tensor], projection: Projection | None) -> dict[str, Tensor]:
    """Returns NAME.weight and NAME.bias of each layer, with its normalisation or the tokens' projection folded in."""
    network = Network(COMPONENTS if projection else 0)
    network.load_state_dict(state)
    tensors = {"sharpness": network.sharpness.exp()}
    for name, layer in network.named_modules():
        if isinstance(layer, Convolution):
            fused = nn.utils.fuse_conv_bn_eval(layer.convolve.eval(), layer.normalise.eval())
            weight, bias = fused.weight, fused.bias
        elif isinstance(layer, nn.Conv2d) and layer.bias is not None:
            weight, bias = layer.weight, layer.bias
        else:
            continue
        assert bias is not None
        if projection and name in ("read", "keys"):
            matrix = weight.flatten(1) @ projection.basis.T
            weight, bias = matrix[..., None, None], bias - matrix @ projection.mean
        tensors |= {f"{name}.weight": weight, f"{name}.bias": bias}
    return {name: tensor.detach().contiguous(memory_format=torch.contiguous_format) for name, tensor in tensors.items()}


def export(state: dict[str, Tensor], projection: Projection | None, path: Path) -> None:
    save_file(folded(state, projection), path.with_suffix(".part"))
    path.with_suffix(".part").rename(path)
