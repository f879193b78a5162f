"""An upload that gives an item's id another meaning."""

import pytest

from qolsite.interviews.models import Questionnaire
from tests import study
from tests.exports import awkward_study
from tests.library.uploading import confirm, publish, send, words

pytestmark = pytest.mark.slow

REST = """\
id: rest
title: Rest
covariates: true
options:
  none: {1: None, 2: Some}
sections:
  - items:
      - {id: sleep, number: "1", text: Sleep, type: integer, min: 0, max: 900, unit: hours}
      - {id: naps, number: "2", text: Naps, options: none}
      - {id: mood, number: "3", text: Mood, type: thermometer, min_label: Worst, max_label: Best}
      - {id: pain, number: "4", text: Pain, options: {1: "", 2: "", 3: ""}}
      - {id: walk, number: "5", text: Hours of walking, type: integer, min: 0, max: 24}
      - {id: aid, number: "6", text: Aid, options: {1: Cane, 9: Other}}
"""
MINUTES = REST.replace("unit: hours", "unit: minutes")
COUNTED = REST.replace("options: none", "type: integer, min: 0, max: 9")


@pytest.fixture
def form(admin, participant, interviewer):
    publish(admin, REST)
    return study.completed(participant, interviewer, "rest", {"sleep": 8, "naps": 1})


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        (MINUTES, "sleep: its unit was “hours” and is now “minutes”"),
        (REST.replace(", unit: hours", ""), "sleep: its unit was “hours” and is now empty"),
        (COUNTED, "naps: it was a choice and is now a number"),
        (REST.replace("options: none", "type: text"), "naps: it was a choice and is now free text"),
        (REST.replace("1: None, 2: Some", "1: Some, 2: None"), "naps: code 1 was “None” and is now “Some”"),
        (REST.replace("9: Other", "N: Other"), "aid: code 9 was “Other” and is now “Other (not applicable)”"),
        (REST.replace("Worst, max_label: Best", "Best, max_label: Worst"), "mood: it ran from 0 (Worst) to"),
        (REST.replace('3: ""', '3: "", 4: ""'), "pain: it ran from 1 to 3 and now runs from 1 to 4"),
        (REST.replace("Hours", "Minutes").replace("max: 24", "max: 600"), "walk: both its words and its"),
        (
            REST.replace("text: Aid", "text: Naps").replace('"2", text: Naps', '"2", text: Dozes'),
            "aid: it has",
        ),
    ],
    ids=range(10),
)
def test_another_meaning_is_refused_with_its_cause_once_there_are_forms(
    admin, participant, interviewer, changed, cause
):
    publish(admin, REST)
    preview = send(admin, changed)
    assert "This is a preview" in preview.text
    study.start(participant, interviewer, "rest")
    for refusal in (send(admin, changed), confirm(admin, preview)):
        assert cause in words(refusal) and "new id" in words(refusal)
    assert Questionnaire.objects.get(pk="rest").version.number == 1


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("type: integer, min: 0, max: 900", "type: decimal, min: 0, max: 24"),
        ("2: Some", "2: some., 3: Many"),
        ("text: Sleep", "text: Sleep at night"),
        ("id: sleep", "id: slept"),
    ],
)
def test_a_change_that_leaves_old_answers_true_is_shown_and_published(form, admin, old, new):
    assert "What changes" in send(admin, REST.replace(old, new)).text
    publish(admin, REST.replace(old, new))


def test_an_id_that_was_dropped_cannot_come_back_with_another_meaning(form, admin):
    publish(admin, REST.replace("id: sleep", "id: slept"))
    assert "its unit was “hours”" in words(send(admin, MINUTES))


def test_a_study_that_holds_both_meanings_can_still_publish(form, admin):
    awkward_study.publish(MINUTES)
    publish(admin, MINUTES.replace("title: Rest", "title: Rest and sleep"))
