"""Whoever gave a form its answers does not sign it, however they came to give them."""

import pytest

from qolsite.accounts.models import Study
from qolsite.base.refusal import Refusal
from qolsite.interviews import conflicts, lifecycle
from qolsite.interviews.access import locked
from qolsite.interviews.held.actions import Place, move_answers
from qolsite.interviews.models import Mode, Status
from qolsite.interviews.recording import Change, record, record_locked
from qolsite.review import actions
from tests import study

ALL_OF_IT = {"mo": 2, "sc": 2, "ua": 2, "pd": 2, "ad": 2, "vas": 60}


@pytest.fixture
def form(participant, interviewer):
    return study.completed(participant, interviewer, "eq5d3l", {"mo": 1})


@pytest.fixture
def returned(form, coordinator):
    actions.return_form(form, by=coordinator, reason="Most of it is missing")
    return form


def signs(form, by):
    form.refresh_from_db()
    try:
        actions.approve(form, by=by, revision=form.revision)
    except Refusal as refusal:
        assert "another coordinator must sign it" in str(refusal)
    return form.status == Status.APPROVED


def arrives_late(form, by, **answers):
    with locked(form) as current:
        record_locked(current, [Change(*answer) for answer in answers.items()], by=by, queued=True)


def choose(form, by, use_offered):
    for conflict in form.conflicts.filter(resolved_at=None):
        form.refresh_from_db()
        conflicts.resolve(form, conflict.pk, use_offered=use_offered, revision=form.revision, by=by)


def test_a_coordinator_who_answers_and_finishes_a_returned_form_needs_a_colleague(
    returned, coordinator, site
):
    study.answer(returned, coordinator, **ALL_OF_IT)
    lifecycle.finish(returned, by=coordinator)
    assert not signs(returned, coordinator)
    assert signs(returned, study.make_user("colleague", "coordinator", site))


def test_letting_another_press_finish_does_not_help(returned, coordinator, interviewer):
    study.answer(returned, coordinator, **ALL_OF_IT)
    lifecycle.finish(returned, by=interviewer)
    assert not signs(returned, coordinator)


def test_nor_does_answering_a_colleagues_form_before_its_first_finish(session, coordinator, interviewer):
    study.answer(session, coordinator, q1=5)
    lifecycle.finish(session, by=interviewer, reason="Tired")
    assert not signs(session, coordinator)


def test_a_second_finish_counts_as_the_first_does(returned, coordinator):
    lifecycle.finish(returned, by=coordinator, reason="Tired")
    assert not signs(returned, coordinator)


def test_correcting_more_than_half_of_the_questions_is_no_longer_a_review(form, coordinator):
    for item in ("mo", "sc", "ua", "pd"):
        study.answer(form, coordinator, reason="Asked again", **{item: 2})
    assert not signs(form, coordinator)


def test_ordinary_corrections_leave_the_form_signable(form, coordinator):
    for answers in ({"mo": 2}, {"mo": 3}, {"sc": 2, "ua": 2}):
        study.answer(form, coordinator, reason="Misheard", **answers)
    assert signs(form, coordinator)


def test_a_note_and_the_coordinators_section_are_no_interview(chart, coordinator, interviewer):
    actions.return_form(chart, by=coordinator, reason="Look again")
    record(chart, [Change("falls", 2), Change("acuity", "Check this", is_note=True)], by=coordinator)
    lifecycle.finish(chart, by=interviewer)
    assert signs(chart, coordinator)


@pytest.mark.parametrize("used", [True, False])
def test_ones_own_late_answers_count_once_they_are_used(form, coordinator, used):
    arrives_late(form, coordinator, sc=2)
    choose(form, coordinator, use_offered=used)
    assert signs(form, coordinator) is not used


@pytest.mark.parametrize("still_open", [True, False])
def test_choosing_a_colleagues_held_answers_is_no_interview(form, coordinator, interviewer, still_open):
    arrives_late(form, interviewer, **ALL_OF_IT)
    if still_open:
        actions.return_form(form, by=coordinator, reason="Look again")
    choose(form, coordinator, use_offered=True)
    if still_open:
        lifecycle.finish(form, by=interviewer)
    assert signs(form, coordinator)


@pytest.mark.parametrize("asked_again", [True, False])
def test_an_import_is_no_interview_until_its_importer_answers_it(participant, coordinator, asked_again):
    form = study.completed(participant, coordinator, "eq5d3l", ALL_OF_IT, mode=Mode.IMPORT)
    type(form).objects.update(interviewer=None)
    if asked_again:
        actions.return_form(form, by=coordinator, reason="Look again")
        study.answer(form, coordinator, mo=3)
        lifecycle.finish(form, by=coordinator)
    assert signs(form, coordinator) is not asked_again


def test_a_one_person_study_may_allow_all_this(returned, coordinator):
    Study.objects.update_or_create(pk=1, defaults={"allow_self_signing": True})
    study.answer(returned, coordinator, **ALL_OF_IT)
    lifecycle.finish(returned, by=coordinator)
    assert signs(returned, coordinator)


def test_ones_answers_stay_ones_own_when_they_move_to_a_new_form(returned, coordinator, interviewer):
    study.answer(returned, coordinator, **ALL_OF_IT)
    actions.void(returned, by=coordinator, reason="Wrong day")
    arrives_late(returned, interviewer, mo=3)
    where = Place(returned.participant, None, returned.date)
    new = move_answers(
        returned, where, by=coordinator, reason="The same resident", revision=returned.revision
    )
    lifecycle.finish(new, by=interviewer)
    assert not signs(new, coordinator)
