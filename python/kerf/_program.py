"""Finds the kerf-cli that belongs to this package."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

NAME = "kerf-cli.exe" if sys.platform == "win32" else "kerf-cli"


def find_cli() -> str:
    """Returns the path of the kerf-cli that was installed with this package, or that KERF_CLI names.

    PATH is not searched: it may lead to another version, and often lacks an environment that was not activated.
    """
    if chosen := os.environ.get("KERF_CLI"):
        if not os.path.isfile(chosen):
            raise RuntimeError(f"KERF_CLI names {chosen}, which is not a file")
        return os.path.abspath(chosen)
    for path in _candidates():
        if path.is_file():
            return os.path.abspath(path)
    raise RuntimeError(f"{NAME} was not installed with the kerf package: install it again with pip, or set KERF_CLI")


def _candidates() -> Iterator[Path]:
    site = Path(__file__).parent.parent
    yield site / "bin" / NAME  # pip install --target, whose record is wrong
    for record in site.glob("kerf_cut-*.dist-info/RECORD"):
        for line in record.read_text("utf-8").splitlines():
            path = site / line.rsplit(",", 2)[0].strip('"')
            if path.name == NAME:
                yield path
    if (site.parent / "go.mod").exists():
        yield Path(sys.executable).with_name(NAME)  # pip install --editable
        yield site.parent / "bin" / NAME  # make cli
