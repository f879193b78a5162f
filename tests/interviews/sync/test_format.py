"""What was added to format 1 is optional, and leaves what released tablets send as it was."""

from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from qolsite.interviews.sync.envelope import About, Entry, Finish, Start
from qolsite.participants.models import Visit
from tests import study
from tests.interviews.sync.test_sync import post, tap
from tests.tablet_client import about

ID = "0123456789"


@pytest.mark.parametrize(
    ("change", "digest"),
    [
        (Start(id=ID, kind="start", participant=1, version="a" * 64, visit=2, at=5), "56b388fb6fd204fc"),
        (Entry(id=ID, kind="answer", item="q1", old=None, new=3), "01030dfa37d40037"),
        (Finish(id=ID, kind="finish", reason="Tired", at=5), "e306c8f97839f03f"),
    ],
)
def test_a_released_change_has_the_digest_that_the_release_gave_it(change, digest):
    assert change.digest() == digest


def test_what_cannot_be_read_of_a_forms_description_is_unknown():
    about = About.model_validate_json(
        '{"number": "002", "wording": "own", "date": 1.5, "visit_name": "\\u0000"}'
    )
    assert about == About(number="002")


def test_the_kit_names_residents_and_visits_by_key(as_user, participant, interviewer):
    visit = Visit.objects.create(name="Baseline")
    study.start(participant, interviewer, visit=visit, on=date(2026, 2, 3))
    kit = as_user(interviewer).get("/sync/kit/").json()
    assert (kit["participants"][0]["key"], kit["visits"][0]["key"]) == (str(participant.key), str(visit.key))
    assert [kit["forms"][0][name] for name in ("participant_key", "visit_key", "visit_name", "date")] == [
        str(participant.key),
        str(visit.key),
        "Baseline",
        "2026-02-03",
    ]


def test_describing_the_form_costs_a_save_no_query(as_user, session, interviewer):
    client = as_user(interviewer)

    def queries(change, **more):
        with CaptureQueriesContext(connection) as made:
            assert post(client, interviewer, session.pk, [change], **more)["qolsite"] == "saved"
        return [query["sql"] for query in made]

    queries(tap("q1", 3))
    described = queries(tap("q2", 1), about=about(session, {"q1": 3}))
    assert len(described) == len(queries(tap("q51a", 2)))
    assert not any("conflict" in sql.partition(" ON CONFLICT")[0] or "unplaced" in sql for sql in described)
