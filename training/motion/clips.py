"""Synthetic videos and stacks, with exact truth. Objects to follow have labels from 1, and all else has 0."""

from collections.abc import Callable
from dataclasses import replace

import cv2
import numpy as np

from ..scene import Bytes, Floats, Random, Scene, bounds, objects_in
from ..synthetic.canvas import blurred, colour, floats, fractal, material, noise, surface
from ..synthetic.shapes import SIDE, blob, filled, path, placed, polygon, stroked
from .layer import TIMES, Layer, still, wander

FRAMES = 12  # that follow one another, after the key frame
MIDDLE = np.array([SIDE / 2, SIDE / 2])
Painter = Callable[[Floats, Bytes, int], None]
Kind = Callable[[Random, list[Scene]], list[Painter]]


def photo_of(photo: Scene) -> Floats:
    return floats(photo.picture) / np.float32(255)


def ground(rng: Random, texture: Floats, pace: float) -> Layer:
    """What a camera sees behind, which pans, shakes, zooms or stands still."""
    moving = rng.random() < 0.75
    pan = np.arange(TIMES)[:, None] * rng.normal(0, 2 * pace, 2) * [1, 0.3] + wander(rng, (2,), 10, 8 / pace)
    scale = rng.uniform(0.5, 1.1) * np.exp(moving * wander(rng, (1,), 0.1, 30 / pace)) * floats([1, 1])
    layer = Layer([texture], None, 0, 0, still(SIDE / 2, 2), floats(scale), moving * wander(rng, (), 0.03, 20 / pace))
    layer.slide = floats(moving * pan + rng.uniform(-60, 60, 2))
    rippling = rng.random() < 0.15
    layer.bend = wander(rng, (30, 30, 2), 2, 1) if rippling else moving * wander(rng, (4, 4, 2), 5, 15 / pace)
    return layer


def cut_out(rng: Random, photo: Scene) -> tuple[Floats, Floats]:
    """Returns one of a photo's objects as a texture and a cover. Past its outline the texture repeats the nearest part within."""
    mask = photo.truth == max(photo.targets, key=lambda t: np.count_nonzero(photo.truth[::4, ::4] == t) * rng.random())
    x0, y0, x1, y1 = bounds(mask)
    scale = 170 / np.hypot(x1 - x0, y1 - y0)
    move = floats([[scale, 0, SIDE / 2 - scale * (x0 + x1) / 2], [0, scale, SIDE / 2 - scale * (y0 + y1) / 2]])
    texture = floats(cv2.warpAffine(photo.picture, move, (SIDE, SIDE), borderMode=cv2.BORDER_REFLECT)) / np.float32(255)
    cover = floats(cv2.warpAffine(floats(mask), move, (SIDE, SIDE)))
    inside = cv2.erode(cover, np.ones((3, 3), np.uint8)) > 0.5
    if inside.any():
        _, nearest = cv2.distanceTransformWithLabels((~inside).view(np.uint8), cv2.DIST_L2, 3, labelType=cv2.DIST_LABEL_PIXEL)
        spots = np.argwhere(inside)[nearest.astype(np.intp) - 1]
        y, x = (
            (2 * spots - np.mgrid[:SIDE, :SIDE].transpose(1, 2, 0)).clip(0, SIDE - 1).transpose(2, 0, 1)
        )  # mirrored in the outline
        texture = np.where(inside[y, x, None], texture[y, x], texture[spots[..., 0], spots[..., 1]])
    return texture, cover


