"""A second version that only mends a label, as the first release let it. Its columns stay whole."""

import io

import pyreadstat
import pytest
from django.core.management import call_command

from instruments import parse
from instruments.item_types import ITEM_TYPES
from instruments.item_types.text import Text
from instruments.meanings import changed_items
from qolsite.analysis.from_study import forms_of
from qolsite.imports.answers import AnswerImport
from qolsite.imports.plan import Options
from tests import study
from tests.exports.awkward_study import publish
from tests.exports.exported import formatted, table
from tests.library.test_meanings import MINUTES, REST

NO_UNIT = REST.replace(", unit: hours", "")
SCALE = "scales: [{id: total, title: Total, basis: inferred, items: [sleep, mood]}]"
MENDED = {
    "unit": (NO_UNIT, "sleep", "1. Sleep (hours) (no unit in v1)"),
    "spelling": (REST.replace("unit: hours", "unit: hrs"), "sleep", "1. Sleep (hours) (“hrs” in v1)"),
    "end": (REST.replace("Worst", "Wrost"), "mood", "3. Mood (other end labels in v1)"),
}
each_mending = pytest.mark.parametrize("first", [case[0] for case in MENDED.values()], ids=list(MENDED))


def a_form_of_each(site, *sources):
    for number, source in enumerate(sources, 1):
        publish(source)
        study.completed(study.enrol(site, str(number)), study.OWNER, "rest", {"sleep": 8, "mood": 70})


def scored(source):
    per_unit = source.replace("max: 900", "max: 900, points_per_unit: 1")
    return per_unit.replace("type: thermometer", "type: thermometer, points_per_unit: 1") + SCALE


@pytest.mark.parametrize(("first", "column", "label"), MENDED.values(), ids=list(MENDED))
def test_the_answers_share_their_column_and_its_label_says_what_differs(site, first, column, label):
    a_form_of_each(site, first, REST)
    rows = table(formatted("csv", "rest"))
    assert [(row["sleep"], row["mood"]) for row in rows] == [("8", "70")] * 2
    _, meta = pyreadstat.read_sav(io.BytesIO(formatted("sav", "rest")))
    assert meta.column_names_to_labels[column] == label


@each_mending
def test_analysis_keeps_the_points_and_the_covariates_together(site, first):
    a_form_of_each(site, scored(first), scored(REST))
    forms = forms_of("rest", by=study.OWNER)
    assert [forms.points[name].tolist() for name in ("sleep", "mood")] == [[8, 8], [70, 70]]
    assert [forms.variables[f"rest.{name}"].values.tolist() for name in ("sleep", "mood")] == [
        [8, 8],
        [70, 70],
    ]


@each_mending
def test_a_row_of_the_first_version_imports_under_the_mended_one(site, first):
    a_form_of_each(site, first, REST)
    row = b"participant,date,version,sleep,mood\n1,2026-02-03,1,7,60\n"
    assert AnswerImport(parse(REST), row, Options()).run(by=study.OWNER).new[0].answers["sleep"] == 7


@pytest.mark.parametrize(
    "ends", ["min_label: Best, max_label: Worst", "min_label: Best, max_label: Poorest", "min: 0, max: 80"]
)
def test_swapped_or_moved_ends_get_a_column_of_their_own(site, ends):
    a_form_of_each(site, REST, REST.replace("min_label: Worst, max_label: Best", ends))
    assert [(row["mood.v1"], row["mood"]) for row in table(formatted("csv", "rest"))] == [
        ("70", ""),
        ("", "70"),
    ]


def test_a_version_without_a_unit_does_not_join_hours_to_minutes(site):
    a_form_of_each(site, scored(REST), scored(MINUTES), scored(NO_UNIT))
    assert [row["sleep"] for row in table(formatted("csv", "rest"))] == ["", "8", "8"]
    assert str(forms_of("rest", by=study.OWNER).points["sleep"].tolist()) == "[nan, 8.0, 8.0]"


@pytest.mark.parametrize(("first", "times"), [(MINUTES, 1), (NO_UNIT, 0)], ids=["split", "shared"])
def test_the_command_and_the_page_say_when_a_column_is_split(
    site, statistician, as_user, capsys, first, times
):
    a_form_of_each(site, first, REST)
    notice = "Rest: the answers to sleep in version 1 are in sleep.v1, since its unit was “minutes”"
    for arguments in (["rest"], ["--format", "visits"]):
        call_command("export", *arguments)
        assert capsys.readouterr().err.count(notice) == times
    call_command("export", "nhvqol")
    assert "sleep" not in capsys.readouterr().err
    assert as_user(statistician).get("/export/").text.count(notice) == times


def test_a_type_that_is_added_later_is_a_kind_of_its_own(monkeypatch):
    monkeypatch.setitem(ITEM_TYPES, "date", type("Date", (Text,), {"category": "a date"}))
    old, new = parse(REST), parse(REST).model_copy()
    new.__dict__["items"] = old.items | {"walk": old.items["walk"].model_copy(update={"type": "date"})}
    assert changed_items(old, new) == {"walk": "it was a number and is now a date"}


def test_an_import_says_which_rows_lose_the_answers_of_a_split_column(site):
    a_form_of_each(site, REST, MINUTES)
    rows = "1,2026-02-03,1,7,\n2,2026-02-03,2,,420\n"
    file = f"participant,date,version,sleep.v1,sleep\n{rows}".encode()
    warnings = AnswerImport(parse(MINUTES), file, Options()).preview(by=study.OWNER).warnings
    assert any(each.startswith("Row 2: the answer in sleep.v1 is left out") for each in warnings)
    renamed = b"participant,date,version,sleep\n1,2026-02-03,1,7\n"
    assert AnswerImport(parse(REST), renamed, Options()).run(by=study.OWNER).new[0].answers == {"sleep": 7}
