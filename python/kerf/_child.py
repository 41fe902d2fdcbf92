"""The one kerf-cli child of this process, and the pipes to it. internal/cli/serve describes the protocol.

No thread runs in the background, since a process that has threads cannot fork safely. Whichever caller is
waiting reads the replies for all.
"""

import atexit
import base64
import contextlib
import io
import itertools
import json
import os
import subprocess
import sys
import threading
import warnings
import weakref
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import FrameType
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from ._program import find_cli

Array = NDArray[Any]
Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]
T = TypeVar("T")

# A photo then crosses in one write. It is the most that Linux allows by default.
PIPE_BYTES = 1 << 20
MAX_ARRAY_BYTES = 2_000_000_000


class KerfWarning(UserWarning):
    """The call went through, but its result may not be what was meant."""


class ChildGoneError(Exception):
    """The child ended before it replied."""


@dataclass
class Reply:
    header: dict[str, Any]
    arrays: dict[str, Array]

    @property
    def result(self) -> Any:  # noqa: ANN401 - JSON, of a shape that each call knows
        return self.header["result"]


class Child:
    def __init__(self) -> None:
        flags = 0
        if sys.platform == "win32" and sys.stdout is None:
            flags = subprocess.CREATE_NO_WINDOW
        program = find_cli()
        # In a session of its own it misses the terminal's Ctrl+C, which is Python's to handle. On Windows it
        # must hear that, since only its end wakes a blocked read.
        self.process = subprocess.Popen(
            [program, "serve-python"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            cwd=os.path.dirname(program),
            start_new_session=True,
            creationflags=flags,
        )
        self._requests, self._replies = cast(io.FileIO, self.process.stdin), cast(io.FileIO, self.process.stdout)
        for pipe in (self._requests, self._replies):
            # Closing it sooner could hand its number to another file while a thread still uses it.
            weakref.finalize(self, pipe.close).atexit = False
            if sys.platform == "linux":
                import fcntl

                with contextlib.suppress(OSError):
                    fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, PIPE_BYTES)

        self.handles: set[str] = set()
        self.ended = False
        self.interrupted = False  # we ended it, so its end says nothing about a call
        self._ids = itertools.count(1)
        self._released: deque[str] = deque()
        self._writing = threading.Lock()
        self._turn = threading.Condition()
        self._reading = False
        self._inbox: dict[int, Reply] = {}

    def call(self, op: str, args: Mapping[str, object], arrays: Mapping[str, Array]) -> Reply:
        if self.ended:  # first of all, since after a fork its locks may be held for ever
            raise ChildGoneError
        for name, array in arrays.items():
            if array.nbytes > MAX_ARRAY_BYTES:
                raise ValueError(f"the {name} takes {array.nbytes / 1e9:.1f} GB, and the limit is {MAX_ARRAY_BYTES / 1e9:.0f} GB")
        number = next(self._ids)
        packed = [np.ascontiguousarray(array).reshape(-1).view(np.uint8).data for array in arrays.values()]
        listed = [{"name": name, "type": array.dtype.str, "shape": array.shape} for name, array in arrays.items()]
        header = _framed({"id": number, "op": op, "args": args, "arrays": listed})
        try:
            with self._writing:
                self._write_released()
                for data in (header, *packed):
                    self._write(data)
            reply = self._await(number)
        except ChildGoneError:
            self.end()
            raise
        except BaseException:
            # Ctrl+C may have cut a message in two. Killing the child also stops its work at once.
            self.interrupted = True
            self.end()
            raise
        if "error" in reply.header:
            raise (RuntimeError if reply.header.get("failed") else ValueError)(reply.header["error"])
        for message in reply.header.get("warnings", ()):
            warn(message)
        return reply

    def release(self, handle: str) -> None:
        """Frees what a handle keeps. The garbage collector calls this at any point, so it never waits for a lock."""
        if self.ended or handle not in self.handles:
            return
        self.handles.discard(handle)
        self._released.append(handle)
        if self._writing.acquire(blocking=False):
            try:
                with contextlib.suppress(ChildGoneError):
                    self._write_released()
            finally:
                self._writing.release()

    def end(self) -> None:
        self.ended = True
        self.process.kill()
        with self._turn:
            self._turn.notify_all()
        self.process.wait()

    def disown(self) -> None:
        """Lets go in a forked process. With these pipes open, the child would outlive its own parent."""
        self.ended = self.interrupted = True
        self.process.returncode = 0
        self.close_pipes()

    def close_pipes(self) -> None:
        self._requests.close()
        self._replies.close()

    def _write_released(self) -> None:
        while self._released:
            self._write(_framed({"release": [self._released.popleft()]}))

    def _write(self, data: memoryview) -> None:
        while data:
            try:
                data = data[self._requests.write(data) :]
            except OSError as error:
                if isinstance(error, TimeoutError):  # from the caller's own signal handler
                    raise
                raise ChildGoneError from error

    def _await(self, number: int) -> Reply:
        while True:
            with self._turn:
                self._turn.wait_for(lambda: number in self._inbox or self.ended or not self._reading)
                if number in self._inbox:
                    return self._inbox.pop(number)
                if self.ended:
                    raise ChildGoneError
                self._reading = True
            reply = self._read_reply()  # if this fails, end() wakes the others
            with self._turn:
                self._inbox[reply.header["id"]] = reply
                self._reading = False
                self._turn.notify_all()

    def _read_reply(self) -> Reply:
        length = int.from_bytes(self._read(np.empty(4, np.uint8)).tobytes(), "little")
        header = json.loads(self._read(np.empty(length, np.uint8)).tobytes())
        return Reply(header, {a["name"]: self._read(np.empty(a["shape"], a["type"])) for a in header.get("arrays", ())})

    def _read(self, array: Array) -> Array:
        rest = array.reshape(-1).view(np.uint8).data
        while rest:
            count = self._replies.readinto(rest)
            if not count:
                raise ChildGoneError
            rest = rest[count:]
        return array