def body(rng: Random, texture: Floats, cover: Floats, label: int, radius: float, pace: float) -> list[Layer]:
    """An object that walks, turns and changes in the light, perhaps with limbs and a shadow."""
    supple, turning = rng.random() ** 1.5 * (rng.random() < 0.8), rng.random() ** 2
    centre = MIDDLE + rng.normal(0, 25, 2) + wander(rng, (2,), rng.uniform(5, 55), rng.uniform(8, 30) / pace) * [1, 0.6]
    scale = radius / 85 * np.exp(wander(rng, (1,), 0.2, 30 / pace) + wander(rng, (2,), 0.25 * turning, 15 / pace))
    other = np.ascontiguousarray(texture[:, ::-1]) * floats(np.exp(rng.normal(0, 0.15, 3)))
    trunk = Layer(
        [texture, other], cover, label, 90, floats(centre), floats(scale), wander(rng, (), 0.4 * rng.random(), 20 / pace)
    )
    cells = int(rng.integers(4, 9))
    trunk.bend = wander(rng, (cells, cells, 2), supple * radius * 0.9 / cells, rng.uniform(2, 8) / pace)
    trunk.slide, trunk.fade = wander(rng, (2,), 25 * turning, 15 / pace), wander(rng, (), 0.7 * turning, 20 / pace)
    trunk.gain = floats(np.exp(wander(rng, (1,), 0.25 * rng.random(), 12 / pace) + wander(rng, (3,), 0.04, 20 / pace)))
    trunk.blur = rng.random() ** 3
    layers = [trunk]
    within = np.argwhere(cover > 0.5)[:, ::-1] - MIDDLE
    for _ in range(rng.integers(1, 5) if len(within) and rng.random() < 0.5 else 0):
        root, length = within[rng.integers(len(within))], rng.uniform(40, 100)
        limb = stroked(path(rng, MIDDLE, np.pi / 2, length, 0), np.linspace(rng.uniform(6, 24), rng.uniform(3, 12), 48))
        at, cos, sin = root * trunk.scale, np.cos(trunk.angle), np.sin(trunk.angle)
        joint = trunk.centre + np.stack([cos * at[:, 0] - sin * at[:, 1], sin * at[:, 0] + cos * at[:, 1]], 1)
        swing = rng.normal(0, 0.7) + rng.uniform(0.1, 0.6) * np.sin(
            np.arange(TIMES) * pace * rng.uniform(0.1, 0.4) + rng.uniform(0, 7)
        )
        slide = floats(still(0, 2) + within[rng.integers(len(within))])
        layers.insert(0, replace(trunk, cover=limb, reach=length + 12, centre=floats(joint), angle=floats(swing), slide=slide))
    if rng.random() < 0.35:
        cast = trunk.centre + rng.normal(0, 0.25 * radius, 2) + [0, 0.4 * radius]
        dark = replace(trunk, textures=[texture * 0], cover=blurred(cover, rng.uniform(1, 5)), centre=floats(cast))
        dark.scale, dark.opacity = floats(trunk.scale * [1.1, rng.uniform(0.3, 0.9)]), still(rng.uniform(0.25, 0.8))
        layers.insert(0, dark)
    return layers


def occluder(rng: Random, photos: list[Scene], behind: Layer, pace: float) -> Layer:
    """A post, leaves, a fence or some thing that passes in front."""
    kind = rng.random()
    if kind < 0.35:
        cover = filled(MIDDLE + np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [rng.uniform(2, 25), 127])
    elif kind < 0.6:
        cover = floats((fractal(rng)[..., 0] > rng.uniform(0.3, 1.2)) * filled(placed(rng, blob(rng, 0.2), MIDDLE, 125)))
    elif kind < 0.7:
        cover = floats(np.tile(np.arange(SIDE) % int(rng.integers(12, 40)) < rng.integers(2, 7), (SIDE, 1)))
    else:
        cover = filled(placed(rng, blob(rng, 0.25), MIDDLE, rng.uniform(25, 80)))
    speed = rng.choice([-1, 1]) * rng.uniform(2, 9) * pace
    course = (np.arange(TIMES) - (TIMES - rng.uniform(0, FRAMES)))[:, None] * [speed, rng.normal(0, 0.5)]
    texture = behind.textures[0] if rng.random() < 0.5 else surface(rng, photos)
    return Layer(
        [texture], cover, 0, 180, floats(MIDDLE + course), still(1, 2), still(rng.normal(0, 0.2)), blur=rng.random() ** 2
    )


