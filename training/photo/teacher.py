"""Has SAM 2.1 label the training photos: sharp outlines for their objects, and all else that it finds.

These labels are model-labelled.
"""

import pickle
from functools import cache
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from transformers import Sam2VideoModel

from .. import sam
from ..layers import HALVES
from ..scene import Kind, Random, Scene, Thing, bounds, write_whole

SIDE = 672  # the photos' own size, rounded up to whole windows of attention
ROUNDS, POINTS = 4, 8  # each round asks about places that the earlier ones left unexplained
LEAST_SCORE, LEAST_STABILITY, LEAST_AGREEMENT, SAME = 0.75, 0.82, 0.75, 0.75
LEAST_AREA, MOST_SHARE, SPECK = 150, 0.8, 0.03
PRECISION = torch.bfloat16 if HALVES else torch.float32


@cache
def model() -> Sam2VideoModel:
    loaded: Sam2VideoModel = torch.nn.Module.to(sam.load(SIDE), PRECISION)
    return loaded


class Teacher:
    """SAM, having seen one photo."""

    def __init__(self, photo: Scene) -> None:
        self.height, self.width = photo.truth.shape
        pixels = torch.from_numpy(cv2.resize(photo.picture, (SIDE, SIDE))) / 255
        pixels = (pixels - torch.tensor(sam.MEAN)) / torch.tensor(sam.DEVIATION)
        *self.finer, self.features = model().get_image_embeddings(pixels.permute(2, 0, 1)[None].to(PRECISION))

    def ask(self, points: Tensor, kinds: list[int], several: bool) -> tuple[Tensor, Tensor]:
        """Answers [prompts, points, 2] with log-odds [prompts, answers, side, side] and their scores."""
        places = points[None] * SIDE / torch.tensor([self.width, self.height])
        sparse, dense = model().prompt_encoder(places, torch.tensor(kinds).expand(places.shape[:3]), None, None)
        odds, scores, *_ = model().mask_decoder(
            image_embeddings=self.features,
            image_positional_embeddings=model().get_image_wide_positional_embeddings(),
            sparse_prompt_embeddings=sparse.to(PRECISION),
            dense_prompt_embeddings=dense,
            multimask_output=several,
            high_resolution_features=self.finer,
        )
        return odds[0].float(), scores[0].float()

    def thing(self, odds: Tensor, kind: Kind) -> Thing | None:
        """Returns an answer at the photo's size, without its specks and pinholes."""
        mask = cv2.resize(odds.numpy(), (self.width, self.height), interpolation=cv2.INTER_CUBIC) > 0
        if not LEAST_AREA <= (area := np.count_nonzero(mask)) <= MOST_SHARE * mask.size:
            return None
        x0, y0, x1, y1 = bounds(mask)
        inner = mask[y0:y1, x0:x1]
        for side, least in ((True, SPECK * area), (False, min(SPECK * area, 20))):
            _, pieces, sizes, _ = cv2.connectedComponentsWithStats((inner == side).view(np.uint8))
            inner[(sizes[:, cv2.CC_STAT_AREA] < least)[pieces] & (inner == side)] = not side
        return Thing.of(mask, kind) if mask.any() else None

    def small(self, photo: Scene, target: int) -> Tensor:
        return torch.from_numpy(cv2.resize((photo.truth == target).astype(np.float32), (SIDE // 4,) * 2)) > 0.5


def overlaps(mask: Tensor, others: Tensor) -> Tensor:
    return (mask & others).sum((1, 2)) / (mask | others).sum((1, 2)).clamp(min=1)


@torch.no_grad()
def label(rng: Random, photo: Scene) -> list[Thing]:
    teacher, things = Teacher(photo), []
    known = torch.stack([teacher.small(photo, target) for target in photo.targets])
    corners = torch.tensor([bounds(photo.truth == target) for target in photo.targets]).view(-1, 2, 2) - 0.5
    for target, given, answer in zip(photo.targets, known, teacher.ask(corners, [2, 3], False)[0], strict=True):
        if overlaps(given, answer > 0) > LEAST_AGREEMENT and (thing := teacher.thing(answer[0], Kind.SHARPENED)):
            thing.label = target
            things.append(thing)
    objects = known.any(0)
    for _ in range(ROUNDS):
        chance = (1 + 5 * objects) / (1 + 8 * known[len(photo.targets) :].sum(0)) ** 2
        cells = rng.choice(chance.numel(), POINTS, replace=False, p=(chance.double() / chance.double().sum()).flatten().numpy())
        shares = (torch.from_numpy(np.stack(np.divmod(cells, SIDE // 4)[::-1], 1)) + 0.5) / (SIDE // 4)
        answers, scores = teacher.ask(shares[:, None] * torch.tensor([teacher.width, teacher.height]), [1], True)
        for score, odds in sorted(zip(scores.flatten().tolist(), answers.flatten(0, 1), strict=True), key=lambda pair: -pair[0]):
            mask, stability = odds > 0, (odds > 1).sum() / (odds > -1).sum().clamp(min=1)
            if score <= LEAST_SCORE or stability <= LEAST_STABILITY or overlaps(mask, known).max() >= SAME:
                continue
            if thing := teacher.thing(odds, Kind.PART if (mask & objects).sum() > 0.7 * mask.sum() else Kind.FOUND):
                things.append(thing)
                known = torch.cat([known, mask[None]])
    return things


def labels_of(photo: Scene, seed: int, number: int, folder: Path) -> list[Thing]:
    """Returns what SAM finds in the photo with a number, which it keeps in a folder."""
    path = folder / f"{number:04}.pickle"
    if not path.exists():
        write_whole(path, pickle.dumps(label(np.random.default_rng([seed, number]), photo)))
    things: list[Thing] = pickle.loads(path.read_bytes())
    return things
