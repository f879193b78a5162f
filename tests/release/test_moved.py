"""test_public.py finds every released name at its old path. These are about how the old paths behave."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path
from unittest import mock

import pytest

import qolsite
from qolsite.moved import MOVED

PACKAGE = Path(qolsite.__file__).parent


def test_an_old_path_is_the_same_module_as_the_new():
    from qolsite.server.upkeep import restoring

    from qolsite.backups import restore

    assert restoring is restore
    assert restore.__name__ == restore.__spec__.name == "qolsite.backups.restore"


def test_a_split_module_has_the_names_of_all_its_parts():
    from qolsite.review.trail import views

    from qolsite.erasure.views import erase
    from qolsite.history.views import audit

    assert (views.audit, views.erase) == (audit, erase)


def test_patching_a_split_module_reaches_the_code_that_moved():
    from qolsite.server import startup

    real = startup.migrate
    with mock.patch("qolsite.server.starting.migrate") as patched:
        assert startup.migrate is patched
    assert startup.migrate is real


def test_old_paths_leave_the_new_packages_as_they_are():
    for old in MOVED:
        import_module(f"qolsite.{old}")
    for name, module in list(sys.modules.items()):
        parent, _, child = name.rpartition(".")
        if parent.startswith("qolsite"):
            assert getattr(sys.modules[parent], child) is module


def test_no_old_path_hides_a_file():
    paths = [PACKAGE / old.replace(".", "/") for old in MOVED]
    assert [
        path for path in paths if path.with_suffix(".py").exists() or (path / "__init__.py").exists()
    ] == []


def test_a_path_that_never_was_is_not_found():
    with pytest.raises(ModuleNotFoundError):
        import_module("qolsite.exchange.nothing")


def test_an_old_path_imports_before_django_is_set_up():
    script = "import qolsite.exchange.whole_file as old; print(old.whole_file.__module__)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "qolsite.base.whole_file\n"


@pytest.mark.slow
def test_our_own_code_uses_no_old_path():
    script = (
        "import django, pkgutil, sys, qolsite; django.setup()\n"
        "for found in pkgutil.walk_packages(qolsite.__path__, 'qolsite.'):\n"
        "    found.name.endswith('__main__') or __import__(found.name)\n"
        "print(*(old for old in qolsite.moved.MOVED if f'qolsite.{old}' in sys.modules), end='')"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == ""
