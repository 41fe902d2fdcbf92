"""Scenes of cells, flaws, products, fields and other things that stand out from their ground."""

import cv2
import numpy as np

from ..scene import Random, Scene, bounds
from .canvas import Canvas, blurred, colour, floats, fractal, material, noise, patch, surface
from .shapes import SIDE, blob, filled, path, placed, polygon, stroked

MIDDLE = np.array([SIDE / 2, SIDE / 2])


def cells(rng: Random, _: list[Scene]) -> Scene:
    """Touching cells or grains: glowing on black, or stained on a pale ground."""
    if rng.random() < 0.5:
        ground, body = floats(np.full(3, rng.uniform(0, 0.15))), floats(colour(rng) * 0.8 + 0.15)
    else:
        ground = floats(rng.uniform(0.65, 0.95, 3))
        body = floats(ground * rng.uniform(0.3, 0.8) + rng.normal(0, 0.07, 3))
    canvas = Canvas(material(rng, ground, 0.06 * rng.random() ** 2))
    radius, soft, rough = 5 * 7 ** rng.random(), rng.uniform(0, 0.14), rng.uniform(0.02, 0.15)
    inside, rim = material(rng, body, rng.uniform(0, 0.1)), rng.uniform(-0.2, 0.5)
    spread = min(SIDE / 2, radius * rng.uniform(3, 8))
    centres = [MIDDLE]
    for centre in MIDDLE + rng.uniform(-spread, spread, (24, 2)):
        if np.linalg.norm(np.array(centres) - centre, axis=1).min() > 1.35 * radius:
            centres.append(centre)
    for label, centre in enumerate(centres, 1):
        cover = filled(placed(rng, blob(rng, rough), centre, radius * rng.uniform(0.8, 1.25), 0.55))
        shade = rng.uniform(0.6, 1.2) * (1 - rim * 2 * (1 - blurred(cover, min(radius / 4, 3))[..., None]))
        canvas.paint(cover, floats(ground + (inside - ground) * shade), label, soft * radius)
    return canvas.photographed(rng, grey=0.45)


def stain(rng: Random, photos: list[Scene]) -> Scene:
    """A lesion, a swelling or a flaw: much like its ground, with a soft outline."""
    flesh = floats(np.array([0.75, 0.45, 0.38]) * rng.uniform(0.7, 1.2) + rng.normal(0, 0.05, 3))
    base = flesh if rng.random() < 0.45 else colour(rng)
    ground = material(rng, base, rng.uniform(0.01, 0.08))
    if rng.random() < 0.5:
        ground = floats(ground * (0.7 + 0.6 * patch(rng, photos, 3).mean(2, keepdims=True)))
    canvas, radius = Canvas(ground), 14 * 7 ** rng.random()
    cover = filled(placed(rng, blob(rng, rng.uniform(0.03, 0.3)), MIDDLE, radius, rng.uniform(0.15, 0.9)))
    change = rng.choice([-1, -1, 1]) * rng.uniform(0.04, 0.45) + rng.normal(0, 0.05, 3)
    inside = ground * (1 + change) + rng.uniform(0, 0.06) * fractal(rng)
    if rng.random() < 0.45:  # it bulges, and is lit from one side
        canvas.shadow(rng, cover, 0.5)
        height = blurred(cover, min(radius / 4, 8))
        inside = inside * (1 + rng.uniform(0.1, 0.5) * (height - np.roll(height, rng.integers(-8, 9, 2), (0, 1))))[..., None]
    canvas.paint(cover, floats(inside), 1, radius * 0.07 * rng.random() ** 2)
    if rng.random() < 0.3:  # glints
        canvas.paint(floats((noise(rng, 60) + noise(rng, 5) > 2.8)[..., 0]), floats(np.ones(3)), soft=0.7)
    return canvas.photographed(rng, grey=0.35)


def thin(rng: Random, photos: list[Scene]) -> Scene:
    """A crack, a scratch, a vessel or a cable, perhaps with branches."""
    crack = rng.random() < 0.6
    ground = material(rng, floats(colour(rng) * 0.3 + 0.35), rng.uniform(0.02, 0.1)) if crack else surface(rng, photos)
    heading, length, width = rng.uniform(0, 7), rng.uniform(90, 270), 1.5 * 5 ** rng.random()
    jagged = rng.uniform(0.1, 0.6) if crack else 0
    trunk = path(rng, MIDDLE - length / 2 * np.array([np.cos(heading), np.sin(heading)]), heading, length, jagged)
    lines = [trunk] + [
        path(rng, trunk[rng.integers(5, 43)], heading + rng.normal(0, 1.2), rng.uniform(20, 130), jagged)
        for _ in range(rng.integers(3) if crack else 0)
    ]
    cover = np.maximum.reduce([stroked(line, width * np.exp(rng.normal(0, jagged / 2, len(line)))) for line in lines])
    depth = (rng.uniform(0.2, 0.7) * (1 + 0.35 * noise(rng, 30))).clip(0.05, 0.9) * rng.choice([1, 1, 1, -1])
    canvas = Canvas(ground)
    canvas.paint(cover, floats(ground * (1 - depth)) if crack else material(rng, colour(rng), 0.02), 1, rng.random())
    return canvas.photographed(rng, grey=0.25)


