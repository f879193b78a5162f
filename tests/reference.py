"""Reference data: inputs with results worked out elsewhere, read in place from outside the project."""

import csv
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


def reference_file(name):
    folder = Path(os.environ.get("QOLSITE_REFERENCE_DIR") or ROOT.parent / "shared" / "reference")
    if not folder.is_dir():
        if os.environ.get("CI"):
            pytest.fail("The reference data is missing.")
        pytest.skip("The reference data is absent; QOLSITE_REFERENCE_DIR names its folder.")
    return folder / name


def reference_rows(name):
    with reference_file(name).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))
