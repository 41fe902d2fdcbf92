"""Scores and times kerf.grabCut beside cv2.grabCut, in one process, on a set of photos.

The set is a folder with a cases.tsv, as docs/benchmarks.md describes. The error is the share of the box that is wrong.
"""

import argparse
import csv
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

import kerf

Array = NDArray[Any]

ITERATIONS = 5  # as in OpenCV's tutorial
IGNORE = 255
STARTS = {
    "rect": "the box",
    "touch-up": "the box, then three rounds of a sure dab on the worst error",
    "strokes": "sure strokes on probable background",
    "rough": "a warped copy of the truth, in probable values only",
    "blob": "that copy, grown, as probable foreground on sure background",
    "trimap": "a band of probable values along that copy's edge",
    "hull": "the truth's convex hull, 20 pixels loose, as probable foreground on sure background",
    "dab": "probable foreground at the object's core, on probable background",
}


@dataclass
class Case:
    image: Array
    truth: Array
    rect: tuple[int, int, int, int]
    scribbles: Array | None


def read_cases(folder: Path, every: int) -> list[Case]:
    with open(folder / "cases.tsv", newline="") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["box"]][::every]
    cases = []
    for row in rows:
        x0, y0, x1, y1 = map(int, row["box"].split(","))
        image = np.ascontiguousarray(np.array(Image.open(folder / row["image"]).convert("RGB"))[:, :, ::-1])
        scribbles = np.array(Image.open(folder / row["scribbles"])) if row["scribbles"] else None
        cases.append(Case(image, np.array(Image.open(folder / row["truth"])), (x0, y0, x1 - x0, y1 - y0), scribbles))
    return cases


def depth(inside: Array) -> Array:
    return cv2.distanceTransform(np.pad(inside, 1).astype(np.uint8), cv2.DIST_L2, 3)[1:-1, 1:-1]


def warped(inside: Array, amount: float) -> Array:
    """Moves and blurs a mask's edge by about this share of the root of its area."""
    (height, width), side, random = inside.shape, np.sqrt(inside.sum()), np.random.default_rng(0)
    knots = max(2, int(3 * height / side)), max(2, int(3 * width / side))
    x, y = (
        (at + amount * side * cv2.resize(random.standard_normal(knots), (width, height), interpolation=cv2.INTER_CUBIC))
        for at in np.meshgrid(np.arange(width), np.arange(height))
    )
    blurred = cv2.GaussianBlur(inside.astype(np.float32), (0, 0), amount * side / 2)
    return cv2.remap(blurred, x.astype(np.float32), y.astype(np.float32), cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE) > 0.5


def first_mask(case: Case, start: str) -> Array | None:
    inside = case.truth == 1
    if start == "strokes":
        return None if case.scribbles is None else np.choose(case.scribbles, [cv2.GC_PR_BGD, cv2.GC_BGD, cv2.GC_FGD])
    if start == "dab":
        return np.where(depth(inside) > 0.6 * depth(inside).max(), cv2.GC_PR_FGD, cv2.GC_PR_BGD)
    if start == "hull":
        hull = cv2.fillConvexPoly(np.zeros_like(case.truth), cv2.convexHull(cv2.findNonZero(inside.astype(np.uint8))), (1,))
        return np.where(cv2.distanceTransform(1 - hull, cv2.DIST_L2, 3) <= 20, cv2.GC_PR_FGD, cv2.GC_BGD)
    rough, reach = warped(inside, 0.06 if start == "rough" else 0.025), 0.08 * np.sqrt(inside.sum())
    near = cv2.distanceTransform((~rough).astype(np.uint8), cv2.DIST_L2, 3) <= reach
    probable = np.where(rough, cv2.GC_PR_FGD, cv2.GC_PR_BGD)
    if not rough.any():
        return None
    if start == "blob":
        return np.where(near, cv2.GC_PR_FGD, cv2.GC_BGD)
    return probable if start == "rough" else np.where(depth(rough) > reach, cv2.GC_FGD, np.where(near, probable, cv2.GC_BGD))


def run(grab_cut: Callable[..., object], case: Case, start: str) -> tuple[float, float, float] | None:
    """Returns the error, the IoU, and the seconds inside grabCut."""
    models, seconds = (np.zeros((1, 65)), np.zeros((1, 65))), 0.0

    def timed(mask: Array, rect: tuple[int, ...] | None, mode: int) -> None:
        nonlocal seconds
        cv2.setRNGSeed(0)
        before = time.perf_counter()
        grab_cut(case.image, mask, rect, *models, ITERATIONS, mode)
        seconds += time.perf_counter() - before

    known, inside = case.truth != IGNORE, case.truth == 1
    if start not in ("rect", "touch-up"):
        if (given := first_mask(case, start)) is None:
            return None
        timed(mask := given.astype(np.uint8), None, cv2.GC_INIT_WITH_MASK)
    elif grab_cut is cv2.grabCut and case.rect[2:] == case.truth.shape[::-1]:
        # OpenCV refuses a rect with nothing outside it.
        timed(mask := np.zeros_like(case.truth), (1, 1, case.rect[2] - 2, case.rect[3] - 2), cv2.GC_INIT_WITH_RECT)
    else:
        timed(mask := np.zeros_like(case.truth), case.rect, cv2.GC_INIT_WITH_RECT)
    for _ in range(3 if start == "touch-up" else 0):
        worst = np.maximum(depth(inside & (mask & 1 == 0)), depth(known & ~inside & (mask & 1 == 1)))
        y, x = map(int, np.unravel_index(worst.argmax(), worst.shape))
        cv2.circle(mask, (x, y), int(np.clip(worst.max() - 1, 1, 5)), (int(inside[y, x]),), -1)
        timed(mask, None, cv2.GC_INIT_WITH_MASK)
    found = (mask & 1 == 1) & known
    return 100 * (found != inside).sum() / (case.rect[2] * case.rect[3]), (found & inside).sum() / (found | inside).sum(), seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", type=Path)
    parser.add_argument(
        "--start", nargs="+", choices=STARTS, default=["rect"], help="; ".join(f"{k}: {v}" for k, v in STARTS.items())
    )
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth photo")
    parser.add_argument("--alone", action="store_true", help="leave OpenCV out")
    args = parser.parse_args()
    warnings.simplefilter("ignore", kerf.KerfWarning)
    cases = read_cases(args.set, args.every)
    methods: dict[str, Callable[..., object]] = {"kerf": kerf.grabCut} | ({} if args.alone else {"cv2": cv2.grabCut})
    for start in args.start:
        times = []
        for name, method in methods.items():
            # The first call's time includes starting the child.
            if not (rows := [row for case in cases if (row := run(method, case, start))]):
                continue
            error, iou, seconds = np.mean(rows, axis=0)
            print(f"{start:9}{name:5}{len(rows):4} photos  error {error:5.2f}%  IoU {iou:.3f}  {1000 * seconds:7.1f} ms a photo")
            times.append(seconds)
        if len(times) == 2:
            print(f"{start:9}kerf is {times[1] / times[0]:.1f} times as fast")


if __name__ == "__main__":
    main()