def video(rng: Random, photos: list[Scene]) -> list[Painter]:
    """Objects of photos, or plain shapes, among their twins and behind other things."""
    pace, photo = float(np.exp(rng.uniform(-0.7, 1.2))), photos[rng.integers(len(photos))]
    plain = rng.random() < 0.15
    behind = photo if rng.random() < 0.5 else photos[rng.integers(len(photos))]
    back = ground(rng, surface(rng, photos) if plain else photo_of(behind), pace)
    bodies: list[list[Layer]] = []
    for label in (1, 2, 0)[: rng.choice([1, 1, 2, 2, 3])]:
        if not bodies or rng.random() < 0.45:
            shape = blob(rng, 0.3 * rng.random() ** 2) if rng.random() < 0.6 else polygon(rng)
            texture, cover = (surface(rng, photos), filled(placed(rng, shape, MIDDLE, 80))) if plain else cut_out(rng, photo)
            photo, radius = photos[rng.integers(len(photos))] if rng.random() < 0.6 else photo, rng.uniform(5.5, 11) ** 2
        bodies.append(body(rng, texture, cover, label * (label == 1 or rng.random() < 0.5), radius * rng.uniform(0.8, 1.1), pace))
        aside = rng.normal(0, 0.7 * radius, 2) * (len(bodies) > 1)
        for layer in bodies[-1]:
            layer.centre = floats(layer.centre + aside)
    layers = [back, *(layer for i in rng.permutation(len(bodies)) for layer in bodies[i])]
    layers += [occluder(rng, photos, back, pace) for _ in range(rng.choice([0, 0, 0, 1, 1, 2]))]
    return [layer.draw for layer in layers]


def in_place(rng: Random, photos: list[Scene]) -> list[Painter]:
    """Parts of a photo that move with all the rest, so that only the flow can hold them."""
    photo, pace = photos[rng.integers(len(photos))], float(np.exp(rng.uniform(-1, 0.7)))
    texture = photo_of(photo) if rng.random() < 0.75 else surface(rng, photos)
    back = ground(rng, texture, pace)
    back.slide = wander(rng, (2,), 25 * rng.random() ** 2, 12 / pace) * (rng.random() < 0.75)
    labels = np.zeros(texture.shape, np.float32)
    if texture.shape == photo.picture.shape and rng.random() < 0.7:
        for channel, target in enumerate(rng.permutation(photo.targets)[:2]):
            labels[..., channel] = photo.truth == target
    else:
        shape = placed(rng, polygon(rng), np.array(texture.shape[1::-1]) / 2 + rng.normal(0, 30, 2), rng.uniform(25, 90))
        labels = floats(cv2.fillPoly(labels, [shape.astype(np.int32)], (1, 0, 0)))

    def mark(_: Floats, truth: Bytes, time: int) -> None:
        moved = np.zeros((SIDE, SIDE, 3), np.float32)
        replace(back, textures=[labels]).draw(moved, truth, time)
        truth[moved[..., 0] > 0.5], truth[moved[..., 1] > 0.5] = 1, 2

    return [back.draw, mark]


