"""Scenes in which colour misleads: things that are faint, open, or just like their neighbours."""

import cv2
import numpy as np

from ..scene import Random, Scene
from .canvas import Canvas, blurred, colour, floats, fractal, material, noise, patch, surface
from .shapes import SIDE, blob, filled, path, placed, polygon, stroked
from .things import MIDDLE


def lone(rng: Random, photos: list[Scene]) -> Scene:
    """One small thing anywhere on a plain ground."""
    canvas, radius = Canvas(surface(rng, photos)), 6 * 8 ** rng.random()
    unit = blob(rng, rng.uniform(0, 0.3)) if rng.random() < 0.7 else polygon(rng)
    canvas.paint(filled(placed(rng, unit, rng.uniform(radius + 12, SIDE - radius - 12, 2), radius)), surface(rng, photos), 1)
    return canvas.photographed(rng)


def faint_lines(rng: Random, _: list[Scene]) -> Scene:
    """A net of hairlines on a coarse ground, which runs out of the picture and fades in places."""
    ground = material(rng, floats(colour(rng) * 0.2 + 0.4), 0.02) + rng.uniform(0.005, 0.04) * noise(rng, 170)
    heading, jagged, width = rng.uniform(0, 7), rng.uniform(0.2, 0.8), rng.uniform(1.5, 3.5)
    lines = [path(rng, MIDDLE - 140 * np.array([np.cos(heading), np.sin(heading)]), heading, rng.uniform(220, 360), jagged)]
    for _branch in range(rng.integers(5)):
        start = lines[rng.integers(len(lines))][rng.integers(5, 43)]
        lines.append(path(rng, start, rng.uniform(0, 7), rng.uniform(30, 200), jagged))
    cover = np.maximum.reduce([stroked(line, np.full(len(line), width)) for line in lines])
    depth = (rng.uniform(0.1, 0.35) * (1 + 0.5 * noise(rng, 50))).clip(0, 0.8) * rng.choice([1, 1, 1, 1, -1])
    canvas = Canvas(floats(ground))
    canvas.paint(cover, floats(ground * (1 - depth)), 1, rng.random())
    return canvas.photographed(rng, grey=0.25)


def camouflaged(rng: Random, photos: list[Scene]) -> Scene:
    """A patch with a soft edge, or with none, which reaches well beyond any core that it has."""
    ground = material(rng, colour(rng), rng.uniform(0.02, 0.1))
    if rng.random() < 0.3:
        ground = floats(ground * (0.7 + 0.6 * patch(rng, photos, 3).mean(2, keepdims=True)))
    square = np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]]) * rng.uniform(0.7, 1, (4, 2))
    unit, radii = blob(rng, rng.uniform(0.04, 0.15)) if rng.random() < 0.75 else square, rng.uniform(25, 120, 2)
    canvas, change = Canvas(ground), rng.normal(-0.05, 0.09) + rng.normal(0, 0.03, 3)
    canvas.paint(filled(MIDDLE + unit * radii), floats(ground * (1 + change)), 1, rng.uniform(0, 0.15) * radii.min())
    for _ in range(rng.integers(3)):
        core = filled(MIDDLE + (blob(rng, 0.25) * rng.uniform(0.2, 0.6) + rng.uniform(-0.25, 0.25, 2)) * radii)
        canvas.paint(
            core, floats(canvas.rgb * (1 + 2 * change) * rng.uniform(0.7, 1.1)), soft=rng.uniform(0.03, 0.2) * radii.min()
        )
    return canvas.photographed(rng, grey=0.45)


