"""A study that has forms in hours and in minutes under one id, as the first release let it."""

import io
from datetime import date
from zipfile import ZipFile

import numpy as np
import pyreadstat
import pytest

from instruments import parse
from qolsite.accounts import tokens
from qolsite.analysis.from_study import forms_of
from qolsite.imports.answers import AnswerImport
from qolsite.imports.plan import Options
from tests import study
from tests.exports.awkward_study import publish
from tests.exports.exported import formatted, table
from tests.library.test_meanings import COUNTED, REST

SECOND = COUNTED.replace("hours", "minutes").replace("1: Cane", "1: Frame").replace("Mood", "Spirits")


@pytest.fixture
def forms(site):
    for number, source, sleep in (("1", REST, 8), ("2", SECOND, 480)):
        publish(source)
        given = {"sleep": sleep, "naps": 1, "aid": 1}
        study.completed(study.enrol(site, number), study.OWNER, "rest", given, on=date(2026, 2, 3))


@pytest.mark.parametrize("format", ["sav", "dta"])
def test_labelled_files_keep_each_meaning_in_its_own_variable(forms, format):
    content = formatted(format, "rest", free_text=True)
    frame, meta = getattr(pyreadstat, f"read_{format}")(io.BytesIO(content))
    assert "sleep_v1_note" in frame
    cells = frame[["sleep_v1", "sleep", "naps_v1", "naps"]].fillna(-1).to_numpy().tolist()
    assert cells == [[8, -1, 1, -1], [-1, 480, -1, 1]]
    labels = meta.column_names_to_labels
    assert (labels["sleep_v1"], labels["sleep"]) == ("1. Sleep (hours)", "1. Sleep (minutes)")
    assert labels["mood"] == "3. Spirits (other words in v1)"
    assert meta.variable_value_labels["naps_v1"][1] == "None"
    assert meta.variable_value_labels["aid"][1] == "Frame (v2) / Cane (v1)"


@pytest.mark.parametrize(("format", "prefix"), [("csv", ""), ("visits", "rest.")])
def test_a_wide_table_has_a_column_for_each_meaning(forms, format, prefix):
    rows = table(formatted(format, "rest", missing="codes"))
    assert [(row[f"{prefix}sleep.v1"], row[f"{prefix}sleep"]) for row in rows] == [("8", ""), ("", "480")]


def test_the_long_table_and_the_codebook_name_each_meaning(forms):
    rows = [(row["item"], row["value"]) for row in table(formatted("long", "rest")) if "sleep" in row["item"]]
    assert rows == [("sleep.v1", "8"), ("sleep", "480")]
    codebook = table(ZipFile(io.BytesIO(formatted("bundle", "rest"))).read("codebook.csv"))
    units = {row["column"]: row["codes"].split()[-1] for row in codebook if "sleep" in row["column"]}
    assert units == {"sleep.v1": "hours", "sleep": "minutes"}


def test_the_api_names_the_answers_whose_id_means_something_else_now(forms, statistician, client):
    headers = {"Authorization": f"Bearer {tokens.create('Script', by=statistician)}"}
    found = client.get("/api/v1/forms?instrument=rest", headers=headers).json()["results"]
    assert {form["version"]: form["superseded"] for form in found} == {
        1: {"sleep": "sleep.v1", "naps": "naps.v1"},
        2: {},
    }


def test_analysis_has_a_covariate_for_each_meaning(forms):
    found = forms_of("rest", by=study.OWNER).variables
    assert {
        name: (each.title, np.nan_to_num(each.values, nan=-1).tolist(), each.levels.get(1))
        for name, each in found.items()
        if "naps" not in name
    } == {
        "rest.sleep": ("Sleep (minutes)", [-1, 480], None),
        "rest.sleep.v1": ("Sleep (hours), version 1", [8, -1], None),
        "rest.aid": ("Aid", [-1, 1], "Frame"),
        "rest.aid.v1": ("Aid, version 1", [1, -1], "Cane"),
    }


def test_item_statistics_leave_out_the_points_of_another_question(site):
    scale = "scales: [{id: total, title: Total, basis: inferred, items: [sleep]}]"
    scored = REST.replace("unit: hours", "unit: hours, points_per_unit: 1") + scale
    for number, source, sleep in (("1", scored, 8), ("2", scored.replace("hours", "minutes"), 480)):
        publish(source)
        study.completed(study.enrol(site, number), study.OWNER, "rest", {"sleep": sleep})
    assert np.nan_to_num(forms_of("rest", by=study.OWNER).points["sleep"], nan=-1).tolist() == [-1, 480]


def test_a_meaning_that_no_form_has_gets_no_column(site):
    publish(SECOND)
    publish(REST)
    study.completed(study.enrol(site, "1"), study.OWNER, "rest", {"sleep": 8})
    [row] = table(formatted("csv", "rest"))
    assert row["sleep"] == "8" and not any("." in name for name in row)


def test_the_export_imports_again_and_no_old_row_enters_under_the_new_meaning(forms):
    def plan(content):
        return AnswerImport(parse(SECOND), content, Options()).preview(by=study.OWNER)

    again = plan(formatted("csv", "rest"))
    assert (again.present, again.problems) == (2, [])
    [problem] = plan(b"participant,date,version,sleep\n1,2026-03-03,1,7\n2,2026-03-03,2,420\n").problems
    assert (problem.row, problem.column) == (2, "sleep") and "its unit was “hours”" in problem.message
