import numpy as np
import pytest

import kerf
from scenes import cli_picture, discs, saved

IMAGE, TRUTH = discs()
DISC = (TRUTH == 1) * np.uint8(255)


def test_a_cutout_is_that_of_the_command_line(tmp_path):
    files = saved(tmp_path / "mask.png", DISC), "--image", saved(tmp_path / "in.png", IMAGE), "--format", "cutout"
    out = kerf.cutout(IMAGE, TRUTH == 1)
    assert np.array_equal(out[..., 3] >= 128, TRUTH == 1)
    assert np.array_equal(out, cli_picture(tmp_path, "convert", *files))
    assert np.array_equal(out, kerf.cutout(kerf.Picture(IMAGE), DISC.astype(np.uint16) * 4))
    flat = kerf.cutout(IMAGE, DISC, background=(255, 240, 0), crop=True)
    assert flat[0, 0].tolist() == [255, 240, 0]
    assert np.array_equal(flat, cli_picture(tmp_path, "convert", *files, "--background", "fff000", "--crop"))


def test_a_blend_is_taken_apart():
    alpha = np.tile(np.clip((np.arange(100) - 40) / 20, 0, 1), (60, 1))[..., None]
    image = (alpha * (220, 40, 40) + (1 - alpha) * (30, 60, 200)).round().astype(np.uint8)
    trimap = np.tile(np.repeat([0, 100, 255], [35, 30, 35]), (60, 1))
    for out in kerf.cutout(image, trimap=trimap), kerf.cutout(image, alpha[..., 0] > 0.7, soft=trimap == 100):
        assert np.abs(out[..., 3:] / 255 - alpha).max() < 0.1
        assert np.abs(out[30, 50, :3] - np.array([220, 40, 40])).max() < 20


def test_no_object_is_a_warning():
    with pytest.warns(kerf.KerfWarning, match="no object"):
        assert not kerf.cutout(IMAGE, 0 * DISC).any()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, "either a mask"),
        ({"mask": DISC, "trimap": DISC}, "either a mask"),
        ({"mask": DISC[1:]}, "210×129"),
        ({"mask": DISC[:0, :0]}, "0×0"),
        ({"mask": DISC, "soft": DISC.T}, "130×210"),
        ({"trimap": TRUTH}, "no white"),
        ({"mask": 0 * DISC, "crop": True}, "no object to crop to"),
        ({"mask": DISC, "background": "white"}, "red, green, blue"),
        ({"mask": DISC, "background": (300, 0, 0)}, "0 to 255"),
    ],
)
def test_bad_input_says_what_is_wrong(given, message):
    with pytest.raises(ValueError, match=message):
        kerf.cutout(IMAGE, **given)
