import json
import os
import pickle
import shutil
import subprocess

import pytest
from django.db import transaction
from filelock import FileLock

from qolsite.accounts.models import User
from qolsite.analysis.from_study import forms_of
from qolsite.demo import seed
from qolsite.interviews import catalogue
from qolsite.interviews.models import Questionnaire
from qolsite.participants.models import Visit

# Base R has no JSON, so the data arrives as R source and the result leaves through this.
TO_JSON = r"""
.json <- function(x) {
  listed <- function(parts) paste0("[", paste(parts, collapse = ","), "]")
  if (is.null(x)) return("null")
  if (is.matrix(x)) return(listed(vapply(seq_len(nrow(x)), function(i) .json(as.list(unname(x[i, ]))), "")))
  if (is.list(x) && !is.null(names(x))) {
    pairs <- paste0(encodeString(names(x), quote = '"'), ":", vapply(x, .json, ""), collapse = ",")
    return(if (length(x)) paste0("{", pairs, "}") else "{}")
  }
  if (is.list(x) || length(x) != 1) return(listed(vapply(as.list(unname(x)), .json, "")))
  if (is.na(x)) return("null")
  if (is.logical(x)) return(tolower(x))
  if (is.numeric(x)) return(if (is.finite(x)) sprintf("%.17g", as.numeric(x)) else "null")
  encodeString(as.character(x), quote = '"')
}
"""


def as_r(value):
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return f"list({','.join(f'{as_r(str(name))}={as_r(each)}' for name, each in value.items())})"
    if isinstance(value, list | tuple):
        nested = any(isinstance(each, dict | list | tuple) or getattr(each, "ndim", 0) for each in value)
        parts = ",\n".join(map(as_r, value))
        return f"{'list' if nested else 'c'}({parts})"
    if value is None or value != value:
        return "NA"
    return str(value).upper() if isinstance(value, bool) else json.dumps(value)


@pytest.fixture(scope="session")
def rscript(tmp_path_factory):
    """`rscript(source, data)` gives the value of the source's last expression, which sees `data`.

    A dict is a named list, a list or array is a vector, and None or NaN is NA. On the way back a named
    list is a dict, a vector is a list (of length one: a number), a matrix is a list of rows, and NA is None.
    """
    program = shutil.which("Rscript")
    if not program or subprocess.run([program, "-e", "library(psych)"], capture_output=True).returncode:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("R with the psych package is not installed.")

    def run(source, data=None):
        folder = tmp_path_factory.mktemp("r")
        script = f"{TO_JSON}\ndata <- {as_r(data)}\n.result <- {{\n{source}\n}}\n"
        (folder / "check.R").write_text(script + 'writeLines(.json(.result), "result.json")\n', "utf-8")
        # Given the file itself, R parses a long expression anew after each of its lines.
        command = [program, "--vanilla", "-e", 'source("check.R")']
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads((folder / "result.json").read_text("utf-8"))

    return run


def _read_a_new_demo():
    with transaction.atomic():
        catalogue.install_built_ins()
        seed._seed()
        owner = User.command_line()
        found = {
            (name, visit.name): forms_of(name, by=owner, visit=visit)
            for name in Questionnaire.objects.values_list("pk", flat=True)
            for visit in Visit.objects.all()
        }
        transaction.set_rollback(True)
    return found


@pytest.fixture(scope="session")
def demo_forms(django_db_setup, django_db_blocker, tmp_path_factory, worker_id):
    """The demo's `Forms` by instrument id and visit name. Its rows are gone again before any test runs.

    Seeding is slow, so the first worker that needs them leaves them in a file for the others.
    """
    own = tmp_path_factory.getbasetemp()
    path = (own if worker_id == "master" else own.parent) / "demo_forms.pickle"
    with FileLock(path.with_suffix(".lock")), django_db_blocker.unblock():
        if not path.exists():
            path.write_bytes(pickle.dumps(_read_a_new_demo()))
    return pickle.loads(path.read_bytes())


def pytest_collection_modifyitems(items):
    # Without the mark, a run of only these tests would get no test database.
    for item in items:
        if "demo_forms" in item.fixturenames:
            item.add_marker(pytest.mark.django_db)
