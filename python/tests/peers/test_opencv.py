"""kerf.grabCut beside cv2.grabCut."""

import cv2
import numpy as np
import pytest

import benchmark
import kerf
from scenes import data, discs, iou

IMAGE, TRUTH = discs()
BGR, RECT = IMAGE[..., ::-1].copy(), (20, 25, 70, 70)


def test_the_constants_are_opencvs():
    names = {name for name in dir(cv2) if name.startswith("GC_")}
    assert len(names) == 8 and all(getattr(kerf, name) == getattr(cv2, name) for name in names)


def models():
    return np.zeros((1, 65)), np.zeros((1, 65))


def rect_then_strokes(grab_cut):
    mask, (bgd, fgd) = np.zeros_like(TRUTH), models()
    grab_cut(BGR, mask, (20, 25, 165, 80), bgd, fgd, 5, cv2.GC_INIT_WITH_RECT)
    yield mask.copy()
    cv2.line(mask, (135, 70), (165, 70), cv2.GC_BGD, 30)
    cv2.circle(mask, (55, 60), 5, cv2.GC_FGD, -1)
    returned = grab_cut(BGR, mask, None, bgd, fgd, 5, cv2.GC_INIT_WITH_MASK)
    assert all(a is b for a, b in zip(returned, (mask, bgd, fgd), strict=True))
    yield mask


def one_iteration_at_a_time(grab_cut):
    mask, bgd, fgd = grab_cut(BGR, None, RECT, None, None, 0, cv2.GC_INIT_WITH_RECT)
    assert bgd.shape == fgd.shape == (1, 65) and bgd.dtype == np.float64 and bgd is not fgd
    yield mask.copy()
    yield grab_cut(BGR, mask, RECT, bgd, fgd, 1)[0].copy()
    yield grab_cut(img=BGR, mask=mask, rect=RECT, bgdModel=bgd, fgdModel=fgd, iterCount=1, mode=cv2.GC_EVAL)[0].copy()
    yield grab_cut(BGR, mask, None, bgd, fgd, 1, cv2.GC_EVAL_FREEZE_MODEL)[0]


def only_probable_values(grab_cut):
    mask = np.where(np.roll(TRUTH == 1, 2, axis=0), cv2.GC_PR_FGD, cv2.GC_PR_BGD).astype(np.uint8)
    yield grab_cut(BGR, mask, None, *models(), 0, cv2.GC_INIT_WITH_MASK)[0].copy()
    yield grab_cut(BGR, mask, (0, 0, 0, 0), *models(), 5, cv2.GC_INIT_WITH_RECT | cv2.GC_INIT_WITH_MASK)[0]


def a_rect_overwrites_any_mask(grab_cut):
    for given in np.ones_like(TRUTH), np.ones((*TRUTH.shape, 1), np.uint8), np.ones((3, 3), np.uint8), np.ones(TRUTH.shape):
        mask = grab_cut(BGR, given, np.array(RECT), *models(), 2, cv2.GC_INIT_WITH_RECT)[0]
        assert (mask is given) == (given.dtype == np.uint8 and given.size == TRUTH.size)
        yield mask


def rects_that_overhang(grab_cut):
    for rect in (-10, -5, 100, 100), (110, 30, 500, 500), (1, 1, 209, 129):
        yield grab_cut(BGR, None, rect, *models(), 0, cv2.GC_INIT_WITH_RECT)[0]
        yield grab_cut(BGR, None, rect, *models(), 5, cv2.GC_INIT_WITH_RECT)[0]


@pytest.mark.parametrize(
    "script", [rect_then_strokes, one_iteration_at_a_time, only_probable_values, a_rect_overwrites_any_mask, rects_that_overhang]
)
def test_a_script_runs_alike(script):
    cv2.setRNGSeed(0)
    for step, (theirs, ours) in enumerate(zip(script(cv2.grabCut), script(kerf.grabCut), strict=True)):
        assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype)
        assert np.array_equal(np.minimum(ours, 2), np.minimum(theirs, 2)), "the sure pixels differ"
        assert iou(ours & 1, theirs & 1) > 0.95, step


def test_a_rect_over_the_whole_picture_works_where_opencv_refuses():
    image, arguments = BGR[:120, :110].copy(), (None, (0, 0, 110, 120), None, None, 5, cv2.GC_INIT_WITH_RECT)
    with pytest.raises(cv2.error):
        cv2.grabCut(image, *arguments)
    mask = kerf.grabCut(image, *arguments)[0]
    assert mask.min() == cv2.GC_PR_BGD and iou(mask & 1, TRUTH[:120, :110]) > 0.95
    assert np.array_equal(kerf.grabCut(image, mask.copy(), None, None, None, 1)[0], mask)


@pytest.mark.filterwarnings("ignore::kerf.KerfWarning")
@pytest.mark.parametrize(
    ("start", "least"), [("rect", 0.86), ("touch-up", 0.91), ("strokes", 0.84), ("rough", 0.91), ("blob", 0.9), ("trimap", 0.93)]
)
def test_accuracy_on_photos(start, least):
    cases = benchmark.read_cases(data("photos", "grabcut50"), every=3)
    assert np.mean([benchmark.run(kerf.grabCut, case, start)[1] for case in cases]) > least
