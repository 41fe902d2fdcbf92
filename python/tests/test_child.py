"""Forks, threads, interrupts and deaths."""

import gc
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import kerf
from kerf import _child
from scenes import RED, ROOT, discs, eventually, running

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="these tests use POSIX signals and fork")

IMAGE, _ = discs()
KEPT = kerf.Picture(IMAGE)


def child_pid():
    return _child.current().process.pid


def work(seed):
    image = discs(seed, shift=seed % 5)[0]
    grabbed = kerf.grabCut(image, None, (20, 25, 75, 70), None, None, 5, kerf.GC_INIT_WITH_RECT)[0]
    return np.stack([grabbed, kerf.segment(image, clicks=[(150, 70)]), KEPT.segment(RED)]).tobytes(), child_pid()


@pytest.fixture(scope="module")
def answers():
    found = [work(seed)[0] for seed in range(6)]
    assert len(set(found)) > 1
    return found


def freeze():
    """Stops the child, so that a call is surely under way until something ends it."""
    child = _child.current()
    os.kill(child.process.pid, signal.SIGSTOP)
    return child


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_each_process_gets_the_same_results_from_a_child_of_its_own(answers, method):
    mine = child_pid()
    with multiprocessing.get_context(method).Pool(2) as pool:
        found, pids = zip(*pool.map(work, range(6)), strict=True)
    assert list(found) == answers and mine not in pids
    eventually(lambda: not any(map(running, pids)))
    assert work(0) == (answers[0], mine)


def test_threads_share_one_child(answers):
    with ThreadPoolExecutor(6) as pool:
        found, pids = zip(*pool.map(work, [*range(6)] * 4), strict=True)
    assert list(found) == answers * 4 and set(pids) == {child_pid()}


@pytest.mark.filterwarnings("ignore:.*multi-threaded.*:DeprecationWarning")
def test_a_fork_while_another_thread_is_in_a_call(answers):
    child = freeze()
    with ThreadPoolExecutor(1) as threads:
        waiting = threads.submit(work, 1)
        try:
            eventually(lambda: child._reading or child._writing.locked())
            with multiprocessing.get_context("fork").Pool(1) as pool:
                assert pool.apply_async(work, (2,)).get(60)[0] == answers[2]
        finally:
            os.kill(child.process.pid, signal.SIGCONT)
        assert waiting.result() == (answers[1], child.process.pid)


def test_a_child_that_died_at_rest_is_replaced(answers):
    dead = work(0)[1]
    os.kill(dead, signal.SIGKILL)
    found, pid = work(0)
    assert found == answers[0] and pid != dead


def test_calls_outlive_a_child_that_dies_under_them(answers):
    child = freeze()
    with ThreadPoolExecutor(3) as pool:
        waiting = pool.map(work, range(3))
        eventually(lambda: child._reading or child._writing.locked())
        os.kill(child.process.pid, signal.SIGKILL)
        assert [found for found, _ in waiting] == answers[:3]


def test_a_child_that_keeps_dying_is_an_error(tmp_path, monkeypatch, answers):
    broken = tmp_path / "kerf-cli"
    broken.write_text("#!/bin/sh\nexit 3\n")
    broken.chmod(0o755)
    _child.current().end()
    with monkeypatch.context() as patch, pytest.raises(RuntimeError, match="with status 3"):
        patch.setenv("KERF_CLI", str(broken))
        work(0)
    assert work(0)[0] == answers[0]


@pytest.mark.parametrize("side", [100, 2000], ids=["while waiting", "in the middle of a message"])
def test_ctrl_c_stops_the_call_and_spares_other_threads(answers, side):
    child = freeze()

    def interrupt_and_work():
        eventually(lambda: child._reading if side == 100 else child._writing.locked())
        threading.Timer(0.2, signal.pthread_kill, (threading.main_thread().ident, signal.SIGINT)).start()
        return work(1)[0]

    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job ignores it
    try:
        with ThreadPoolExecutor(1) as pool:
            other = pool.submit(interrupt_and_work)
            with pytest.raises(KeyboardInterrupt):
                kerf.segment(np.zeros((side, side, 3), np.uint8), RED)
            assert other.result() == answers[1]
    finally:
        signal.signal(signal.SIGINT, before)
    assert not running(child.process.pid) and work(0)[0] == answers[0]


SCRIPT = """
import os, signal, sys, threading, time, numpy, kerf
from kerf import _child
signal.signal(signal.SIGINT, lambda *_: None)
image = numpy.random.default_rng(0).integers(0, 255, (900, 900, 3), "uint8")
kept = kerf.Picture(image)
kept.segment(mask=image[..., 0] > 9)
how, forked = sys.argv[1], 0
if how == "forked" and (forked := os.fork()) == 0:
    time.sleep(300)
if how == "busy":
    threading.Thread(target=kerf.segment, args=(image, [(0, 0, 800, 800 - n % 700) for n in range(9000)])).start()
    while not _child.current()._reading:
        time.sleep(0.01)
print(_child.current().process.pid, forked, flush=True)
sys.stdin.readline()
print(_child.current().process.pid, flush=True)
"""


def python(how):
    env = os.environ | {"PYTHONPATH": str(ROOT / "python")}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-X", "dev", "-c", SCRIPT, how], env=env, text=True, start_new_session=True, **pipes)


def test_a_terminals_ctrl_c_misses_the_child_and_an_exit_is_clean():
    with python("idle") as parent:
        pid = int(parent.stdout.readline().split()[0])
        os.killpg(parent.pid, signal.SIGINT)
        assert parent.communicate("\n", 60) == (f"{pid}\n", "")
    assert parent.returncode == 0 and not running(pid)


@pytest.mark.parametrize("how", ["idle", "busy", "forked"])
def test_the_child_ends_with_a_parent_that_is_killed(how):
    with python(how) as parent:
        pid, forked = map(int, parent.stdout.readline().split())
        try:
            assert running(pid)
            parent.kill()
            eventually(lambda: not running(pid), 20)
        finally:
            for left in filter(lambda p: p and running(p), (pid, forked)):
                os.kill(left, signal.SIGKILL)


def test_a_dropped_picture_is_freed_in_the_child():
    picture = kerf.Picture(IMAGE)
    picture.segment(RED)
    handle, child = picture._handle, _child.current()
    child.call("segment", {"handle": handle, "boxes": ["20,25,90,95"]}, {})
    del picture
    gc.collect()
    with pytest.raises(RuntimeError, match="internal error"):
        child.call("segment", {"handle": handle, "boxes": ["20,25,90,95"]}, {})
    assert _child.current() is child
