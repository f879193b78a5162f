"""The bootstrap's decisions, with stand-ins for venv and pip. CI runs it for real."""

import importlib.util
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.reference import ROOT


@pytest.fixture
def bootstrap(tmp_path):
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    for name in ("pyproject.toml", "requirements.lock"):
        shutil.copy(ROOT / name, tmp_path)
    spec = importlib.util.spec_from_file_location("bootstrap", tmp_path / "scripts" / "bootstrap.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.steps = []

    def succeeds(*command, quiet=False):
        python = Path(module.PYTHON)
        if "venv" in command:
            module.steps.append("venv")
            python.parent.mkdir()
            python.touch()
        elif "install" in command:
            module.steps.append(command[-1])
        return python.exists()

    module.succeeds = succeeds
    return module


def test_the_test_tools_are_installed_only_for_tests_and_nothing_is_installed_twice(bootstrap):
    for extra in ["", "", "[dev]", "[dev]", ""]:
        bootstrap.install_if_needed(extra)
    assert bootstrap.steps == ["venv", ".", ".[dev]"]


@pytest.mark.parametrize("name", ["pyproject.toml", "requirements.lock"])
def test_a_change_of_dependencies_installs_again(bootstrap, name):
    bootstrap.install_if_needed("")
    (bootstrap.ROOT / name).write_text("# changed")
    bootstrap.install_if_needed("")
    assert bootstrap.steps == ["venv", ".", "."]


def test_an_interrupted_install_begins_again_in_an_empty_environment(bootstrap):
    bootstrap.install_if_needed("")
    working = bootstrap.succeeds

    def interrupted(*command, **options):
        if "install" in command:
            (bootstrap.VENV / "half-written").touch()
            raise KeyboardInterrupt
        return working(*command, **options)

    bootstrap.succeeds = interrupted
    with pytest.raises(KeyboardInterrupt):
        bootstrap.install_if_needed("[dev]")
    bootstrap.succeeds = working
    bootstrap.install_if_needed("")
    assert bootstrap.steps == ["venv", ".", "venv", "."]
    assert not (bootstrap.VENV / "half-written").exists()


def test_without_a_browser_the_user_is_told_which_tests_are_skipped(bootstrap, capsys):
    bootstrap.get_browser()
    assert bootstrap.steps == ["chromium"]
    assert "the browser tests will be skipped" in capsys.readouterr().err


@pytest.mark.skipif(os.name == "nt", reason="Windows runs bootstrap.py directly.")
def test_without_a_suitable_python_the_user_is_told_what_to_install(bootstrap, tmp_path):
    for tool in ("sh", "dirname"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    start = tmp_path / "scripts" / "start"
    result = subprocess.run([start], env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert result.returncode == 1
    assert "needs Python 3.11 or newer" in result.stderr