def balls(rng: Random, photos: list[Scene]) -> list[Painter]:
    """Plain things that fly and bounce, or leave and come back at another side."""
    back = ground(rng, surface(rng, photos) if rng.random() < 0.6 else photo_of(photos[rng.integers(len(photos))]), 0.3)
    layers = [back]
    for label in (1, 0, 2)[: rng.integers(1, 4)]:
        radius = 3 * 8 ** rng.random()
        course = rng.uniform(0, 2 * SIDE, 2) + np.arange(TIMES)[:, None] * rng.normal(0, min(radius * 3 * rng.random(), 30), 2)
        wrap = SIDE + 2 * radius + rng.uniform(0, 80)
        centre = np.abs(course % (2 * SIDE) - SIDE) if rng.random() < 0.6 else course % wrap - radius
        cover = filled(placed(rng, blob(rng, 0.1 * rng.random()) if rng.random() < 0.7 else polygon(rng), MIDDLE, 80, 0.8))
        texture = material(rng, colour(rng), 0.1 * rng.random() ** 3)
        layers.append(Layer([texture], cover, label, 82, floats(centre), still(radius / 80, 2), blur=rng.random() ** 4))
    return [layer.draw for layer in layers]


def lone(rng: Random, photos: list[Scene]) -> list[Painter]:
    """One plain thing with no twin, which mostly comes out from behind a wall."""
    radius, speed = rng.uniform(10, 45), rng.normal(0, 1, 2) * [1, 0.3]
    speed *= radius * rng.uniform(0.15, 0.6) / np.hypot(*speed)
    course = floats(
        (np.arange(TIMES) - (TIMES - FRAMES)).clip(-rng.uniform(4, 12) - 2 * radius / np.hypot(*speed))[:, None] * speed
    )
    shape = blob(rng, 0.2 * rng.random() ** 2) if rng.random() < 0.7 else polygon(rng)
    texture, width = material(rng, colour(rng), 0.1 * rng.random() ** 3), rng.uniform(0.2, 1.5) * radius
    start = MIDDLE + np.sign(speed) * [width - radius * rng.uniform(-0.3, 1.5), 0]
    thing = Layer([texture], filled(placed(rng, shape, MIDDLE, 80, 0.7)), 1, 82, floats(start + course), still(radius / 80, 2))
    wall = filled(MIDDLE + np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [width, 127])
    layers = [ground(rng, surface(rng, photos), 0.2), thing]
    if rng.random() < 0.7:
        layers.append(Layer([surface(rng, photos)], wall, 0, 180, still(SIDE / 2, 2), still(1, 2)))
    return [layer.draw for layer in layers]


def cells(rng: Random, photos: list[Scene]) -> list[Painter]:
    """Like cells that creep and divide, or lesions in slices, which swell and end while all texture changes."""
    slices, base = rng.random() < 0.55, floats(colour(rng) * rng.uniform(0.1, 1))
    tone = floats((base + rng.choice([-0.6, 1]) * rng.uniform(0.1, 0.6) + rng.normal(0, 0.08, 3)).clip(0, 1))
    grain, renewal = rng.uniform(0.01, 0.09), np.arange(TIMES) * (rng.uniform(0.1, 0.9) if slices else 0.03)
    back = Layer(
        [material(rng, base, grain) for _ in range(3)], None, 0, 0, still(SIDE / 2, 2), still(1, 2), fade=floats(renewal)
    )
    if slices and rng.random() < 0.6:
        anatomy = floats(cv2.resize(photo_of(photos[rng.integers(len(photos))]), (SIDE, SIDE)).mean(2, keepdims=True))
        back.textures = [floats(texture + 0.4 * (anatomy - 0.5)) for texture in back.textures]
    back.bend = wander(rng, (8, 8, 2), 5 * slices, 2)
    layers, radius, textures = (
        [back],
        8 * 5 ** rng.random(),
        [material(rng, tone, grain * rng.uniform(0.5, 1.5)) for _ in range(3)],
    )
    for label in [0] * int(rng.integers(3 if slices else 7)) + [2, 1][rng.integers(2) :]:
        cover = blurred(filled(placed(rng, blob(rng, rng.uniform(0, 0.25)), MIDDLE, 80, 0.6)), 8 * rng.random() ** 2)
        centre = MIDDLE + rng.normal(0, min(2 * radius, 55), 2) + wander(rng, (2,), radius * rng.uniform(0.1, 0.8), 6)
        size = np.ones(TIMES)
        if slices and rng.random() < 0.7:
            width = rng.uniform(4, 16)
            size = np.sqrt((1 - ((np.arange(TIMES) - TIMES + FRAMES - rng.uniform(-0.5, 0.9) * width) / width) ** 2).clip(0))
        scale = radius / 80 * size[:, None] * np.exp(wander(rng, (2,), 0.15, 4))
        cell = Layer(textures, cover, label, 95, floats(centre), floats(scale), wander(rng, (), 0.3, 10), fade=floats(renewal))
        cell.bend, cell.slide = wander(rng, (6, 6, 2), radius * (0.18 if slices else 0.06), 2), still(rng.uniform(-90, 90), 2)
        cell.gain = floats(np.exp(wander(rng, (1,), 0.12, 5)) * floats([1, 1, 1]))
        if not slices and label and rng.random() < 0.5:
            apart = (np.arange(TIMES) - TIMES + rng.uniform(5, 2 * FRAMES)).clip(0)[:, None] * rng.normal(0, radius / 10, 2)
            cell.scale = floats(cell.scale * (1 - (np.hypot(*apart.T) / radius).clip(0, 1)[:, None] / 4))
            layers.append(replace(cell, centre=floats(centre - apart)))
            cell.centre = floats(centre + apart)
        layers.append(cell)
    return [layer.draw for layer in layers]


