"""The layers that a person marks on, and the prompts that those make."""

from dataclasses import dataclass, field

import numpy as np
from napari import Viewer
from napari.layers import Image, Layer, Points, Shapes
from numpy.typing import NDArray

Line = NDArray[np.float64]  # rows of x, y, and 1 on the object or 0 off it
LINES = "path", "line"


@dataclass
class Prompt:
    box: tuple[float, ...] | None
    strokes: list[Line] = field(default_factory=list)

    def rank(self, line: Line) -> tuple[float, float]:
        """How far a line begins from it, and then its area."""
        corners = np.reshape(self.box, (2, 2)) if self.box else self.strokes[0][:, :2]
        low, high, at = corners.min(0), corners.max(0), line[0, :2]
        return float(np.hypot(*(at - at.clip(low, high)))), float(np.prod(high - low))


class Marks:
    """Shapes and points on the objects, and the same for the background."""

    def __init__(self, viewer: Viewer, image: Image) -> None:
        self.image = image
        self.layers: list[tuple[Layer, int]] = []
        place = {"ndim": image.ndim, "scale": image.scale, "translate": image.translate}
        for side, name, colour in (0, "background", "red"), (1, "object", "lime"):
            self.layers.append((viewer.add_points(name=f"{name} clicks", face_color=colour, size=5, **place), side))
            shapes = viewer.add_shapes(name=f"{name} shapes", edge_color=colour, face_color="transparent", **place)
            shapes.mode = "add_rectangle" if side else "add_path"
            self.layers.append((shapes, side))

    def clear(self) -> None:
        for layer, _ in self.layers:
            layer.data = np.empty((0, layer.ndim)) if isinstance(layer, Points) else []

    def prompts(self, plane: tuple[int, ...]) -> list[Prompt]:
        """Each box on a plane is one, and so is each mark on an object outside them. Other marks go to the nearest."""
        prompts, lines = [], []
        for layer, side in reversed(self.layers):
            kinds = layer.shape_type if isinstance(layer, Shapes) else ["point"] * len(layer.data)
            for vertices, kind in zip(layer.data, kinds, strict=True):
                at = np.array([self.image.world_to_data(layer.data_to_world(v)) for v in np.atleast_2d(vertices)])
                if tuple(at[0, :-2].round()) != plane:
                    continue
                xy = at[:, :-3:-1] + 0.5  # napari's whole numbers are the centres of pixels
                if side and kind not in (*LINES, "point"):
                    prompts.append(Prompt((*xy.min(0), *xy.max(0))))
                else:
                    lines.append(np.column_stack([xy, np.full(len(xy), side)]))
        boxes = list(prompts)
        for line in lines:
            nearest = min(boxes if line[0, 2] else prompts, key=lambda prompt: prompt.rank(line), default=None)
            if line[0, 2] and (nearest is None or nearest.rank(line)[0] > 0):
                prompts.append(Prompt(None, [line]))
            elif nearest:
                nearest.strokes.append(line)
        return prompts
