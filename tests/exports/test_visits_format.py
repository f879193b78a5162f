from datetime import date

import pytest
from django.core.management import CommandError, call_command

from instruments import Missing
from qolsite.participants.models import Visit
from tests import study
from tests.exports.exported import formatted, table


def test_a_visit_has_the_scores_of_all_instruments_and_the_covariates(participant, interviewer, capsysbinary):
    visit = Visit.objects.create(name="Baseline")
    for day, instrument, answers in [
        (3, "nhvqol", {"q1": 7}),
        (4, "vfq25", {"q2": 1}),
        (5, "clinical", {"acuity_better": -0.1, "mmse": Missing.REFUSED}),
    ]:
        study.completed(participant, interviewer, instrument, answers, visit=visit, on=date(2026, 2, day))
    call_command("export", "--format", "visits", "--missing", "codes")
    [row] = table(capsysbinary.readouterr().out)
    expected = {
        "visit": "Baseline",
        "date": "2026-02-03",
        "sex": "female",
        "age": "88",
        "nhvqol.general_vision": "70.0000",
        "vfq25.general_vision": "100.0000",
        "vfq25.date": "2026-02-04",
        "clinical.acuity_better": "-0.1",
        "clinical.mmse": "-7",
        "eq5d3l.session": "",
    }
    assert {name: row[name] for name in expected} == expected
    assert "nhvqol.q1" not in row


def test_the_latest_finished_form_of_a_visit_counts_and_other_forms_go_by_day(participant, interviewer):
    visit = Visit.objects.create(name="Baseline")
    for day, make, at in [
        (2, study.completed, visit),
        (3, study.completed, visit),
        (4, study.start, visit),
        (1, study.completed, None),
        (5, study.completed, None),
    ]:
        make(
            participant,
            interviewer,
            answers={"q1": day},
            visit=at,
            on=date(2026, 2, day),
            repeat_reason="Again",
        )
    rows = [(row["visit"], row["nhvqol.general_vision"]) for row in table(formatted("visits", "vfq25"))]
    assert rows == [("", "10.0000"), ("Baseline", "30.0000"), ("", "50.0000")]


def test_other_formats_ask_for_an_instrument(coordinator, as_user):
    with pytest.raises(CommandError, match="Choose an instrument"):
        call_command("export")
    assert "Choose an instrument" in as_user(coordinator).post("/export/", {"format": "long"}).text
