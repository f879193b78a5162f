from collections import Counter
from unittest.mock import patch

import pytest
from django.contrib.auth import authenticate
from django.contrib.auth.hashers import MD5PasswordHasher
from django.utils import timezone

from instruments import builtin_ids
from qolsite.accounts.actions import new_setup_token
from qolsite.accounts.models import Site, Study, User
from qolsite.audit.models import AuditEvent
from qolsite.backups import verify
from qolsite.base.refusal import Refusal
from qolsite.demo import fieldwork, plan
from qolsite.demo.seed import prepare
from qolsite.interviews import storage
from qolsite.interviews.models import Flag, InterviewSession, Status
from qolsite.participants.models import Participant
from qolsite.review.models import Query
from tests import study


@pytest.fixture
def small_demo(db, monkeypatch):
    monkeypatch.setattr(plan, "RESIDENTS_PER_HOME", 1)


@pytest.mark.slow
def test_the_demo_is_a_whole_study_with_forms_in_every_status(db):
    prepare("first password")

    assert Study.current().is_demo
    assert list(Counter(Participant.objects.values_list("site", flat=True)).values()) == [20, 20, 20]
    assert Participant.objects.get(number="001017").name == "Synthetic resident 17"
    assert set(InterviewSession.objects.values_list("instrument_id", flat=True)) == set(builtin_ids())
    forms = list(InterviewSession.objects.filter(instrument_id="nhvqol"))
    assert {form.status for form in forms} == set(Status.values)
    assert {form.visit.name for form in forms} == {"Baseline", "Four months"}
    assert {flag for form in forms if form.status == Status.COMPLETED for flag in form.raised_flags} == set(
        Flag
    )
    assert set(Query.objects.values_list("state", flat=True)) == set(Query.State.values)
    assert set(Participant.objects.values_list("status", flat=True)) == set(Participant.Status.values)
    for form in forms:
        assert form.started_at <= (form.completed_at or form.started_at) <= timezone.now()
        assert form.date >= form.participant.enrolled_on
        assert study.actions_on(form)[:2] == ["form.started", "answers.saved"]

    verification = verify.Verification()
    assert list(verification) == []
    assert verification.forms == InterviewSession.objects.count()

    latest = max(forms, key=lambda form: form.started_at)
    sheet = storage.load(latest).sheet
    assert (latest.status, latest.interviewer.username) == (Status.IN_PROGRESS, "interviewer")
    assert len(sheet.answers) > 10 and len(sheet.gaps()) > 10


def test_a_later_start_changes_only_a_password_that_differs(small_demo):
    prepare("first password")
    events = AuditEvent.objects.count()
    hashes = list(User.objects.values_list("password", flat=True))

    prepare("first password")
    assert AuditEvent.objects.count() == events
    assert list(User.objects.values_list("password", flat=True)) == hashes

    prepare("second password")
    assert AuditEvent.objects.count() == events + 4
    for username in ("interviewer", "coordinator", "statistician", "admin"):
        assert authenticate(username=username, password="second password")


@pytest.mark.parametrize("record", ["site", "administrator", "participant"])
def test_a_real_study_is_refused_and_left_alone(record, request, db):
    request.getfixturevalue(record)
    events = AuditEvent.objects.count()
    with pytest.raises(Refusal, match="real study"):
        prepare("first password")
    assert not Study.current().is_demo
    assert AuditEvent.objects.count() == events


def test_a_link_from_an_earlier_first_start_is_cancelled(small_demo):
    new_setup_token()
    prepare("first password")
    assert Study.current().setup_token_hash == ""


def test_seeding_that_fails_leaves_an_empty_study(small_demo, monkeypatch):
    def fail(*args):
        raise OSError("disk full")

    monkeypatch.setattr(fieldwork.Fieldwork, "break_off", fail)
    with pytest.raises(OSError, match="disk full"):
        prepare("first password")
    assert not Site.objects.exists() and not Study.current().is_demo


def test_the_slow_password_hash_is_computed_once_at_each_start(small_demo):
    encode = MD5PasswordHasher.encode
    for _ in range(2):
        with patch.object(MD5PasswordHasher, "encode", autospec=True, side_effect=encode) as hashing:
            prepare("first password")
        assert hashing.call_count == 1
