from datetime import date, timedelta

import pytest

from instruments import Missing
from qolsite.interviews import lifecycle
from qolsite.interviews.models import Flag
from qolsite.participants import actions, visit_actions
from qolsite.participants.models import Visit
from tests import study

# All 19 questions of the ELVQoL, with no run and no gap.
VARIED = {f"q{n}": 1 + n % 3 for n in range(1, 20)}


def flags_after(participant, by, answers, seconds=600, **options):
    session = study.start(participant, by, "elvqol", answers, **options)
    lifecycle.finish(session, by=by, at=session.started_at + timedelta(seconds=seconds))
    return session.raised_flags


def refused(*numbers):
    return {f"q{n}": Missing.REFUSED for n in numbers}


def run_of(length, code):
    return {f"q{n}": code for n in range(1, length + 1)} | {f"q{length + 1}": 3}


@pytest.mark.parametrize(
    ("changes", "seconds", "expected"),
    [
        ({}, 38, []),
        ({}, 37, [Flag.TOO_FAST]),
        (refused(5, 11, 15), 600, []),
        (refused(5, 6, 11, 15), 600, [Flag.UNANSWERED]),
        (refused(2, 3), 600, [Flag.THIN_SCALE]),
        (run_of(11, 2), 600, []),
        (run_of(12, 2), 600, [Flag.LONG_RUN]),
        (run_of(18, 4), 600, []),
    ],
)
def test_answers_raise_a_flag_just_past_its_limit(participant, interviewer, changes, seconds, expected):
    assert flags_after(participant, interviewer, VARIED | changes, seconds) == expected


def test_a_paper_form_may_be_typed_quickly(participant, interviewer):
    assert flags_after(participant, interviewer, VARIED, 5, mode="paper") == []


def test_flags_follow_a_consent_date_and_a_window_that_are_mended_later(site, interviewer, administrator):
    participant = study.enrol(site, "7", consent_date=None, enrolled_on=date(2026, 1, 5))
    visit = Visit.objects.create(name="Baseline", days_late=14)
    raised = flags_after(participant, interviewer, VARIED, visit=visit, on=date(2026, 1, 20))
    assert raised == [Flag.OUTSIDE_WINDOW, Flag.NO_CONSENT]
    actions.edit(participant, by=interviewer, consent_date=date(2026, 1, 4))
    assert participant.sessions.get().raised_flags == [Flag.OUTSIDE_WINDOW]
    visit.days_late = 15
    visit_actions.save_visit(visit, by=administrator)
    assert participant.sessions.get().raised_flags == []
