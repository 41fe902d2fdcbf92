import os
import signal

import numpy as np
import pytest
from PIL import Image

import kerf
from kerf import _child
from scenes import RED, cli, discs, iou, saved

FRAMES, TRUTHS = (np.stack(part) for part in zip(*(discs(n, shift=2 * n) for n in range(8)), strict=True))


def masks_of(frames):
    return np.stack([frame.mask for frame in frames])


@pytest.fixture(scope="module")
def from_first():
    return masks_of(kerf.propagate(FRAMES, {0: TRUTHS[0]}))


@pytest.mark.parametrize("keys", [[0], [4], [-1, 1]])
def test_frames_come_in_order_and_follow_the_objects(keys):
    frames = list(kerf.propagate(FRAMES, {key: TRUTHS[key] for key in keys}))
    assert [frame.index for frame in frames] == list(range(8))
    assert {frame.index for frame in frames if frame.key} == {key % 8 for key in keys}
    for frame, truth in zip(frames, TRUTHS, strict=True):
        assert 0 <= frame.doubt <= 1 and frame.mask.flags.writeable
        assert min(iou(frame.mask == label, truth == label) for label in (1, 2)) > 0.9


def test_arrays_paths_and_the_command_line_agree(tmp_path, from_first):
    for name in "frames", "masks":
        (tmp_path / name).mkdir()
    paths = [saved(tmp_path / "frames" / f"{n}.png", frame) for n, frame in enumerate(FRAMES)]
    saved(tmp_path / "masks" / "0.png", TRUTHS[0])
    cli("propagate", tmp_path / "frames", "--masks", tmp_path / "masks", "--out", tmp_path / "out")
    assert np.array_equal(from_first, [np.array(Image.open(tmp_path / "out" / path.name)) for path in paths])
    for frames in tmp_path / "frames", paths, iter(FRAMES), FRAMES / 255, FRAMES[..., ::-1].copy()[..., ::-1]:
        assert np.array_equal(from_first, masks_of(kerf.propagate(frames, {0: TRUTHS[0]})))
    assert np.array_equal(from_first, masks_of(kerf.propagate(tmp_path / "frames", tmp_path / "masks")))


def test_a_deep_stack_reads_as_its_file_does_and_large_ids_are_kept(tmp_path):
    stack = FRAMES[..., 0].astype(np.uint16) * np.arange(20, 12, -1, dtype=np.uint16)[:, None, None]
    first, *rest = map(Image.fromarray, stack)
    first.save(tmp_path / "stack.tif", save_all=True, append_images=rest)
    key = np.array([0, 1001, 300], np.uint16)[TRUTHS[0]]
    masks = masks_of(kerf.propagate(stack, {0: key}))
    assert masks.dtype == np.uint16 and iou(masks[2] == 1001, TRUTHS[2] == 1) > 0.9
    assert np.array_equal(masks, masks_of(kerf.propagate(tmp_path / "stack.tif", saved(tmp_path / "00000.png", key))))


class Endless:
    def __init__(self):
        self.read = []

    def __len__(self):
        return 100_000

    def __getitem__(self, i):
        self.read.append(i)
        return FRAMES[0]


def test_frames_are_read_as_they_are_needed_and_closing_ends_the_work():
    frames, handles = Endless(), set(_child.current().handles)
    results = kerf.propagate(frames, {0: TRUTHS[0]})
    assert [next(results).index for _ in range(3)] == [0, 1, 2]
    assert kerf.segment(FRAMES[0], RED).any()  # other calls go on meanwhile
    results.close()
    assert max(frames.read) < 100 and _child.current().handles <= handles


def test_it_goes_on_after_the_child_dies(from_first):
    masks = []
    for frame in kerf.propagate(FRAMES, {0: TRUTHS[0]}):
        masks.append(frame.mask)
        if frame.index in (2, 3, 5):
            os.kill(_child.current().process.pid, signal.SIGKILL)
    assert np.array_equal(masks, from_first)


def test_the_sequences_own_error_comes_through():
    class Broken(Endless):
        def __getitem__(self, i):
            return {0: FRAMES[0]}[i]

    with pytest.raises(KeyError):
        list(kerf.propagate(Broken(), {0: TRUTHS[0]}))
    with pytest.raises(ValueError, match=r"frame 3.*210×120"):
        list(kerf.propagate([*FRAMES[:3], FRAMES[3, :120]], {0: TRUTHS[0]}))


@pytest.mark.parametrize(
    ("frames", "masks", "error", "message"),
    [
        (None, {0: TRUTHS[0]}, TypeError, "not NoneType"),
        ([], {0: TRUTHS[0]}, ValueError, "no frames"),
        ([None], {0: TRUTHS[0]}, TypeError, "frame 0 is None"),
        ("missing.mp4", {0: TRUTHS[0]}, ValueError, "missing.mp4"),
        (FRAMES, TRUTHS[0], TypeError, "must be a dict"),
        (FRAMES, {}, ValueError, "no object"),
        (FRAMES, {"0": TRUTHS[0]}, TypeError, "whole number"),
        (FRAMES, {8: TRUTHS[0]}, ValueError, "not among the 8 frames"),
        (FRAMES, {7: TRUTHS[0], -1: TRUTHS[0]}, ValueError, "two masks"),
        (FRAMES, {2: TRUTHS[0].T}, ValueError, "frame 2.*130×210"),
    ],
)
def test_bad_input_is_refused_at_the_call(frames, masks, error, message):
    with pytest.raises(error, match=message):
        kerf.propagate(frames, masks)
