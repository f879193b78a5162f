from datetime import date
from random import Random

import numpy as np
import pytest
from django.core.exceptions import PermissionDenied

from instruments import load, scoring
from instruments.analysis import assembling
from instruments.loading import builtin_ids
from qolsite.analysis.from_study import forms_of
from qolsite.demo.simulator import Respondent, Simulator
from qolsite.interviews import catalogue
from qolsite.interviews.models import InterviewSession
from qolsite.participants.models import Visit
from tests import study


@pytest.fixture
def visits(db):
    return [Visit.objects.create(name=name, day=day) for name, day in (("First", 0), ("Second", 30))]


def form(participant, by, day, visit, instrument="nhvqol", **answers):
    session = study.completed(participant, by, instrument, answers)
    InterviewSession.objects.filter(pk=session.pk).update(date=date(2026, 1, day), visit=visit)
    return session


@pytest.mark.parametrize("name", builtin_ids())
def test_points_by_column_are_those_that_scoring_gives_each_form(name):
    instrument, chance = load(name), Random(1)
    simulator = Simulator(instrument)
    sheets = [simulator.answers(Respondent(str(n), chance.gauss(0, 1.5)), chance) for n in range(30)]
    rows = [{k: v for k, v in sheet.items() if isinstance(v, int | float)} for sheet in sheets]
    points, _ = assembling.item_points(instrument, rows, [(instrument, range(30))])
    for place, sheet in enumerate(sheets):
        expected = {k: v for k, v in scoring.item_points(instrument, sheet).items() if k in points}
        assert {k: v[place] for k, v in points.items() if not np.isnan(v[place])} == expected


def test_a_participant_counts_with_the_latest_form_of_the_visit_or_the_first_visit(
    participant, coordinator, visits
):
    for day, visit, answer in ((7, visits[0], 2), (6, visits[0], 1), (20, visits[1], 3)):
        form(participant, coordinator, day, visit, q51a=1, q51b=answer)
    found = [forms_of("nhvqol", by=coordinator, visit=visit) for visit in (None, *visits)]
    assert [each.scores["ocular_symptoms"].tolist() for each in found] == [[50], [50], [0]]
    assert found[0].variables["age"].values.tolist() == [2026 - 1938]


def test_covariates_and_a_second_instrument_come_from_the_same_visit(participant, coordinator, visits):
    form(participant, coordinator, 20, visits[1], q1=1)
    for day, visit, mmse in ((6, visits[0], 28), (20, visits[1], 21)):
        form(participant, coordinator, day, visit, "clinical", mmse=mmse)
    form(participant, coordinator, 6, visits[0], "eq5d3l")
    found = forms_of("nhvqol", by=coordinator)
    assert found.variables["clinical.mmse"].values.tolist() == [21]
    assert forms_of("eq5d3l", by=coordinator, beside=found).participants == []


def test_a_forms_points_follow_its_own_key(site, coordinator):
    old, new = (form(study.enrol(site, number), coordinator, 6, None, q51a=1, q51b=2) for number in "ab")
    data = old.instrument.stored()
    for item in (item for section in data["sections"] for item in section.get("items", ())):
        if item["id"] == "q51b":
            item["points"]["2"] = 40
    corrected = catalogue.publish(type(old.instrument).model_validate(data), "", by=study.OWNER)
    InterviewSession.objects.filter(pk=new.pk).update(key=corrected.version_id)
    name = old.instrument.items["q51b"].counts_as or "q51b"
    assert forms_of("nhvqol", by=coordinator).points[name].tolist() == [50, 40]


def test_only_the_chosen_sites_and_statuses_that_the_user_may_export_count(
    participant, coordinator, outsider, other_site, statistician, interviewer
):
    study.completed(participant, coordinator)
    study.start(study.enrol(other_site, "far"), outsider)

    def numbers(by, **choices):
        return forms_of("nhvqol", by=by, **choices).participants

    assert numbers(statistician) == ["001017"]
    assert numbers(statistician, status="all") == ["001017", "far"]
    assert numbers(statistician, status="all", sites=[other_site]) == ["far"]
    assert numbers(coordinator, status="all", sites=[other_site]) == []
    with pytest.raises(PermissionDenied):
        numbers(interviewer)
