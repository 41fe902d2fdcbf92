import io
import json
import os
import pickle
import sys

import numpy as np
import pytest
from PIL import Image

import kerf
from scenes import BLUE, PEAR, RED, SAMPLE, TEAPOT, cli, cli_picture, discs, iou, sample, saved, spelt

IMAGE, TRUTH = discs()


def test_version_is_that_of_the_program():
    assert cli("--version").split()[-1] == kerf.__version__


def test_each_kind_of_mark_finds_the_discs():
    scribbles = np.zeros_like(TRUTH)
    scribbles[5:8, 10:200], scribbles[58:62, 45:65], scribbles[68:72, 140:160] = 1, 2, 3
    for marks in ({"box": [RED, BLUE]}, {"scribbles": scribbles}, {"clicks": [(55, 60), (150, 70, 2), (100, 10, 0)]}):
        mask = kerf.segment(IMAGE, **marks)
        assert mask.dtype == np.uint8 and mask.flags.writeable
        assert min(iou(mask == label, label == TRUTH) for label in (1, 2)) > 0.95, marks


@pytest.mark.parametrize("boxes", [[TEAPOT], [TEAPOT, PEAR], [(-20.4, 190.5, 250.2, 410.7)], []])
@pytest.mark.parametrize("scribbled", [False, True])
def test_the_command_line_gives_the_same_mask(tmp_path, boxes, scribbled):
    flags, scribbles = [flag for box in boxes for flag in ("--box", spelt(box))], None
    if scribbled:
        scribbles = np.zeros((640, 960), np.uint8)
        scribbles[215:225, 730:740], scribbles[250:260, 480:560] = 1, 2
        flags += ["--scribbles", saved(tmp_path / "marks.png", scribbles)]
    mask = kerf.segment(sample(), boxes, scribbles, smoothness=1.5, stages=9)
    if flags:
        assert mask.any()
        assert np.array_equal(mask, cli_picture(tmp_path, "segment", SAMPLE, *flags, "--smoothness", 1.5, "--stages", 9))
    else:
        assert mask.shape == (640, 960) and not mask.any()


@pytest.mark.parametrize("boxes", [[TEAPOT], [TEAPOT, PEAR]])
def test_the_window_gives_the_same_mask(tmp_path, boxes):
    """kerf-cli solves a project's objects with the window's own code, internal/work/live."""
    against = [{"label": 0, "radius": 4, "points": [[735, 220]]}]
    project = {
        "version": 2,
        "picture": {"path": str(SAMPLE), "width": 960, "height": 640},
        "classes": [{"id": 1, "name": "thing", "color": "#e69f00"}],
        "objects": [{"id": n, "class": 1, "box": box, "strokes": against if n == 1 else []} for n, box in enumerate(boxes, 1)],
    }
    (tmp_path / "work.kerf").write_text(json.dumps(project))
    mask = kerf.segment(sample(), boxes, clicks=[(735, 220, 0)], radius=4)
    assert not np.array_equal(mask, kerf.segment(sample(), boxes))
    assert np.array_equal(mask, cli_picture(tmp_path, "segment", tmp_path / "work.kerf"))


def test_a_mask_is_mended_as_on_the_command_line(tmp_path):
    rough = np.roll(TRUTH == 1, 3, axis=1)
    mended = kerf.segment(IMAGE, mask=rough, snap=True)
    assert iou(mended, TRUTH == 1) > 0.95 > iou(rough, TRUTH == 1)
    white = rough * np.uint8(255)
    assert np.array_equal(mended, kerf.segment(IMAGE, mask=white, snap=True))
    files = saved(tmp_path / "in.png", IMAGE), "--mask", saved(tmp_path / "mask.png", white)
    assert np.array_equal(mended, cli_picture(tmp_path, "segment", *files, "--snap"))

    bitten = TRUTH.copy()
    bitten[60:, :100] = 0
    assert iou(kerf.segment(IMAGE, mask=bitten, clicks=[(55, 72)]) == 1, TRUTH == 1) > 0.9


def test_labels_past_254_are_16_bit(tmp_path):
    image = np.kron(np.ones((16, 17), np.uint8), np.pad(np.full((6, 6), 200, np.uint8), 4))
    boxes = [(14 * x + 2, 14 * y + 2, 14 * x + 12, 14 * y + 12) for y in range(16) for x in range(17)]
    mask = kerf.segment(image, boxes)
    assert mask.dtype == np.uint16
    assert mask[7::14, 7::14].ravel().tolist() == list(range(1, len(boxes) + 1))


