import hashlib
from datetime import date

import pytest

from instruments import Missing
from qolsite.interviews import storage
from qolsite.interviews.models import Score
from qolsite.interviews.recording import Change, record
from qolsite.review.hashing import content_hash


def hash_of(session):
    return content_hash(session, storage.load(session))


def test_the_hash_is_of_this_exact_text_on_either_database(chart, coordinator):
    changes = [Change("falls", Missing.REFUSED), Change("acuity", "Dim room", is_note=True)]
    record(chart, changes, by=coordinator, reason="Chart review")
    text = (
        r'{"answers":{"acuity":["0.3",""],"falls":["","refused"],"remark":["Misses Zo\u00eb",""]},'
        f'"date":"{chart.date:%Y-%m-%d}","mode":"interview","notes":{{"acuity":"Dim room"}},'
        f'"participant":{chart.participant_id},"version":"{chart.version_id}","visit":null,"wording":null}}'
    )
    assert hash_of(chart) == hashlib.sha256(text.encode()).hexdigest()


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("participant_id", 0),
        ("version_id", "another"),
        ("wording_id", "another"),
        ("visit_id", 1),
        ("date", date(2020, 1, 1)),
        ("mode", "paper"),
    ],
)
def test_the_hash_covers_the_circumstances(completed, field, value):
    content, before = storage.load(completed), hash_of(completed)
    setattr(completed, field, value)
    assert content_hash(completed, content) != before


def test_a_corrected_key_leaves_the_hash_as_it_was(completed):
    before = hash_of(completed)
    Score.objects.filter(session=completed).update(value=1)
    completed.key_id = "corrected"
    assert hash_of(completed) == before


def test_an_answer_and_a_note_that_were_cleared_leave_no_trace_in_the_hash(completed, coordinator):
    before = hash_of(completed)
    record(completed, [Change("q8a", 4), Change("q1", "Unsure", is_note=True)], by=coordinator, reason="Add")
    assert hash_of(completed) != before
    record(completed, [Change("q8a", None), Change("q1", "", is_note=True)], by=coordinator, reason="Undo")
    assert hash_of(completed) == before
