import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from instruments import load
from instruments.loading import builtin_ids
from qolsite.audit.models import AuditEvent
from qolsite.exports.actions import export
from qolsite.exports.selection import Selection
from tests import study
from tests.benchmarks.frame.stored import StoredStudy

ROOT = Path(__file__).parents[2]
VISITS = "participant,visit,date,q51a,q51b\n1,B,2026-03-01,1,1\n1,A,2026-01-01,1,3\n2,A,2026-01-02,1,2\n"


def not_strict(word):
    raise AssertionError(f"{word} is not JSON")


def analyse(*arguments):
    out, err = io.StringIO(), io.StringIO()
    call_command("analyse", *map(str, arguments), stdout=out, stderr=err)
    if "--json" not in arguments:
        return out.getvalue(), err.getvalue()
    # SQLite hands over a stored score with 15 digits, so the last ones differ from a file's.
    found = json.loads(out.getvalue(), parse_constant=not_strict, parse_float=lambda x: round(float(x), 7))
    return found, err.getvalue()


@pytest.fixture
def file(tmp_path):
    def written(text):
        (tmp_path / "answers.csv").write_text(text, "utf-8")
        return tmp_path / "answers.csv"

    return written


def python(tmp_path, *arguments):
    env = {k: v for k, v in os.environ.items() if k != "DATABASE_URL"}
    env |= {"QOLSITE_DATA_DIR": str(tmp_path / "data"), "DJANGO_SETTINGS_MODULE": "qolsite.settings"}
    return subprocess.check_output([sys.executable, *arguments], env=env, cwd=ROOT, text=True)


@pytest.mark.slow
def test_a_file_gives_each_scales_summary_and_creates_no_database(file, tmp_path):
    # The points are 100, 50, 0 and 0.
    path = file("q51a,q51b\n1,1\n1,2\n1,3\n1,3\n")
    found = json.loads(python(tmp_path, "-m", "qolsite", "analyse", "nhvqol", path, "--json"))
    expected = {"n": 4, "mean": 37.5, "sd": (6875 / 3) ** 0.5, "floor_pct": 50, "ceiling_pct": 25}
    summary = found["scales"]["ocular_symptoms"]
    assert {key: summary[key] for key in expected} == pytest.approx(expected)
    assert summary["alpha"] is None
    assert list(found["scales"]) == list(load("nhvqol").scale_by_id)
    assert not (tmp_path / "data").exists()


@pytest.mark.slow
def test_starting_the_server_imports_no_statistics_library(tmp_path):
    (tmp_path / "data").mkdir()
    source = (
        "import sys, qolsite.wsgi, qolsite.server.management.commands.serve\n"
        "from django.urls import reverse\n"
        "print(reverse('analysis'), *{'numpy', 'scipy', 'statsmodels', 'pandas'} & set(sys.modules))"
    )
    assert python(tmp_path, "-c", source).split() == ["/analysis/"]


def test_a_participant_in_a_file_counts_once_with_their_earliest_row(file):
    found, said = analyse("nhvqol", file(VISITS), "--json")
    assert (found["n"], found["scales"]["ocular_symptoms"]["mean"]) == (2, 25)
    assert "Rows left out: 1" in said
    assert (
        analyse("nhvqol", file(VISITS), "--json", "--visit=b")[0]["scales"]["ocular_symptoms"]["mean"] == 100
    )


def test_two_visits_in_a_file_are_paired(file):
    found, _ = analyse("nhvqol", file(VISITS), "--json", "--visit=A", "--later=B")
    assert found["tables"]["change"]["n"] == 1


@pytest.mark.slow
def test_the_studys_own_export_gives_the_same_tables_as_the_study(db, file):
    StoredStudy(recorded=12, sites=1)
    path = file(b"".join(export(Selection("nhvqol"), by=study.OWNER, missing="codes").chunks).decode())
    from_file, said = analyse("nhvqol", path, "--json")
    from_study, _ = analyse("nhvqol", "--json")
    for name, table in from_study["tables"].items():
        assert from_file["tables"][name] == table
    assert (from_file["scales"], said) == (from_study["scales"], "")
    assert from_study["n"] == 12
    assert AuditEvent.objects.get(action="analysis.exported").actor == "command line"


@pytest.mark.parametrize("name", builtin_ids())
def test_an_empty_study_gives_nulls_and_sentences(db, name):
    found, said = analyse(name, "--json")
    assert all(
        (each["n"], each["mean"], each["alpha"]) == (0, None, None) for each in found["scales"].values()
    )
    assert all(table["rows"] or table["instead"] for table in found["tables"].values())
    assert "no forms" in said


def test_text_has_each_tables_n_and_says_which_keys_are_not_published(file):
    text, _ = analyse("nhvqol", file(VISITS))
    assert "Scales (n = 2)" in text
    assert "25.00" in text
    assert "the scoring key is provisional" in analyse("rql42", file("q1\n1\n"))[0]
    assert "nan" not in text.lower().split()


def test_a_characteristic_that_cannot_be_read_is_left_out_with_a_warning(file):
    found, said = analyse("nhvqol", file("sex,q1\nF,1\n2,1\n"), "--json")
    assert found["n"] == 2
    assert "'2' is not one of: female, male, other. The whole column is left out." in said


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--visit=C", "no visit 'C'. It has: A, B"),
        ("--site=North", "no site 'North'"),
        ("--status=approved", "no column 'status'"),
        ("--later=B", "--visit"),
        ("--scale=nothing", "ocular_symptoms"),
        ("--patients=ill", "These forms have: none"),
        ("--covariate=age", "--covariate cannot be 'age'"),
        ("--components=0", "1 or more"),
        ("--other=eq5d3l", "needs the study"),
    ],
)
def test_a_choice_that_the_file_cannot_meet_is_refused(file, option, message):
    with pytest.raises(CommandError, match=message):
        analyse("nhvqol", file(VISITS), option)