def _framed(header: Mapping[str, object]) -> memoryview:
    text = json.dumps(header, allow_nan=False).encode()
    return memoryview(len(text).to_bytes(4, "little") + text)


_current: Child | None = None
_starting = threading.RLock()


def current() -> Child:
    """Returns the child, which it starts if there is none."""
    global _current
    with _starting:
        if _current is not None and _current.process.poll() is not None:
            _current.end()
        if _current is None or _current.ended:
            _current = Child()
        return _current


def retried(work: Callable[[Child], T]) -> T:
    """Does the work, and again with a new child if that one dies. Every call is pure, so that is safe."""
    deaths = 0
    while True:
        child = current()
        try:
            return work(child)
        except ChildGoneError:
            deaths += not child.interrupted
            if deaths == 2:
                raise died(child) from None


def died(child: Child) -> RuntimeError:
    status = child.process.returncode
    hint = ": it was killed, perhaps for want of memory" if status == -9 else ""
    return RuntimeError(f"{find_cli()} ended twice during this call, with status {status}{hint}")


def call(op: str, args: Mapping[str, object], arrays: Mapping[str, Array]) -> Reply:
    return retried(lambda child: child.call(op, args, arrays))


def new_handle() -> str:
    """Returns a name that no other process makes, so that it survives pickling."""
    return os.urandom(12).hex()


def release(handle: str) -> None:
    if _current is not None:
        _current.release(handle)


def encode_path(path: Path) -> str:
    """The child has another working folder, and not every path is UTF-8."""
    if b"\0" in os.fsencode(path) or len(os.fsencode(path)) > 32_767:
        raise ValueError("a path is needed here, and this looks like the contents of a file")
    return base64.b64encode(os.path.join(os.getcwdb(), os.fsencode(path))).decode()


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, KerfWarning, stacklevel=level)


def _after_fork() -> None:
    global _current, _starting
    if _current is not None:
        _current.disown()
    _current, _starting = None, threading.RLock()


@atexit.register
def _at_exit() -> None:
    if _current is not None:
        _current.interrupted = True
        _current.end()
        _current.close_pipes()


if sys.platform != "win32":
    # The lock keeps a fork from copying the pipes of a child that is only half started.
    os.register_at_fork(
        before=lambda: _starting.acquire(), after_in_parent=lambda: _starting.release(), after_in_child=_after_fork
    )
