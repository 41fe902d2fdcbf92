"""SciPy's matrices, PyTorch's loaders, videos, and the pretrained model."""

import subprocess

import networkx as nx
import numpy as np
import psutil
import pytest
import scipy.sparse
import torch

import kerf
from kerf import _child
from scenes import RED, SAMPLE, TEAPOT, cli_picture, discs, eventually, running, sample, spelt


@pytest.mark.parametrize("kind", ["csr_array", "csc_matrix", "coo_array", "lil_matrix", "dok_array", "dia_array", "bsr_array"])
def test_a_sparse_matrix_is_cut_as_its_graph_is(kind):
    club, terminals = nx.karate_club_graph(), [[0, 1], [33], [16]]
    want, cut = kerf.cut(club, terminals), kerf.cut(getattr(scipy.sparse, kind)(nx.to_numpy_array(club)), terminals)
    assert (cut.weight, cut.parts) == (want.weight, want.parts)


def test_repeated_entries_add_up_and_arcs_count_half():
    matrix = scipy.sparse.coo_array(([1, 2, 3, 8, 4], ([0, 0, 1, 1, 2], [1, 1, 0, 2, 1])), shape=(3, 3))
    assert kerf.cut(matrix, [0, 2]).weight == 3 and kerf.cut(matrix, [1, 2]).weight == 6
    assert matrix.nnz == 5


class Masks(torch.utils.data.Dataset):
    def __len__(self):
        return 6

    def __getitem__(self, i):
        return kerf.segment(torch.from_numpy(discs(i, shift=i)[0]), torch.tensor(RED))


@pytest.mark.filterwarnings("ignore:.*multi-threaded.*:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_loaders_workers_give_the_same_masks(method):
    want = np.stack([Masks()[i] for i in range(6)])
    loader = torch.utils.data.DataLoader(Masks(), batch_size=2, num_workers=2, multiprocessing_context=method, timeout=300)
    assert np.array_equal(torch.cat(list(loader)), want)


def test_the_model_gives_the_mask_of_the_command_line(tmp_path):
    mask, (x0, y0, x1, y1) = kerf.segment(sample(), TEAPOT, model=True), TEAPOT
    assert not np.array_equal(mask, kerf.segment(sample(), TEAPOT))
    assert np.array_equal(mask, cli_picture(tmp_path, "segment", SAMPLE, "--box", spelt(TEAPOT), "--model"))
    grabbed = kerf.grabCut(
        sample()[..., ::-1], None, (x0, y0, x1 - x0, y1 - y0), None, None, 5, kerf.GC_INIT_WITH_RECT, model=True
    )
    assert np.array_equal(grabbed[0] & 1, mask)


def test_a_video_gives_the_masks_of_its_frames_and_leaves_no_ffmpeg(tmp_path):
    frames, key = np.stack([discs(n, shift=n // 4)[0] for n in range(80)]), {0: discs()[1]}
    raw = ["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", "210x130", "-i", "-"]
    subprocess.run(["ffmpeg", "-v", "error", *raw, "-c:v", "ffv1", tmp_path / "clip.mkv"], input=frames.tobytes(), check=True)
    for end in lambda results: results.close(), lambda _: _child.current().end():
        results = kerf.propagate(tmp_path / "clip.mkv", key)
        for _, a, b in zip(range(4), results, kerf.propagate(frames, key), strict=False):
            assert np.array_equal(a.mask, b.mask)
        (ffmpeg,) = psutil.Process(_child.current().process.pid).children()
        end(results)
        eventually(lambda pid=ffmpeg.pid: not running(pid))
