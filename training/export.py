"""Writes a network's weights as internal/model reads them."""

from copy import deepcopy
from pathlib import Path

import torch
from safetensors.torch import load_file, save_file
from torch import Tensor, nn

from .layers import Convolution
from .photo.tokens import Projection


def layers_of(network: nn.Module) -> dict[str, Tensor]:
    """Returns NAME.weight and NAME.bias of each layer, with its normalisation folded in."""
    tensors: dict[str, Tensor] = {}
    for name, layer in deepcopy(network).eval().named_modules():
        fused = layer.convolve if isinstance(layer, Convolution) else layer
        if isinstance(layer, Convolution) and layer.convolve.bias is None:
            fused = nn.utils.fuse_conv_bn_eval(layer.convolve, layer.normalise)
        if isinstance(fused, nn.Conv2d) and fused.bias is not None and not name.endswith("convolve"):
            tensors |= {f"{name}.weight": fused.weight.detach(), f"{name}.bias": fused.bias.detach()}
    return tensors


def load_into(network: nn.Module, path: Path) -> None:
    """Gives a network the weights in a file. Its normalisations go, since they are folded into those."""
    for name, tensor in load_file(path).items():
        owner, _, part = name.rpartition(".")
        layer = network.get_submodule(owner) if owner else network
        if isinstance(layer, Convolution):
            layer.add_module("normalise", nn.Identity())
            layer = layer.convolve
        setattr(layer, part, nn.Parameter(tensor.log() if part == "sharpness" else tensor))


def save(tensors: dict[str, Tensor], path: Path) -> None:
    packed = {name: tensor.detach().clone(memory_format=torch.contiguous_format) for name, tensor in tensors.items()}
    save_file(packed, path.with_suffix(".part"))
    path.with_suffix(".part").rename(path)


def export(network: nn.Module, projection: Projection | None, path: Path) -> None:
    """Writes a network for photos, with the tokens' projection folded in."""
    tensors = layers_of(network) | {"sharpness": network.get_parameter("sharpness").exp()}
    for name in ("read", "keys"):
        if projection:
            matrix = tensors[f"{name}.weight"].flatten(1) @ projection.basis.T
            tensors |= {
                f"{name}.weight": matrix[..., None, None],
                f"{name}.bias": tensors[f"{name}.bias"] - matrix @ projection.mean,
            }
    save(tensors, path)
