"""Two files with forms of one resident, day and visit."""

from datetime import date
from uuid import uuid4

import pytest
from django.db import transaction

from qolsite.audit.models import AuditEvent
from qolsite.history.sentences import tell
from qolsite.interviews.models import InterviewSession
from qolsite.review.actions import amend
from tests import study
from tests.backups.sleep_study import findings
from tests.exports.exported import content
from tests.imports.imported import answers, places, problems


def file(*rows, day="2026-02-03"):
    lines = [f"{session},001017,{day},Baseline,{answer}\n" for session, answer in rows]
    return "session,participant,date,visit,q8a\n" + "".join(lines)


@pytest.mark.parametrize("answer", [2, 3], ids=["same", "other"])
@pytest.mark.parametrize(("one", "other"), [("1", "2"), (uuid4(), uuid4())], ids=["label", "id"])
def test_a_different_session_in_a_second_file_is_a_separate_form_once(participant, one, other, answer):
    answers(file((one, 2)))
    plan = answers(file((other, answer)))
    assert len(plan.new) == 1 and "with another session" in str(plan.warnings)
    for again in (file((one, 2)), file((other, answer)), file((other, answer), (one, 2)), content()):
        assert answers(again).new == []
    assert InterviewSession.objects.count() == 2 and findings() == []


def test_the_same_session_with_other_answers_is_refused(participant):
    answers(file(("1", 2), ("2", 3)))
    assert places(problems(answers, file(("1", 3)))) == [(2, "q8a")]


def test_a_form_that_came_without_a_session_is_the_one_that_has_none_of_its_own(participant):
    answers(file(("", 2)))
    assert len(answers(file(("1", 2), ("2", 2))).new) == 1
    assert answers(file(("2", 2), ("1", 2))).new == []


def test_a_session_whose_zero_a_spreadsheet_dropped_is_the_same(participant):
    answers(file(("01", 2)))
    assert answers(file(("1", 2))).new == []


def test_a_date_that_was_mended_in_the_study_and_the_file_doubles_nothing(participant):
    answers(file(("1", 2)))
    form = InterviewSession.objects.get()
    amend(
        form,
        by=study.OWNER,
        reason="Misread",
        revision=form.revision,
        date=date(2026, 2, 4),
        visit=form.visit,
    )
    assert answers(file(("1", 2), day="2026-02-04")).new == []


@pytest.mark.parametrize("session", ["", "1"])
@pytest.mark.parametrize("order", [1, -1], ids=["typed first", "export first"])
def test_a_typed_file_and_its_export_from_another_study_are_one_form(site, session, order):
    typed = file((session, 2))
    with transaction.atomic():
        study.enrol(site, "001017")
        answers(typed)
        exported = content()
        transaction.set_rollback(True)
    study.enrol(site, "001017")
    assert [len(answers(each).new) for each in (typed, exported)[::order]] == [1, 0]


def test_the_trail_says_in_words_that_a_files_id_was_kept(participant):
    answers(f"session,participant,date,q8a\n{uuid4()},001017,2026-02-03,2\n")
    [told] = tell(list(AuditEvent.objects.filter(action="form.id_kept")), free_text=True)
    assert told.deed == "kept the file's id for the NHVQoL of 001017"
