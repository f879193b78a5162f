"""A resident has a form at Maple Court, moves to Résidence Bélair, and has another there."""

from datetime import date

import pytest
from django.db import transaction

from qolsite.accounts import tokens
from qolsite.accounts.models import Site
from qolsite.analysis.from_study import forms_of
from qolsite.interviews.models import InterviewSession
from qolsite.participants import actions
from qolsite.participants.models import Participant
from tests import study
from tests.exports.exported import content, exported, formatted, table
from tests.imports.imported import answers, participants, places, problems

HOMES = ["Maple Court", "Résidence Bélair"]


def move(participant, home, *, form_there=True):
    study.completed(participant, study.OWNER, answers={"q1": 1}, on=date(2026, 2, 3))
    participant = actions.edit(participant, by=study.OWNER, reason="Moved", site=home)
    if form_there:
        study.completed(participant, study.OWNER, answers={"q1": 2}, on=date(2026, 3, 3))


def test_a_form_is_exported_filtered_and_analysed_under_the_home_where_it_was_given(
    participant, site, other_site, coordinator, outsider, statistician, client
):
    move(participant, other_site)
    assert [row["site"] for row in exported()] == [row["site"] for row in table(formatted("visits"))] == HOMES
    headers = {"Authorization": f"Bearer {tokens.create('Script', by=statistician)}"}
    for home, staff, rating in ((site, coordinator, 1), (other_site, outsider, 2)):
        for rows in (
            exported(site=home),
            exported(by=staff),
            table(formatted("csv", "nhvqol", staff, free_text=True)),
        ):
            assert [row["q1"] for row in rows] == [str(rating)]
        analysed = forms_of("nhvqol", by=statistician, sites=[home])
        assert analysed.scores["general_vision"].tolist() == [10 * rating]
        page = client.get("/api/v1/forms", {"instrument": "nhvqol", "site": home.name}, headers=headers)
        assert [(f["site"], f["answers"]["q1"]) for f in page.json()["results"]] == [(home.name, rating)]


@pytest.mark.parametrize("form_there", [True, False])
def test_the_export_imports_again_into_its_own_study(participant, other_site, form_there):
    move(participant, other_site, form_there=form_there)
    assert exported()[0]["site"] == "Maple Court"
    assert (participants(content()).present, answers(content()).present) == (1, 1 + form_there)


def test_in_another_study_each_form_has_its_home_and_the_resident_the_last(db):
    with transaction.atomic():
        first, second = (Site.objects.create(name=name) for name in HOMES)
        move(study.enrol(first, "7"), second)
        file = content()
        transaction.set_rollback(True)
    participants(file, create=True)
    answers(file)
    assert Participant.objects.get().site.name == HOMES[1]
    assert list(InterviewSession.objects.order_by("date").values_list("site__name", flat=True)) == HOMES


def test_a_coordinator_places_no_form_at_a_home_that_is_not_theirs(participant, other_site, coordinator):
    plan = answers("participant,site,date,q1\n001017,Résidence Bélair,2026-02-03,1\n", by=coordinator)
    assert InterviewSession.objects.get().site == participant.site
    assert any("present site" in warning for warning in plan.warnings)


def test_a_list_of_participants_changes_no_home_or_group(participant, other_site):
    found = problems(participants, "participant,site,group\n001017,Résidence Bélair,Control\n")
    assert places(found) == [(2, "site"), (2, "group")]
