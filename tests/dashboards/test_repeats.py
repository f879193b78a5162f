"""Baseline scores 0, its repeat a day later 100, and Four months 50."""

import json
from datetime import date

import pytest
from django.core.management import call_command

from instruments import load
from qolsite.analysis.from_file import AnswerFile
from qolsite.analysis.from_study import forms_of
from qolsite.imports.plan import Options
from qolsite.participants.models import Visit
from tests import page_text, study
from tests.exports.exported import formatted, table


@pytest.fixture
def visits(participant, interviewer):
    baseline = Visit.objects.create(name="Baseline", instruments=["nhvqol"])
    later = Visit.objects.create(name="Four months", day=120, instruments=["nhvqol"])
    for make, visit, day, rating in [
        (study.completed, baseline, date(2026, 1, 5), 0),
        (study.completed, baseline, date(2026, 1, 6), 10),
        (study.start, baseline, date(2026, 1, 7), 2),
        (study.completed, later, date(2026, 5, 5), 5),
    ]:
        make(participant, interviewer, answers={"q1": rating}, visit=visit, on=day, repeat_reason="Again")
    return baseline, later


@pytest.mark.parametrize("status", ["finished", "all"])
def test_the_finished_repeat_is_the_baseline_in_the_study_its_file_and_the_visits_export(
    visits, coordinator, tmp_path, status
):
    (tmp_path / "forms.csv").write_bytes(formatted("csv", "nhvqol"))
    file = AnswerFile(load("nhvqol"), tmp_path / "forms.csv", Options())
    from_study = [forms_of("nhvqol", by=coordinator, visit=v, status=status) for v in (None, *visits)]
    from_file = [file.forms(name, [], status) for name in (None, "Baseline", "Four months")]
    for found in (from_study, from_file):
        assert [forms.scores["general_vision"].tolist() for forms in found] == [[100], [100], [50]]
    assert [row["nhvqol.general_vision"] for row in table(formatted("visits"))] == ["100.0000", "50.0000"]


def test_the_residents_page_the_analysis_and_the_visits_export_all_give_minus_50(
    visits, participant, coordinator, as_user, capsys
):
    page = as_user(coordinator).get(participant.get_absolute_url())
    assert page_text.table(page, "Scores")["General vision"][-1] == "-50.0"

    call_command("analyse", "nhvqol", "--visit", "Baseline", "--later", "Four months", "--json")
    change = json.loads(capsys.readouterr().out)["tables"]["change"]
    assert change["rows"][0]["change"] == -50

    before, after = (float(row["nhvqol.general_vision"]) for row in table(formatted("visits")))
    assert after - before == -50
