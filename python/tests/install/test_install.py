"""Installs the last commit as users do: outside the checkout, in a new environment, with no Go and no compiler."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from scenes import ROOT, SAMPLE

CHECK = f"""
import importlib.metadata, pathlib, sys, kerf
assert pathlib.Path(kerf.find_cli()).is_relative_to(sys.argv[1]), kerf.find_cli()
assert pathlib.Path(kerf.__file__).with_name("py.typed").exists()
assert [need[:5] for need in importlib.metadata.requires("kerf-cut") if "extra" not in need] == ["numpy"]
assert pathlib.Path(kerf.__file__).with_name("napari.yaml").exists()
mask = kerf.segment({str(SAMPLE)!r}, box=(90, 190, 250, 410))
assert mask[330, 170] == 1 and mask[200, 100] == 0
"""


def run(*command, **options):
    return subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source") / "a clone"
    run("git", "clone", "--quiet", ROOT, folder)
    return folder


@pytest.fixture(scope="module")
def wheel(clone, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder, cwd=clone)
    (built,) = folder.iterdir()
    return built


@pytest.fixture
def user(tmp_path):
    """Returns a function that runs a command in a new environment, whose path has only a few common tools."""
    run(sys.executable, "-m", "venv", tmp_path / "env")
    (tmp_path / "tools").mkdir()
    for tool in "sh", "cat", "find", "sort", "uname", "git", "git-upload-pack":
        (tmp_path / "tools" / tool).symlink_to(shutil.which(tool))
    env = {name: value for name, value in os.environ.items() if name not in ("KERF_CLI", "PYTHONPATH")}
    env["PATH"] = f"{tmp_path / 'env' / 'bin'}{os.pathsep}{tmp_path / 'tools'}"
    return lambda *command, **more: run(*command, env=env | more, cwd=tmp_path)


@pytest.mark.parametrize("way", ["wheel", "clone", "git URL", "editable"])
def test_pip_install(way, clone, wheel, user, tmp_path):
    source = {"wheel": [wheel], "clone": [clone], "git URL": [f"git+{clone.as_uri()}"], "editable": ["--editable", clone]}[way]
    user("pip", "install", "--quiet", "--no-compile", *source)
    user("python", "-c", CHECK, tmp_path / "env")
    assert user("kerf-cli", "--version").startswith("kerf-cli ")


def test_pip_install_into_a_folder(wheel, user, tmp_path):
    user("pip", "install", "--quiet", "--no-compile", "--target", "vendor", wheel)
    user("python", "-c", CHECK, tmp_path / "vendor", PYTHONPATH=str(tmp_path / "vendor"))


def test_the_wheel_has_the_notices_and_no_tests(clone, wheel):
    with zipfile.ZipFile(wheel) as archive:
        (name,) = (name for name in archive.namelist() if name.endswith("/LICENSES.txt"))
        notices = archive.read(name).decode()
        assert not any("test" in name for name in archive.namelist())
    assert notices == run("packaging/notices.sh", "./cmd/kerf-cli", cwd=clone, env=os.environ | {"CGO_ENABLED": "0"})
    assert "The LibYuv Project Authors" in notices and "LESSER GENERAL PUBLIC LICENSE" in notices
