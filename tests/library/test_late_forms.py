"""A tablet begins a form under version 1, and sends it after the key was corrected."""

import pytest

from instruments import parse
from qolsite.interviews import lifecycle
from qolsite.interviews.catalogue import key_for
from tests import study
from tests.exports.exported import exported
from tests.library.test_rescoring import CORRECTED, rescore
from tests.library.uploading import NAPS, publish

FIRST, SECOND = parse(NAPS).hash, parse(CORRECTED).hash


@pytest.fixture
def corrected(naps, admin, participant, interviewer):
    study.completed(participant, interviewer, "naps", {"n1": 1, "n2": 2})
    publish(admin, CORRECTED)


def test_a_late_form_waits_for_the_rescore_with_the_others_and_then_gets_their_key(corrected, admin):
    assert (key_for(FIRST), key_for(SECOND)) == (FIRST, SECOND)
    rescore(admin)
    assert (key_for(FIRST), key_for(SECOND)) == (SECOND, SECOND)


def test_a_late_form_is_exported_with_the_corrected_score_and_key(corrected, admin, participant, interviewer):
    rescore(admin)
    study.answer(lifecycle.start(participant, FIRST, by=interviewer), interviewer, n2=2)
    [row] = exported("naps", status="in_progress")
    assert (row["version"], row["key"], row["drowsy"], row["dozing"]) == ("1", "2", "60.0000", "")


def test_a_late_form_gets_the_corrected_key_when_there_was_nothing_to_rescore(naps, admin):
    publish(admin, CORRECTED)
    assert key_for(FIRST) == SECOND


def test_a_late_form_gets_no_key_that_was_written_for_other_questions(corrected, admin):
    rescore(admin)
    publish(admin, NAPS.replace("if: [2, 3]", "if: [3]").replace("2: 40", "2: 10"))
    assert key_for(FIRST) == SECOND


def test_a_correction_that_was_taken_back_reaches_no_late_form(corrected, admin):
    rescore(admin)
    publish(admin, NAPS)
    rescore(admin)
    assert (key_for(FIRST), key_for(SECOND)) == (FIRST, FIRST)
