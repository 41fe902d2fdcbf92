"""Chooses the windows that the networks see, and cuts pictures and masks to their square grids."""

from dataclasses import dataclass

import cv2
import numpy as np
from PIL import Image
from torch import Tensor

from ..scene import Box, Bytes, Floats, Kind, Random, Scene, Thing

MARGIN = 0.15  # round a box; internal/model has the same rule
# The shares of the views: round an object of a photo, round what SAM found, of a whole photo, and of a synthetic scene.
SHARES = 0.46, 0.17, 0.09, 0.28


@dataclass
class View:
    """A window on a scene. It was cut round a thing in a box, unless thing is None."""

    scene: Scene
    window: Box
    box: Box
    thing: Thing | None
    synthetic: bool
    tokens: Tensor | None = None

    def pixels(self, side: int) -> Bytes:
        x0, y0, x1, y1 = self.window
        return np.array(Image.fromarray(self.scene.picture[y0:y1, x0:x1]).resize((side, side), Image.Resampling.BILINEAR))

    def placing(self, corner: tuple[int, int], side: int) -> Floats:
        """The affine map to the grid, from an array whose first pixel lies at a corner."""
        scale = side / (np.array(self.window[2:]) - self.window[:2])
        return np.column_stack([np.diag(scale), (np.array(corner) - self.window[:2] + 0.5) * scale - 0.5]).astype(np.float32)

    def cover(self, thing: Thing, side: int) -> Floats:
        """The thing's share of each cell."""
        fine = cv2.warpAffine(thing.cover, self.placing(thing.box[:2], 2 * side), (2 * side, 2 * side))
        return cv2.resize(fine, (side, side), interpolation=cv2.INTER_AREA).astype(np.float32) / np.float32(255)

    def labels(self, side: int) -> Bytes:
        return np.asarray(
            cv2.warpAffine(self.scene.truth, self.placing((0, 0), side), (side, side), flags=cv2.INTER_NEAREST), np.uint8
        )

    def on_grid(self, box: Box, side: int) -> Floats:
        corner, size = np.array(self.window[:2] * 2), np.array(self.window[2:] * 2) - self.window[:2] * 2
        return np.asarray((np.array(box) - corner) * side / size, np.float32)


def within(box: Floats, scene: Scene) -> Box:
    height, width = scene.truth.shape
    x0, y0, x1, y1 = box.round().astype(int).tolist()
    x0, y0 = min(max(x0, 0), width - 1), min(max(y0, 0), height - 1)
    return x0, y0, min(max(x1, x0 + 1), width), min(max(y1, y0 + 1), height)


def grown(box: Box, shares: Floats, pixels: Floats | float, scene: Scene) -> Box:
    sides = np.array([box[2] - box[0], box[3] - box[1]] * 2)
    return within(np.array(box) + (shares * sides + pixels) * [-1, -1, 1, 1], scene)


def window_round(box: Box, scene: Scene) -> Box:
    """Adds a margin, which along a thin box's short side is wider than its share."""
    w, h = box[2] - box[0], box[3] - box[1]
    margins = [int(MARGIN * (side + (w + h) / 2) / 2) + 4 for side in (w, h)]
    return grown(box, np.zeros(4, np.float32), np.array(margins * 2, np.float32), scene)


def round_thing(rng: Random, scene: Scene, thing: Thing, synthetic: bool) -> View:
    """The box is as a data set or a hand gives it: exact, close, generous or careless."""
    most = rng.choice([0, 0.1, 0.35, 1, 5], p=[0.13, 0.45, 0.24, 0.11, 0.07] if synthetic else [0.22, 0.42, 0.28, 0.08, 0])
    shares = rng.uniform(0.3 * most * rng.integers(2), most, 4).astype(np.float32)
    box = grown(thing.box, shares, (most > 0) * rng.uniform(0, 3, 4).astype(np.float32), scene)
    window, kind = window_round(box, scene), rng.random()
    if kind < 0.06:  # the picture ends at the box, on some sides or all
        window = within(np.where(rng.random(4) < 0.8, box, window), scene)
    elif kind < 0.13:  # the frame cuts the thing off
        box = window = grown(thing.box, rng.uniform(-0.3 * rng.random(), 0.03, 4).astype(np.float32), 0, scene)
    return View(scene, window, box, thing, synthetic)


def whole(rng: Random, scene: Scene, synthetic: bool) -> View:
    """Most of a scene, as it is seen before anything says where the object is."""
    height, width = scene.truth.shape
    window = grown((0, 0, width, height), rng.uniform(-0.25 * rng.random(), 0, 4).astype(np.float32), 0, scene)
    return View(scene, window, window, None, synthetic)


def worth(thing: Thing) -> float:
    """A large object has more to teach than one of a dozen pixels, but both are labelled."""
    return float(min(thing.area, 10_000) ** 0.33)


class Pool:
    """The things of some kinds in some scenes, to draw from."""

    def __init__(self, scenes: list[Scene], *kinds: Kind) -> None:
        self.things = [(scene, thing) for scene in scenes for thing in scene.things if thing.kind in kinds]
        self.turns = np.cumsum([worth(thing) for _, thing in self.things])

    def at(self, share: float) -> tuple[Scene, Thing]:
        return self.things[int(np.searchsorted(self.turns, share * self.turns[-1]))]


class Views:
    def __init__(self, photos: list[Scene], synthetic: list[Scene]) -> None:
        self.photos, self.synthetic = photos, synthetic
        self.objects, self.found = Pool(photos, Kind.OBJECT), Pool(photos, Kind.FOUND, Kind.PART)

    def draw(self, rng: Random) -> View:
        kind = np.searchsorted(np.cumsum(SHARES), rng.random())
        if kind < 2:
            return round_thing(rng, *(self.objects, self.found)[kind].at(rng.random()), False)
        if kind == 2:
            return whole(rng, self.photos[rng.integers(len(self.photos))], False)
        scene = self.synthetic[rng.integers(len(self.synthetic))]
        own = [thing for thing in scene.things if thing.label in scene.targets]
        return whole(rng, scene, True) if rng.random() < 0.1 else round_thing(rng, scene, own[rng.integers(len(own))], True)