FORMS = {
    "RGBA": lambda a: np.dstack([a, np.full(a.shape[:2], 255, np.uint8)]),
    "16 bits": lambda a: a.astype(np.uint16) * 257,
    "big-endian": lambda a: (a.astype(np.uint16) * 256 + a // 2 + 64).astype(">u2"),
    "float16": lambda a: (a / 255).astype(np.float16),
    "float32": lambda a: a.astype(np.float32) / 255,
    "float RGBA": lambda a: np.dstack([a / 255, np.ones(a.shape[:2])]),
    "float to 255": lambda a: a.astype(np.float64),
    "int64": lambda a: a.astype(np.int64),
    "Fortran": np.asfortranarray,
    "strided": lambda a: np.repeat(a, 2, axis=1)[:, ::2],
    "upside down": lambda a: a[::-1].copy()[::-1],
    "turned from BGR": lambda a: a[..., ::-1].copy()[..., ::-1],
    "float turned from BGR": lambda a: (a[..., ::-1] / 255).copy()[..., ::-1],
    "read-only": lambda a: np.frombuffer(a.tobytes(), np.uint8).reshape(a.shape),
    "Pillow": Image.fromarray,
    "lists": lambda a: a.tolist(),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_array_is_the_same_picture(form):
    image = FORMS[form](IMAGE)
    before = np.array(image)
    shown = kerf.cutout(image, np.ones_like(TRUTH))[..., :3]
    if form == "big-endian":
        assert np.abs(shown.astype(int) - IMAGE).max() <= 1
    else:
        assert np.array_equal(shown, IMAGE)
        assert np.array_equal(kerf.segment(image, RED), kerf.segment(IMAGE, RED))
    assert np.array_equal(image, before)


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.int32, np.float32])
def test_grey_and_measurements_read_as_their_file_does(tmp_path, dtype):
    grey = IMAGE[..., 0] if dtype == np.uint8 else (IMAGE[..., 0] * 3.3 + 1000).astype(dtype)
    mask = kerf.segment(grey, RED)
    assert iou(mask, TRUTH == 1) > 0.95
    assert np.array_equal(mask, kerf.segment(grey[..., None], RED))
    assert np.array_equal(mask, cli_picture(tmp_path, "segment", saved(tmp_path / "in.tif", grey), "--box", spelt(RED)))


def test_gaps_transparency_and_palettes():
    gappy = IMAGE / 255
    gappy[:10], gappy[-1] = np.nan, np.inf
    assert iou(kerf.segment(gappy, RED), TRUTH == 1) > 0.95
    holed = FORMS["RGBA"](IMAGE)
    holed[55:65, 50:60, 3] = 0
    mask = kerf.segment(holed, RED)
    assert mask[45, 55] == 1 and not mask[55:65, 50:60].any()
    indexed = Image.fromarray(IMAGE).quantize(64)
    assert np.array_equal(kerf.segment(indexed, RED), kerf.segment(indexed.convert("RGB"), RED))


def test_a_path_is_taken_from_pythons_own_folder(tmp_path, monkeypatch):
    want = kerf.segment(IMAGE, RED)
    name = os.fsdecode(b"caf\xe9.png") if sys.platform == "linux" else "café.png"
    saved(tmp_path / name, IMAGE)
    monkeypatch.chdir(tmp_path)
    assert np.array_equal(kerf.segment(name, RED), want)


def test_a_kept_picture_is_a_copy_and_outlasts_closing_and_pickling():
    image, want = IMAGE.copy(), kerf.segment(IMAGE, RED)
    with kerf.Picture(image) as picture:
        image[:] = 0
        assert np.array_equal(picture.segment(RED), want)
        assert np.array_equal(picture.segment(clicks=[(150, 70)]), kerf.segment(IMAGE, clicks=[(150, 70)]))
    assert np.array_equal(kerf.segment(picture, RED), want)
    assert np.array_equal(pickle.loads(pickle.dumps(picture)).segment(RED), want)


def test_soft_assignments_harden_and_match_the_command_line(tmp_path):
    picture = kerf.Picture(IMAGE)
    run = picture.anneal(RED)
    picture.anneal(BLUE)  # which displaces the first in the child
    assert run.labels == (0, 1) and 0 < run.doubt < 0.5
    assert np.array_equal(run.mask, picture.segment(RED))
    assert run.stages[0].beta < run.stages[-1].beta and run.stages[0].entropy > run.stages[-1].entropy
    p = run.stages[3].probabilities()
    assert p.dtype == np.float32 and np.allclose(p.sum(axis=2), 1, atol=1e-4)
    assert iou(run.stages[-1].probabilities().argmax(axis=2), run.mask) > 0.99

    out = tmp_path / "p.npy"
    cli("segment", saved(tmp_path / "in.png", IMAGE), "--box", spelt(RED), "--format", "probabilities", "--stage", 4, "-o", out)
    assert np.array_equal(p, np.load(out))


