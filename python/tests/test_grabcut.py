"""What needs no OpenCV. peers/test_opencv.py runs the two side by side."""

import numpy as np
import pytest

import kerf
from scenes import RED, TEAPOT, discs, iou, sample

IMAGE, TRUTH = discs()
BGR, DISC = IMAGE[..., ::-1].copy(), TRUTH == 1
RECT = (20, 25, 70, 70)


def from_mask(mask, image=BGR, mode=kerf.GC_INIT_WITH_MASK):
    return kerf.grabCut(image, mask.astype(np.uint8), None, None, None, 5, mode)[0]


def test_a_rect_gives_the_mask_of_its_box_however_it_is_spelt():
    rgb, (x0, y0, x1, y1) = sample(), TEAPOT
    bgr, want = rgb[..., ::-1].copy(), kerf.segment(rgb, TEAPOT)
    inside = np.zeros_like(want)
    inside[y0:y1, x0:x1] = 1
    mask = kerf.grabCut(bgr, None, (x0, y0, x1 - x0, y1 - y0), None, None, 5, kerf.GC_INIT_WITH_RECT)[0]
    assert np.array_equal(mask, 2 * inside + want)
    assert np.array_equal(from_mask(3 * inside, bgr), mask)
    assert np.array_equal(from_mask(2 + inside, bgr) & 1, want)
    assert np.array_equal(from_mask(mask, bgr, kerf.GC_EVAL), mask)


def test_strokes_painted_into_the_answer_are_scribbles_in_its_box():
    mask = kerf.grabCut(BGR, None, RECT, None, None, 5, kerf.GC_INIT_WITH_RECT)[0]
    scribbles = np.zeros_like(mask)
    mask[50:54, 50:60], scribbles[50:54, 50:60] = kerf.GC_BGD, 1
    mask[28:31, 24:30], scribbles[28:31, 24:30] = kerf.GC_FGD, 2
    assert np.array_equal(from_mask(mask) & 1, kerf.segment(IMAGE, RED, scribbles))


def starts():
    y, x = np.mgrid[:130, :210]
    off = np.hypot(x - 55, y - 60)
    rough = np.hypot(x - 57, y - 58) < 27
    framed = np.zeros_like(TRUTH)
    framed[2:-2, 2:-2] = 2
    return {
        "strokes": np.where(off < 8, 1, np.where(abs(x - 150) < 2, 0, 2)),
        "one sure dab": np.where(off < 6, 1, 2),
        "one probable dab": np.where(off < 10, 3, 2),
        "only probable values": 2 + rough,
        "a rough mask in a frame": framed + rough,
        "a blob on sure background": 3 * (off < 32),
        "a trimap": np.where(off < 20, 1, 3 * (off < 36)),
    }


@pytest.mark.parametrize("start", starts())
def test_each_way_to_start_finds_the_disc(start):
    given = starts()[start]
    mask = from_mask(given)
    assert iou(mask & 1, DISC) > 0.95
    assert np.array_equal(mask[given < 2], given[given < 2]) and (mask[given >= 2] >= 2).all()


@pytest.mark.filterwarnings("ignore::kerf.KerfWarning")
@pytest.mark.parametrize("seed", range(40))
def test_sure_pixels_never_change(seed):
    random = np.random.default_rng(seed)
    height, width = random.choice([1, 2, 9, 40, 70], 2)
    values, cell = random.choice(4, random.integers(1, 5), replace=False), random.choice([1, 5, 20])
    given = np.kron(random.choice(values, (70, 70)), np.ones((cell, cell), int))[:height, :width]
    mask = from_mask(given, BGR[20 : 20 + height, 20 : 20 + width])
    assert np.array_equal(mask[given < 2], given[given < 2]) and np.isin(mask[given >= 2], (2, 3)).all()


def test_a_view_is_changed_in_place():
    whole = np.full((140, 420), 9, np.uint8)
    view = whole[5:135, ::2]
    assert kerf.grabCut(BGR, view, RECT, None, None, 1, kerf.GC_INIT_WITH_RECT)[0] is view
    assert iou(whole[5:135, ::2] & 1, DISC) > 0.95 and (whole[:, 1::2] == 9).all()


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"img": None}, TypeError, "cv2.imread"),
        ({"mask": None}, ValueError, "only GC_INIT_WITH_RECT"),
        ({"mask": TRUTH.tolist()}, TypeError, "in place"),
        ({"mask": np.broadcast_to(TRUTH, TRUTH.shape)}, ValueError, "read-only"),
        ({"mask": TRUTH.astype(int)}, TypeError, "uint8"),
        ({"mask": TRUTH[1:]}, ValueError, "shape"),
        ({"mask": DISC * np.uint8(255)}, ValueError, "has 255"),
        ({"mode": 7}, ValueError, "not 7"),
        ({"mode": 0, "rect": None}, TypeError, "four whole numbers"),
        ({"mode": 0, "rect": (1.5, 2, 30, 40)}, TypeError, "four whole numbers"),
        ({"mode": 0, "rect": (300, 0, 10, 10)}, ValueError, "holds no pixel"),
        ({"bgdModel": np.zeros((1, 64))}, ValueError, "65"),
        ({"iterCount": "5"}, TypeError, "whole number"),
    ],
)
def test_bad_input_says_what_is_wrong(change, error, message):
    good = {"img": BGR, "mask": TRUTH.copy(), "rect": RECT, "bgdModel": None, "fgdModel": None, "iterCount": 1, "mode": 1}
    with pytest.raises(error, match=message):
        kerf.grabCut(**good | change)
