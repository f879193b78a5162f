"""A row that the study has already, but under another visit or none."""

from uuid import uuid4

import pytest

from qolsite.interviews import lifecycle
from qolsite.interviews.models import InterviewSession, Status
from qolsite.participants.models import Visit
from qolsite.participants.visit_actions import save_visit
from tests import study
from tests.exports.exported import content
from tests.imports.imported import answers, counts


def file(*rows):
    lines = [f"{session},001017,2026-02-03,{visit},2\n" for session, visit in rows]
    return "session,participant,date,visit,q8a\n" + "".join(lines)


def rename_visits():
    for visit in Visit.objects.all():
        visit.name = "Week 0"
        save_visit(visit, by=study.OWNER)


@pytest.mark.parametrize("session", ["", "1", uuid4()], ids=["none", "label", "id"])
@pytest.mark.parametrize(("first", "second"), [("Baseline", "Baseline"), ("Baseline", ""), ("", "Baseline")])
def test_a_form_is_not_stored_again_after_its_visit_was_renamed(participant, session, first, second):
    answers(file((session, first)))
    rename_visits()
    before = counts(), Visit.objects.count()
    plan = answers(file((session, second)), create=True)
    assert (counts(), Visit.objects.count()) == before
    where = "the visit Week 0" if first else "no visit"
    assert plan.present == 1 and f"Row 2: the study has this form already, with {where}" in plan.warnings[-1]


def test_an_export_imports_again_after_its_visit_was_renamed(participant):
    study.completed(participant, study.OWNER, answers={"q1": 3}, visit=Visit.objects.create(name="Baseline"))
    exported = content()
    rename_visits()
    assert answers(exported, create=True).present == 1


@pytest.mark.parametrize("sessions", [("1", "2"), (uuid4(), uuid4())], ids=["label", "id"])
def test_a_different_session_stays_a_separate_form(participant, sessions):
    for row in zip(sessions, ("Test", "Retest"), strict=True):
        assert len(answers(file(row), create=True).new) == 1


def test_one_file_holds_a_form_once_under_two_visits_unless_it_numbers_them(participant):
    assert len(answers(file(("", "Test"), ("", "Retest"))).new) == 1
    assert answers(file(("", "Test"), ("", "Retest")), create=True).new == []
    assert len(answers(file(("1", "Test"), ("2", "Retest")), create=True).new) == 1
    assert InterviewSession.objects.count() == 2


def test_a_voided_form_can_be_replaced_at_another_visit_but_a_renaming_does_not_bring_it_back(participant):
    answers(file(("", "Baseline")))
    lifecycle.move(InterviewSession.objects.get(), Status.VOIDED, "form.voided", by=study.OWNER)
    rename_visits()
    assert answers(file(("", "Baseline")), create=True).new == []
    Visit.objects.create(name="Week 1")
    assert len(answers(file(("", "Week 1"))).new) == 1


def test_other_answers_for_the_day_under_a_new_visit_are_pointed_out(participant):
    answers(file(("", "Baseline")))
    study.answer(InterviewSession.objects.get(), study.OWNER, "Misread", q8a=3)
    rename_visits()
    assert "another form of this day" in str(answers(file(("", "Baseline")), create=True).warnings)