def tissue(rng: Random, _: list[Scene]) -> list[Painter]:
    """Slices of packed cells, which only their membranes tell apart."""
    count, base, grain = int(rng.integers(8, 40)), floats(colour(rng) * 0.4 + 0.35), rng.uniform(0.03, 0.13)
    seeds = rng.uniform(0, SIDE, (count, 2)) + wander(rng, (count, 2), rng.uniform(4, 18), rng.uniform(2, 6))
    sizes, bend = np.exp(rng.normal(0, 0.25, count) + wander(rng, (count,), 0.15, 3)), wander(rng, (12, 12, 2), 5, 1.5)
    tones, width = 1 + rng.normal(0, 0.12 * rng.random(), count) + wander(rng, (count,), 0.04, 1), int(rng.integers(2, 7))
    labels = np.zeros(count, np.uint8)
    labels[np.argsort(np.hypot(*(seeds[-FRAMES] - MIDDLE).T))[:2]] = 1, 2
    y, x = floats(np.mgrid[:SIDE:2, :SIDE:2])

    def draw(rgb: Floats, truth: Bytes, time: int) -> None:
        u, v = floats(cv2.resize(bend[time], (SIDE // 2, SIDE // 2), interpolation=cv2.INTER_CUBIC)).transpose(2, 0, 1)
        at = floats(seeds[time])[..., None, None]
        nearest = (((x + u - at[:, 0]) ** 2 + (y + v - at[:, 1]) ** 2) / floats(sizes[time, :, None, None])).argmin(0)
        nearest = cv2.medianBlur(nearest.astype(np.uint8).repeat(2, 0).repeat(2, 1), 5)
        wall = cv2.morphologyEx(nearest, cv2.MORPH_GRADIENT, np.ones((width, width), np.uint8)) > 0
        dark = floats(wall * (0.6 + 0.2 * noise(rng, 12)[..., 0]) + 0.4 * (noise(rng, 40) + noise(rng, 6) > 2.2)[..., 0])
        shade = floats(tones[time][nearest]) * (1 - blurred(dark, 1).clip(0, 0.9)) * rng.uniform(0.88, 1.12)
        rgb[:], truth[:] = shade[..., None] * base + grain * noise(rng, 110), labels[nearest] * ~wall

    return [draw]


KINDS: dict[Kind, float] = {video: 0.62, in_place: 0.08, balls: 0.08, cells: 0.15, tissue: 0.07}
CUT = 0.06  # the share of clips that cut to another shot


def spoil(rng: Random, picture: Bytes, truth: Bytes) -> None:
    """Gives a frame's labels the faults that a long way brings: lost limbs and parts, and leaks into the like background."""
    for label in objects_in(truth):
        mask = truth == label
        size, near = np.sqrt(mask.sum()), noise(rng, int(rng.integers(3, 8)))[..., 0]
        depth = cv2.distanceTransform(mask.view(np.uint8), cv2.DIST_L2, 3)
        kept, fault = mask, rng.random()
        if fault < 0.35:
            radius = depth.max() * rng.uniform(0.2, 0.7)
            kept = cv2.distanceTransform((depth < radius).view(np.uint8), cv2.DIST_L2, 3) < radius * 1.3
        elif fault < 0.65:
            height = near + blurred(floats(picture[..., 1]), 1.5) / rng.uniform(10, 60) * rng.choice([-1, 1])
            kept = height > np.quantile(height[mask], rng.uniform(0.15, 0.6))
        truth[mask & ~kept] = 0
        if fault > 0.55:
            y, x = np.argwhere(mask)[rng.integers(mask.sum())]
            unlike = blurred(floats(np.abs(floats(picture) - picture[y, x]).sum(2)), 1) / rng.uniform(30, 120)
            cost = cv2.distanceTransform((~mask).view(np.uint8), cv2.DIST_L2, 3) / size * 3 + unlike + 0.6 * near
            free = truth == 0
            truth[free & (cost < np.quantile(cost[free], min(mask.sum() / free.sum() * rng.uniform(0.15, 1.5), 0.5)))] = label


def clip(rng: Random, photos: list[Scene], spoilt: bool, kind: Kind | None = None) -> Bytes:
    """Returns frames of red, green, blue and label. The first is a key frame, from up to 50 frames before the rest.

    If it is spoilt, its second frame, from which the tracker sets out, has faults in its labels.
    """
    kind = kind or list(KINDS)[rng.choice(len(KINDS), p=list(KINDS.values()))]
    shots, cut_at = [kind(rng, photos)], TIMES
    if rng.random() < CUT and kind in (video, balls):
        shots, cut_at = [*shots, kind(rng, photos)], TIMES - int(rng.integers(2, 7))
    first = TIMES - FRAMES
    times = [first - int(first * rng.random() ** (1.3 if kind in (video, lone) else 4)), *range(first, TIMES)]
    grey, soft, grain = rng.random() < (0.5 if kind in (cells, tissue) else 0.05), rng.uniform(0, 0.9), 0.04 * rng.random() ** 3
    light = wander(rng, (4, 4), 0.2 * rng.random() ** 2, 6) + wander(rng, (1, 1), 0.12 * rng.random() ** 2, rng.uniform(1, 10))
    static = grain * rng.standard_normal((2 * SIDE, SIDE, 3), np.float32)
    quality = int(rng.integers(50, 130))
    frames: list[Bytes] = []
    for time in times:
        rgb, truth = np.zeros((SIDE, SIDE, 3), np.float32), np.zeros((SIDE, SIDE), np.uint8)
        for draw in shots[time >= cut_at]:
            draw(rgb, truth, time)
        lit = cv2.cvtColor(cv2.resize(np.exp(light[time]), (SIDE, SIDE)), cv2.COLOR_GRAY2RGB)
        picture = cv2.convertScaleAbs(np.maximum(blurred(rgb, soft) * lit + static[rng.integers(SIDE) :][:SIDE], 0), alpha=255)
        if grey:
            picture = np.repeat(picture[..., 1:2], 3, 2)
        if quality < 100:
            packed = cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, quality])[1]
            picture = np.asarray(cv2.imdecode(packed, cv2.IMREAD_COLOR))
        if spoilt and len(frames) == 1:
            spoil(rng, picture, truth)
        frames.append(np.dstack([picture, truth * (time < cut_at)]))
    return np.stack(frames).astype(np.uint8)
