from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection

from qolsite.audit.models import AuditEvent
from qolsite.exports import snapshot
from qolsite.exports.actions import export
from qolsite.exports.formats import csv_format
from qolsite.exports.selection import Selection
from qolsite.participants.models import Visit
from qolsite.review import actions as review
from tests import study
from tests.exports.exported import exported, table


@pytest.mark.parametrize(
    ("status", "expected"),
    [
        ("finished", ["completed", "approved"]),
        ("all", ["in_progress", "completed", "approved", "returned"]),
        ("approved", ["approved"]),
        ("voided", ["voided"]),
    ],
)
def test_a_voided_form_is_exported_only_by_name(
    session, participant, interviewer, coordinator, status, expected
):
    _, approved, returned, voided = (study.completed(participant, interviewer) for _ in range(4))
    review.approve(approved, by=coordinator, revision=approved.revision)
    review.return_form(returned, by=coordinator, reason="Check it")
    review.void(voided, by=coordinator, reason="Wrong resident")
    assert [row["status"] for row in exported(status=status)] == expected


def test_forms_are_filtered_by_visit_and_by_dates_that_count_themselves(participant, interviewer):
    visit = Visit.objects.create(name="Baseline")
    for day in (4, 3, 2, 1):
        study.completed(participant, interviewer, on=date(2026, 2, day), visit=visit if day == 4 else None)
    within = exported(first_day=date(2026, 2, 2), last_day=date(2026, 2, 3))
    assert [row["date"] for row in within] == ["2026-02-02", "2026-02-03"]
    assert [row["date"] for row in exported(visit=visit)] == ["2026-02-04"]


def test_each_user_exports_only_their_sites(
    participant, interviewer, coordinator, statistician, outsider, other_site
):
    study.completed(participant, interviewer)
    study.completed(study.enrol(other_site, "100000"), outsider)

    def numbers(**options):
        return [row["participant"] for row in exported(**options)]

    assert numbers(by=coordinator) == ["001017"]
    assert numbers(by=statistician) == ["001017", "100000"]
    assert numbers(by=statistician, site=other_site) == ["100000"]
    for options in ({"by": interviewer}, {"by": coordinator, "site": other_site}):
        with pytest.raises(PermissionDenied):
            numbers(**options)


def test_an_export_is_in_the_audit_trail_before_anything_is_read(site, coordinator):
    export(Selection("nhvqol", site=site, first_day=date(2026, 2, 3)), by=coordinator, missing="codes")
    event = AuditEvent.objects.get(action="forms.exported")
    assert (event.actor, event.subject, event.site_id) == ("coordinator", "nhvqol", site.pk)
    assert {change["field"]: change["new"] for change in event.changes} == {
        "format": "csv",
        "sites": ["Maple Court"],
        "status": "finished",
        "from": "2026-02-03",
        "missing": "codes",
    }


def test_more_forms_take_no_more_queries(participant, interviewer, django_assert_num_queries):
    for _ in range(5):
        study.completed(participant, interviewer, answers={"q1": 7})
    with django_assert_num_queries(4):
        assert len(exported(missing="codes")) == 5


def test_a_save_during_an_export_goes_through_and_is_not_in_it(
    shared_db, participant, interviewer, monkeypatch
):
    monkeypatch.setattr(snapshot, "FORMS_PER_FETCH", 1)
    monkeypatch.setattr(csv_format, "CHUNK_SIZE", 1)
    *_, last = (study.start(participant, interviewer, answers={"q1": 7}) for _ in range(5))

    def save():
        try:
            study.answer(last, interviewer, q1=2)
            study.start(participant, interviewer)
        finally:
            connection.close()

    chunks = export(Selection("nhvqol", status="all"), by=study.OWNER).chunks
    first = next(chunks)
    assert len(table(first)) == 1
    with ThreadPoolExecutor() as pool:
        pool.submit(save).result()

    rows = table(first + b"".join(chunks))
    assert [(row["q1"], row["general_vision"]) for row in rows] == [("7", "70.0000")] * 5
    assert [row["q1"] for row in exported(status="all")] == ["7", "7", "7", "7", "2", ""]


def test_an_abandoned_export_leaves_the_connection_fit_to_write(
    shared_db, participant, interviewer, monkeypatch
):
    monkeypatch.setattr(snapshot, "FORMS_PER_FETCH", 1)
    monkeypatch.setattr(csv_format, "CHUNK_SIZE", 1)
    *_, last = (study.start(participant, interviewer) for _ in range(5))

    def save():
        study.answer(last, interviewer, q1=2)
        connection.close()

    chunks = export(Selection("nhvqol", status="all"), by=study.OWNER).chunks
    next(chunks)
    with ThreadPoolExecutor() as pool:
        pool.submit(save).result()
    chunks.close()

    study.answer(last, interviewer, q2=1)
    assert study.answers_of(last) == {"q1": 2, "q2": 1}
