"""A mask for each prompt, the choice of channels, and more labels than a byte holds."""

import numpy as np
import pytest

import kerf
from scenes import BLUE, RED, discs, iou, saved

IMAGE, TRUTH = discs()


def test_each_prompt_has_a_whole_mask_and_a_bad_one_fails_alone():
    found = kerf.segment_objects(IMAGE, boxes=[RED, (15, 20, 95, 100), (5, 5, 5, 9), (300, 0, 400, 50), BLUE])
    assert [iou(each.mask, label == TRUTH) > 0.95 for each, label in zip(found, [1, 1, 1, 1, 2], strict=True)] == [1, 1, 0, 0, 1]
    assert [bool(each.warnings) for each in found] == [0, 0, 1, 1, 0] and found[2].doubt == 1 > found[0].doubt
    assert np.array_equal(found[0].mask, kerf.segment(IMAGE, box=RED) > 0) and found[0].mask.dtype == bool
    assert kerf.segment_objects(IMAGE, boxes=np.zeros((0, 4))) == []


def test_clicks_and_strokes_go_with_their_prompts():
    both, line = (15, 20, 190, 110), [(140, 70, 0), (160, 70, 0)]
    found = kerf.segment_objects(
        IMAGE, [None, both, None], clicks=[[(150, 70)], [(55, 60)], [(1, 1, 0)]], strokes=[[], [line], []]
    )
    assert iou(found[0].mask, TRUTH == 2) > 0.9 and iou(found[1].mask, TRUTH == 1) > 0.9 and "no mark" in found[2].warnings[0]
    with pytest.raises(ValueError, match="one entry for every prompt"):
        kerf.segment_objects(IMAGE, [RED, BLUE], clicks=[[(55, 60)]])


def test_a_click_goes_to_the_box_that_it_is_in():
    mask = kerf.segment(IMAGE, box=[RED, BLUE], clicks=[(150, 70)])
    assert iou(mask == 1, TRUTH == 1) > 0.95 and iou(mask == 2, TRUTH == 2) > 0.95


def test_a_fourth_stain_is_not_taken_for_alpha():
    noise = np.random.default_rng(0).integers(0, 40, (*TRUTH.shape, 4))
    stains = (noise + 100 * np.dstack([TRUTH == 2] * 3 + [TRUTH == 1])).astype(np.uint16)
    with pytest.raises(ValueError, match="channels="):
        kerf.segment(stains, box=RED)
    assert iou(kerf.segment(stains, box=RED, channels=3), TRUTH == 1) > 0.9
    assert iou(kerf.Picture(stains, channels=(3, 0)).segment(box=BLUE), TRUTH == 2) > 0.9
    assert iou(list(kerf.propagate([stains] * 2, {0: TRUTH == 1}, channels=3, range=(0, 140)))[1].mask, TRUTH == 1) > 0.9
    with pytest.raises(ValueError, match="no channel 4"):
        kerf.segment(stains, box=RED, channels=4)


def test_range_maps_arrays_and_files_alike(tmp_path):
    red, everything = IMAGE[:, :, 0].astype(float), np.ones(TRUTH.shape, bool)
    want = ((red - 50) * 2.55 + 0.5).clip(0, 255).astype(int)
    for source in IMAGE, saved(tmp_path / "a.png", IMAGE), (tmp_path / "a.png").read_bytes():
        shown = kerf.cutout(kerf.Picture(source, channels=0, range=(50, 150)), everything)
        assert np.abs(shown[:, :, 1] - want).max() <= 1


def test_an_error_does_not_hold_the_file():
    for call in lambda data: kerf.segment(data, box=RED), lambda data: kerf.propagate(data, {0: TRUTH}):
        with pytest.raises(ValueError) as caught:
            call(b"\0junk" * 1000)
        assert len(str(caught.value)) < 200


def test_300_objects_are_snapped_and_propagated():
    y, x = np.mgrid[:300, :400]
    cells = np.where(np.hypot(x % 20 - 9, y % 20 - 9) < 7, 1 + x // 20 + 20 * (y // 20), 0).astype(np.uint16)
    picture = (40 + 150 * (cells > 0)).astype(np.uint8)
    assert (kerf.segment(picture, mask=np.roll(cells, 1, 1), snap=True) == cells).mean() > 0.97
    key, moved = kerf.propagate([picture, np.roll(picture, 1, 0)], {0: cells})
    assert np.array_equal(key.mask, cells) and (moved.mask == np.roll(cells, 1, 0)).mean() > 0.95
    assert len(np.unique(moved.mask)) == 301


def test_a_click_is_a_whole_example_of_what_is_similar():
    y, x = np.mgrid[:90, :100]
    first, second = np.hypot(x - 25, y - 25) < 12, np.hypot(x - 70, y - 55) < 14
    image = np.random.default_rng(0).normal(40 + 150 * (first | second), 5).astype(np.uint8)
    labels = kerf.segment(image, clicks=[(25, 25)], similar=True)
    assert iou(labels == 1, first) > 0.9 and iou(labels == 2, second) > 0.9
