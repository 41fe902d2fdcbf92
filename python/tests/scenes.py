"""Pictures with known answers, and the command line as a second opinion."""

import os
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import kerf

ROOT = Path(__file__).parents[2]
SAMPLE = ROOT / "assets" / "sample.png"
TEAPOT, PEAR = (250, 35, 810, 410), (90, 190, 250, 410)

RED, BLUE = (20, 25, 90, 95), (115, 35, 185, 105)  # boxes around the discs


def discs(seed=0, shift=0):
    """Returns a red and a blue disc on noisy green, and their labels."""
    y, x = np.mgrid[:130, :210]
    truth = (np.hypot(x - 55 - shift, y - 60) < 28) + 2 * (np.hypot(x - 150 - shift, y - 70) < 28)
    colours = np.array([[70, 140, 80], [220, 50, 40], [40, 60, 230]])[truth]
    noise = np.random.default_rng(seed).normal(0, 8, colours.shape)
    return (colours + noise).clip(0, 255).astype(np.uint8), truth.astype(np.uint8)


def sample():
    return np.array(Image.open(SAMPLE).convert("RGB"))


def iou(a, b):
    a, b = a > 0, b > 0
    return (a & b).sum() / (a | b).sum()


def cli(*arguments):
    done = subprocess.run([kerf.find_cli(), *map(str, arguments)], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def cli_picture(folder, *arguments):
    cli(*arguments, "-o", folder / "out.png")
    return np.array(Image.open(folder / "out.png"))


def saved(path, array):
    Image.fromarray(array).save(path)
    return path


def spelt(box):
    return ",".join(map(str, box))


def data(*parts):
    if not os.environ.get("KERF_DATA"):
        pytest.skip("KERF_DATA is not set")
    return Path(os.environ["KERF_DATA"], *parts)


def running(pid):
    """A zombie has ended, though in a container nobody may collect it."""
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True, check=False).stdout.strip()
    return state != "" and not state.startswith("Z")


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