def test_a_notebook_gets_pictures():
    picture = kerf.Picture(IMAGE)
    run = picture.anneal(RED)
    sheet, first, last = (np.array(Image.open(io.BytesIO(x._repr_png_()))) for x in (run, run.stages[0], run.stages[-1]))
    height, width = first.shape[:2]
    assert sheet.shape[:2] == (2 * height, 3 * width) and not np.array_equal(first, last)
    assert np.array_equal(sheet[:height, :width], first) and np.array_equal(sheet[-height:, -width:], last)
    assert picture.anneal(mask=TRUTH)._repr_png_() is None


def test_a_guess_is_a_warning_at_the_callers_line():
    with pytest.warns(kerf.KerfWarning, match="click on the object|is a guess") as caught:
        kerf.segment(np.full((60, 60), 128, np.uint8), (10, 10, 50, 50))
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("image", "marks", "error", "message"),
    [
        (None, {"box": RED}, TypeError, "is None"),
        ({}, {"box": RED}, TypeError, "array of numbers, not dict"),
        (IMAGE.astype(complex), {"box": RED}, TypeError, "complex128"),
        (IMAGE.transpose(2, 0, 1), {"box": RED}, ValueError, "channels to the last axis"),
        (IMAGE[:0], {"box": RED}, ValueError, "no pixels"),
        (np.broadcast_to(np.uint8(0), (20_000, 20_000)), {"box": RED}, ValueError, "limit is 250 megapixels"),
        ("missing.png", {"box": RED}, ValueError, "missing.png: no such file"),
        (__file__, {"box": RED}, ValueError, "not a picture"),
        (IMAGE, {}, ValueError, "no marks"),
        (IMAGE, {"scribbles": 0 * TRUTH}, ValueError, "no marks"),
        (IMAGE, {"box": (1, 2, 3)}, ValueError, "x0, y0, x1, y1"),
        (IMAGE, {"box": "1,2,3,4"}, TypeError, "not str"),
        (IMAGE, {"box": (115, 35, 70, 70)}, ValueError, "not a width and a height"),
        (IMAGE, {"box": [RED, (0, 0, 0, 0)]}, ValueError, "no area"),
        (IMAGE, {"box": (300, 0, 400, 50)}, ValueError, "outside the 210×130 picture"),
        (IMAGE, {"box": (0.1, 0.2, 0.5, 0.9)}, ValueError, "fractions"),
        (IMAGE, {"box": (0, 0, np.nan, 9)}, ValueError, "not four numbers"),
        (IMAGE, {"box": [RED, BLUE], "scribbles": TRUTH[1:]}, ValueError, "210×129"),
        (IMAGE, {"box": [RED, BLUE], "mask": TRUTH}, ValueError, "one box at most"),
        (IMAGE, {"scribbles": TRUTH > 0}, TypeError, "0 is unmarked"),
        (IMAGE, {"scribbles": TRUTH - 1.0}, ValueError, "0 to 255"),
        (IMAGE, {"scribbles": IMAGE}, ValueError, "height, width"),
        (IMAGE, {"mask": TRUTH / 2}, ValueError, "whole numbers"),
        (IMAGE, {"mask": TRUTH[:0]}, ValueError, "210×0"),
        (IMAGE, {"clicks": [(60, 150)]}, ValueError, "x=60, y=150 lies outside"),
        (IMAGE, {"clicks": [(5, 5, -1)]}, ValueError, "label"),
        (IMAGE, {"clicks": [(np.nan, 5)]}, ValueError, "x and y"),
        (IMAGE, {"box": RED, "snap": True}, ValueError, "needs a mask"),
        (IMAGE, {"box": RED, "smoothness": np.nan}, ValueError, "smoothness"),
        (IMAGE, {"box": RED, "stages": 2.5}, TypeError, "whole number"),
        (IMAGE, {"box": RED, "model": 3}, TypeError, "True, False or a folder"),
    ],
)
def test_bad_input_says_what_is_wrong(image, marks, error, message):
    with pytest.raises(error, match=message):
        kerf.segment(image, **marks)
