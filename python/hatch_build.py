"""Builds kerf-cli into the wheel. KERF_PLATFORM, such as windows-amd64, chooses another system than this one."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The program is static, so one Linux wheel serves every C library. Go 1.26 needs macOS 12.
TAGS = {
    "linux-amd64": "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux-arm64": "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "windows-amd64": "win_amd64",
    "windows-arm64": "win_arm64",
    "darwin-amd64": "macosx_12_0_x86_64",
    "darwin-arm64": "macosx_12_0_arm64",
}


def shell() -> str:
    """Returns a POSIX shell. On Windows, Git has one that is seldom on the path."""
    git = shutil.which("git")
    found = shutil.which("sh") or (git and shutil.which("sh", path=str(Path(git).parent.parent / "bin")))
    if not found:
        raise RuntimeError("gathering the licences needs sh: install Git for Windows, or install Kerf from a wheel")
    return found


class Hook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # The user's own Go settings must not reach the toolchain that pip brought, nor narrow where the wheel runs.
        env = {name: value for name, value in os.environ.items() if name != "GOROOT"}
        env |= {"CGO_ENABLED": "0", "GOWORK": "off", "GOAMD64": "v1", "GOARM64": "v8.0"}
        env["GOFLAGS"] = "-tags=nodynamic -trimpath -buildvcs=false"

        def run(*command: str) -> bytes:
            return subprocess.run(command, cwd=self.root, env=env, check=True, stdout=subprocess.PIPE).stdout

        chosen = os.environ.get("KERF_PLATFORM")
        if chosen and chosen not in TAGS:
            raise ValueError(f"KERF_PLATFORM must be one of {', '.join(TAGS)}, not {chosen}")
        platform = chosen or "-".join(run("go", "env", "GOHOSTOS", "GOHOSTARCH").decode().split())
        env["GOOS"], env["GOARCH"] = platform.split("-")

        self.scratch = tempfile.TemporaryDirectory()
        program = Path(self.scratch.name, "kerf-cli.exe" if env["GOOS"] == "windows" else "kerf-cli")
        notices = Path(self.scratch.name, "LICENSES.txt")
        run("go", "build", "-ldflags=-s -w", "-o", str(program), "./cmd/kerf-cli")
        notices.write_bytes(run(shell(), "packaging/notices.sh", "./cmd/kerf-cli"))

        tag = TAGS.get(platform) or sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(pure_python=False, tag=f"py3-none-{tag}")
        build_data["shared_scripts"][str(program)] = program.name
        build_data["extra_metadata"][str(notices)] = notices.name

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