def haloed(rng: Random, _: list[Scene]) -> Scene:
    """Cells as grey as their ground, which show by a rim, a halo or a relief, and by their grain."""
    ground = material(rng, floats(np.full(3, rng.uniform(0.3, 0.7))), rng.uniform(0, 0.02))
    canvas, radius, relief = Canvas(ground), 12 * 6 ** rng.random(), rng.random() < 0.25
    halo, rim, grain = rng.uniform(0, 0.6), rng.uniform(-0.1, 0.5), rng.uniform(0, 0.07)
    width, step, tone = rng.uniform(1, 2 + radius / 10), rng.integers(-3, 4, 2), rng.normal(-0.01, 0.04)
    centres = [MIDDLE]
    for centre in MIDDLE + rng.normal(0, 2.5 * radius, (rng.integers(10), 2)):
        if np.linalg.norm(np.array(centres) - centre, axis=1).min() > 1.6 * radius:
            centres.append(centre)
    for label, centre in enumerate(centres, 1):
        cover = filled(placed(rng, blob(rng, rng.uniform(0.02, 0.2)), centre, radius * rng.uniform(0.8, 1.2), 0.45))
        nucleus = (
            filled(placed(rng, blob(rng, 0.05), centre, radius * rng.uniform(0.15, 0.4))) * rng.uniform(0, 0.15) * rng.integers(2)
        )
        canvas.paint(
            cover, floats(ground + tone + grain * noise(rng, int(rng.integers(50, 200))) - nucleus[..., None]), label, 0.7
        )
        spread = blurred(cover, width)
        edge = spread - np.roll(spread, step, (0, 1)) if relief else halo * spread * (1 - cover) - rim * (1 - spread) * cover
        canvas.rgb += blurred(floats(edge), 0.8)[..., None] * (0.5 if relief else 1)
    return canvas.photographed(rng, grey=0.7)


def lattice(rng: Random, photos: list[Scene]) -> Scene:
    """A grille, a ladder or a wheel, through which the ground shows."""
    canvas = Canvas(patch(rng, photos, 1) if rng.random() < 0.45 else surface(rng, photos))
    width, turn, radii = 2 * 6 ** rng.random(), rng.choice([0, rng.uniform(0, 7)]), rng.uniform(45, 115, 2)
    if rng.random() < 0.4:
        spokes = np.linspace(0, 2 * np.pi, rng.integers(4, 16))
        lines = [blob(rng, 0)[np.r_[0:160:4, 0]], *(np.array([[0, 0], [np.cos(a), np.sin(a)]]) for a in spokes)]
    else:
        lines = [np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])]
        for axis in (1, -1):
            lines += [
                np.array([[at, -1], [at, 1]])[:, ::axis] for at in np.linspace(-1, 1, rng.integers(2, 5 + 4 * (axis > 0)))[1:-1]
            ]
    frame = np.diag(radii) @ cv2.getRotationMatrix2D((0, 0), np.degrees(turn), 1)[:, :2]
    widths = [width * rng.uniform(1, 2)] + [width] * len(lines)
    cover = np.maximum.reduce(
        [stroked(MIDDLE + line @ frame, np.full(len(line), w)) for line, w in zip(lines, widths, strict=False)]
    )
    canvas.shadow(rng, cover, 0.15)
    canvas.paint(cover, material(rng, colour(rng), 0.05 * rng.random() ** 2), 1)
    return canvas.photographed(rng)


def twins(rng: Random, photos: list[Scene]) -> Scene:
    """Like things that touch, such as fruit or coins, with only a shade or a line between them."""
    canvas, radius = Canvas(surface(rng, photos)), rng.uniform(18, 70)
    base, grain, shade = colour(rng), 0.06 * rng.random() ** 2, rng.uniform(0.1, 0.7)
    unit = blob(rng, rng.uniform(0, 0.12)) if rng.random() < 0.8 else polygon(rng)
    centres, width = [MIDDLE + rng.normal(0, 15, 2)], 1 + radius / 5 * rng.random() ** 2
    for angle in rng.uniform(0, 7, rng.integers(2, 12)):
        centre = centres[rng.integers(len(centres))] + radius * rng.uniform(1.2, 1.9) * np.array([np.cos(angle), np.sin(angle)])
        if np.linalg.norm(np.array(centres) - centre, axis=1).min() > 1.19 * radius:
            centres.append(centre)
    for label, centre in enumerate(rng.permutation(np.array(centres)), 1):
        cover = filled(placed(rng, unit, centre, radius * rng.uniform(0.9, 1.1), 0.75))
        canvas.shadow(rng, cover, 0.2)
        light = (1 - 2 * shade * (1 - blurred(cover, width))).clip(0.1, 1)[..., None] * rng.normal(1, 0.04)
        canvas.paint(cover, floats((base + grain * fractal(rng)) * light), label)
    return canvas.photographed(rng)
