"""Gathers the scenes to train on, and those to choose by."""

import pickle
from pathlib import Path

import numpy as np
from PIL import Image

from ..scene import Floats, Kind, Scene, Thing, objects_in, write_whole
from ..synthetic import synthesise
from .teacher import labels_of
from .views import Views

HELD_OUT = 12  # every so manyth photo, and batch of synthetic scenes, is kept for validation
BATCHES, BATCH = 36, 250
THUMBNAIL, SAME_PICTURE = 24, 0.97


def thumbnail(picture: Image.Image) -> Floats:
    """Its products with others are correlations, whatever their size and compression."""
    picture.draft("L", (4 * THUMBNAIL, 4 * THUMBNAIL))
    grey = np.array(picture.convert("F").resize((THUMBNAIL, THUMBNAIL), Image.Resampling.BOX))
    steps = np.concatenate([np.diff(grey, axis=0).ravel(), np.diff(grey, axis=1).ravel()])
    return np.asarray(steps / (np.linalg.norm(steps) + 1e-6), np.float32)


def refuse_copies(photos: list[Scene], folders: list[Path]) -> None:
    """Stops if a picture in the folders is among the photos."""
    ours = np.stack([thumbnail(Image.fromarray(photo.picture)) for photo in photos])
    for path in (path for folder in folders for path in folder.rglob("*") if path.suffix.lower() in (".jpg", ".jpeg", ".png")):
        if (ours @ thumbnail(Image.open(path))).max() > SAME_PICTURE:
            raise SystemExit(f"{path} is for evaluation, but is among the training photos")


def with_objects(scene: Scene) -> Scene:
    scene.things = [Thing.of(scene.truth == label, Kind.OBJECT, label) for label in objects_in(scene.truth)]
    return scene


def synthetic_batch(photos: list[Scene], seed: int, number: int, folder: Path) -> list[Scene]:
    path = folder / f"{number:02}.pickle"
    if not path.exists():
        rng = np.random.default_rng([seed, number])
        write_whole(path, pickle.dumps([with_objects(synthesise(rng, photos)) for _ in range(BATCH)]))
    scenes: list[Scene] = pickle.loads(path.read_bytes())
    return scenes


def split(photos: list[Scene], seed: int, work: Path) -> tuple[Views, Views]:
    """Returns the views to train on, and those to validate on. No photo lends pixels to both."""
    for number, photo in enumerate(photos):
        with_objects(photo).things += labels_of(photo, seed, number, work / "teacher")
    sides = []
    for held in (False, True):
        own = [photo for number, photo in enumerate(photos) if (number % HELD_OUT == 0) == held]
        batches = [number for number in range(BATCHES) if (number % HELD_OUT == 0) == held]
        sides.append(
            Views(own, [scene for number in batches for scene in synthetic_batch(own, seed, number, work / "synthetic")])
        )
    return sides[0], sides[1]
