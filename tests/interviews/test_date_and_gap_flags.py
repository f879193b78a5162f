from datetime import date

import pytest
from django.utils import timezone

from qolsite.interviews import lifecycle
from qolsite.participants import actions
from qolsite.review.actions import return_form
from tests import study
from tests.interviews.test_flags import VARIED
from tests.participants.editing import edit_page

BEFORE, AFTER, GAPS = "Dated before consent", "Dated after the resident left", "A correction left gaps"


def flags(form):
    form.refresh_from_db()
    return [flag.label for flag in form.raised_flags]


@pytest.fixture
def on(participant, interviewer):
    return lambda day: study.completed(
        participant, interviewer, "elvqol", VARIED, on=date(2026, 1, day), mode="paper"
    )


def test_a_form_dated_before_consent_is_flagged_until_that_is_mended(on, participant, interviewer):
    forms = [on(4), on(5)]
    assert [flags(form) for form in forms] == [[BEFORE], []]
    actions.edit(participant, by=interviewer, consent_date=date(2026, 1, 4))
    assert flags(forms[0]) == []


@pytest.mark.parametrize("status", ["withdrawn", "discharged", "died"])
def test_a_form_dated_after_the_resident_left_is_flagged(status, on, participant, interviewer, as_user):
    forms = [on(10), on(11)]
    edit_page(as_user(interviewer), participant, status=status, left_on="2026-01-10")
    assert [flags(form) for form in [*forms, on(12)]] == [[], [AFTER], [AFTER]]
    assert "10 Jan 2026" in as_user(interviewer).get(participant.get_absolute_url()).text
    edit_page(as_user(interviewer), participant, status="active")
    assert (participant.left_on, flags(forms[1])) == (None, [])


def test_the_day_of_leaving_is_never_guessed_and_a_resident_leaves_only_once(participant, interviewer):
    assert actions.edit(participant, by=interviewer, status="withdrawn").left_on is None
    actions.edit(participant, by=interviewer, left_on=date(2026, 2, 1))
    assert actions.edit(participant, by=interviewer, status="died").left_on == date(2026, 2, 1)


@pytest.mark.parametrize(("day", "is_asked"), [("", True), ("2026-01-10", False)])
def test_a_new_status_is_saved_and_a_missing_date_is_asked_for(
    day, is_asked, participant, interviewer, as_user
):
    client = as_user(interviewer)
    page = client.get(edit_page(client, participant, status="died", left_on=day).url).text
    assert (participant.status, str(participant.left_on or "")) == ("died", day)
    assert ("Give the date of leaving" in page) == is_asked


@pytest.mark.parametrize("enrolled_as", ["active", "discharged"])
def test_with_no_date_a_form_is_flagged_from_the_moment_that_the_leaving_was_recorded(
    enrolled_as, site, interviewer
):
    def given(at, **options):
        return study.completed(resident, interviewer, "elvqol", VARIED, mode="paper", at=at, **options)

    before = timezone.now()
    resident = actions.edit(study.enrol(site, "2", status=enrolled_as), by=interviewer, status="discharged")
    after = timezone.now()
    forms = [given(before), given(after, on=date(2026, 1, 10)), given(after)]
    assert [flags(form) for form in forms] == [[], [], [AFTER]]
    assert actions.edit(resident, by=interviewer, status="died").left_on is None
    assert flags(forms[2]) == [AFTER]
    actions.edit(resident, by=interviewer, status="active")
    assert flags(forms[2]) == []


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"left_on": "2026-02-01"}, "An active resident has not left"),
        ({"status": "died", "left_on": "2999-01-01"}, "in the future"),
        ({"status": "died", "left_on": "2026-01-04"}, "before the enrolment date"),
    ],
)
def test_an_impossible_day_of_leaving_is_refused(typed, message, participant, interviewer, as_user):
    assert message in edit_page(as_user(interviewer), participant, **typed).text
    assert participant.status == "active"


def test_a_correction_that_clears_an_answer_is_flagged_until_it_is_answered(on, coordinator):
    form = on(10)
    study.answer(form, coordinator, "Misheard", q5=None)
    assert flags(form) == [GAPS]
    study.answer(form, coordinator, "Misheard", q6=2)
    assert flags(form) == [GAPS]
    study.answer(form, coordinator, "Asked again", q5=2)
    assert flags(form) == []


def test_the_reason_given_at_the_finish_covers_only_the_gaps_there_were(
    participant, interviewer, coordinator
):
    form = study.completed(participant, interviewer, answers={"q1": 7, "q51a": 2})
    study.answer(form, coordinator, "Misheard", q1=6)
    assert GAPS not in flags(form)
    study.answer(form, coordinator, "Misheard", q51a=1)
    assert GAPS in flags(form)
    return_form(form, by=coordinator, reason="Ask 51b")
    lifecycle.finish(form, by=interviewer, reason="She would not go on")
    study.answer(form, coordinator, "Misheard", q1=5)
    assert GAPS not in flags(form)