def product(rng: Random, photos: list[Scene]) -> Scene:
    """A bottle or a box with a printed label, often as pale as the backdrop."""
    backdrop = floats(np.full(3, rng.uniform(0.9, 1))) if rng.random() < 0.75 else colour(rng)
    canvas = Canvas(floats(backdrop * (1 + rng.uniform(0, 0.012) * noise(rng, 3))))
    if rng.random() < 0.5:
        half = np.repeat(rng.uniform(0.35, 1, 6), rng.multinomial(34, rng.dirichlet(np.ones(6))) + 1)
        half = np.convolve(np.pad(half, 2, "edge"), np.ones(5) / 5, "valid") * rng.uniform(25, 85)
        side = np.stack([half, np.linspace(-1, 1, len(half)) * rng.uniform(55, 105)], 1)
        cover = filled(np.concatenate([side, side[::-1] * [-1, 1]]) + MIDDLE)
    else:
        cover = filled(placed(rng, polygon(rng), MIDDLE, rng.uniform(70, 115)))
    canvas.shadow(rng, cover, 0.15)
    body = backdrop * rng.uniform(0.9, 1.01) if rng.random() < 0.7 else colour(rng)
    shade = 1 - rng.uniform(0.03, 0.3) * (1 - blurred(cover, rng.uniform(1, 8)))[..., None] + 0.01 * noise(rng, 5, 2)
    canvas.paint(cover, floats(body * shade), 1)
    for _ in range(rng.integers(1, 4)):
        label = filled(placed(rng, polygon(rng), MIDDLE + rng.normal(0, 22, 2), rng.uniform(15, 70)))
        canvas.paint(label * cover, surface(rng, photos))
    return canvas.photographed(rng)


def figure(rng: Random, photos: list[Scene]) -> Scene:
    """Things of several parts, with limbs and holes, one of them perhaps in front of another."""
    canvas = Canvas(patch(rng, photos, 1) if rng.random() < 0.4 else surface(rng, photos))
    count, target = int(rng.integers(1, 4)), int(rng.integers(1, 3))
    for label in range(1, count + 1):
        centre = MIDDLE + rng.normal(0, 8 if label == min(target, count) else 70, 2)
        radius = rng.uniform(30, 115) if rng.random() < 0.65 else 3 * 10 ** rng.random()
        unit = blob(rng, rng.uniform(0, 0.35)) if rng.random() < 0.65 else polygon(rng)
        outline = placed(rng, unit, centre, radius)
        cover = filled(outline)
        for _ in range(rng.integers(1, 6) if rng.random() < 0.35 else 0):
            limb = path(rng, centre, rng.uniform(0, 7), radius * rng.uniform(1, 1.5), 0)
            cover = np.maximum(cover, stroked(limb, np.linspace(rng.uniform(0.05, 0.3), 0.03, len(limb)) * radius))
        if rng.random() < 0.2:
            cover = floats(cover * (1 - filled(centre + (outline - centre) * rng.uniform(0.25, 0.85))))
        canvas.shadow(rng, cover, 0.3)
        canvas.paint(cover, surface(rng, photos), label)
        for _ in range(rng.integers(3)):
            part = placed(rng, blob(rng, 0.2), centre + rng.normal(0, radius / 2, 2), radius * rng.uniform(0.2, 0.8))
            canvas.paint(filled(part) * cover, surface(rng, photos))
    return canvas.photographed(rng, [min(target, count)])


def land(rng: Random, photos: list[Scene]) -> Scene:
    """A plane divided among regions, such as fields, tissues, or sky and ground."""
    base, variety, count = colour(rng), rng.uniform(0.15, 1), int(rng.integers(3, 12))
    y, x = floats(np.mgrid[:SIDE, :SIDE])
    warp = rng.choice([0, 3, 10])
    x, y = x + warp * fractal(rng)[..., 0] / 2, y + warp * noise(rng, 8)[..., 0]
    nearest = np.argmin([np.hypot(x - u, y - v) for u, v in rng.uniform(0, SIDE, (count, 2))], 0)
    canvas = Canvas(material(rng, base, 0))
    for region in range(count):
        paint = floats(base + variety * (surface(rng, photos) - base))
        canvas.paint(floats(nearest == region), paint, region + 1)
    if rng.random() < 0.3:  # hedges or membranes
        edges = cv2.morphologyEx(canvas.truth, cv2.MORPH_GRADIENT, np.ones((2, 2), np.uint8))
        canvas.paint(floats(edges > 0), floats(base * 0.4), soft=rng.uniform(0.5, 1.5))
    return canvas.photographed(rng, grey=0.2)


def pasted(rng: Random, photos: list[Scene]) -> Scene:
    """Objects of the photos on another ground, where their outlines are exact."""
    canvas, count = Canvas(patch(rng, photos, 1)), int(rng.integers(1, 4))
    for label in range(1, count + 1):
        photo = photos[rng.integers(len(photos))]
        mask = photo.truth == max(photo.targets, key=lambda t: np.count_nonzero(photo.truth == t) * rng.random())
        x0, y0, x1, y1 = bounds(mask)
        middle = np.array([x0 + x1, y0 + y1]) / 2
        move = cv2.getRotationMatrix2D(tuple(middle), rng.normal(0, 15), rng.uniform(90, 200) / max(x1 - x0, y1 - y0))
        move[:, 2] += MIDDLE + rng.normal(0, 12 if label == 1 else 55, 2) - middle
        cover = floats(cv2.warpAffine(floats(mask), move, (SIDE, SIDE)))
        canvas.paint(cover, floats(cv2.warpAffine(photo.picture, move, (SIDE, SIDE))) / np.float32(255), label)
    return canvas.photographed(rng)
