import pytest
from django.core.exceptions import PermissionDenied

from instruments import Missing
from qolsite.accounts.models import Study
from qolsite.audit.models import AuditEvent
from qolsite.base.refusal import Refusal
from qolsite.interviews import lifecycle, storage
from qolsite.interviews.models import Status
from qolsite.interviews.recording import Change, record
from qolsite.review import actions
from qolsite.review.hashing import content_hash
from qolsite.review.models import Signature
from tests import study


def approve(session, by):
    return actions.approve(session, by=by, revision=session.revision)


def test_approval_stores_the_name_and_the_hash_and_writes_both_to_the_trail(approved, coordinator):
    signature = Signature.objects.get(session=approved, signer=coordinator, ended_at=None)
    assert approved.status == Status.APPROVED
    assert signature.name == "Test coordinator"
    assert signature.content_hash == content_hash(approved, storage.load(approved))
    assert study.actions_on(approved)[-2:] == ["form.signed", "form.approved"]
    logged = {entry["field"]: entry["new"] for entry in AuditEvent.objects.get(action="form.signed").changes}
    assert logged == {"signed_as": "Test coordinator", "content_hash": signature.content_hash}


def test_an_approved_form_refuses_a_correction(approved, coordinator):
    with pytest.raises(Refusal, match="locked"):
        study.answer(approved, coordinator, reason="Misheard", q1=3)
    assert study.answers_of(approved)["q1"] == 7


def test_a_form_that_changed_since_the_signer_saw_it_is_not_signed(completed, coordinator):
    seen = completed.revision
    study.answer(completed, coordinator, reason="Misheard", q1=3)
    with pytest.raises(Refusal, match="changed since"):
        actions.approve(completed, by=coordinator, revision=seen)
    assert not Signature.objects.exists()


def test_an_unresolved_conflict_blocks_the_signature(completed, coordinator):
    record(completed, [Change("q1", 3, old=5)], by=coordinator, reason="Misheard")
    with pytest.raises(Refusal, match="unresolved conflict"):
        approve(completed, coordinator)


def test_ones_own_interview_is_signed_only_where_the_study_allows_it(participant, coordinator):
    own = study.completed(participant, coordinator)
    with pytest.raises(Refusal, match="your own interview"):
        approve(own, coordinator)
    Study.objects.update_or_create(pk=1, defaults={"allow_self_signing": True})
    assert approve(own, coordinator).signer == coordinator


@pytest.mark.parametrize("falls", [0, Missing.UNABLE])
def test_the_coordinators_required_items_come_before_the_signature(chart, coordinator, falls):
    with pytest.raises(Refusal, match=r"Still open: 3\.$"):
        approve(chart, coordinator)
    study.answer(chart, coordinator, reason="Chart review", falls=falls)
    approve(chart, coordinator)
    assert chart.status == Status.APPROVED


def test_the_command_line_cannot_sign(completed):
    with pytest.raises(Refusal, match="Only a person"):
        approve(completed, study.OWNER)


def test_a_returned_form_is_changed_finished_and_signed(completed, interviewer, coordinator):
    actions.return_form(completed, by=coordinator, reason=" Check question 1 ")
    assert (completed.status, completed.status_reason) == (Status.RETURNED, "Check question 1")
    study.answer(completed, interviewer, q1=6)
    lifecycle.finish(completed, by=interviewer, reason="Tired")
    approve(completed, coordinator)
    assert completed.status == Status.APPROVED


def test_reopening_ends_the_signature_and_keeps_it_beside_the_next(approved, coordinator):
    actions.reopen(approved, by=coordinator, reason="Wrong answer")
    study.answer(approved, coordinator, reason="Misheard", q1=3)
    approve(approved, coordinator)
    new, old = approved.signatures.all()
    assert old.ended_at and not new.ended_at
    assert new.content_hash != old.content_hash
    assert AuditEvent.objects.get(action="form.reopened").reason == "Wrong answer"


def test_voiding_ends_the_signature_and_keeps_the_answers(approved, coordinator):
    actions.void(approved, by=coordinator, reason="Wrong resident")
    assert approved.status == Status.VOIDED
    assert approved.signatures.get().ended_at
    assert study.answers_of(approved)["q1"] == 7


def decide(name, session, by, reason="A reason"):
    return (
        approve(session, by) if name == "approve" else getattr(actions, name)(session, by=by, reason=reason)
    )


ALLOWED = {
    "approve": [Status.COMPLETED],
    "return_form": [Status.COMPLETED],
    "reopen": [Status.APPROVED],
    "void": [Status.IN_PROGRESS, Status.RETURNED, Status.COMPLETED, Status.APPROVED],
}


@pytest.mark.parametrize(
    ("name", "status"),
    [(name, status) for name in ALLOWED for status in Status if status not in ALLOWED[name]],
)
def test_a_decision_that_the_status_rules_out_changes_nothing(completed, coordinator, name, status):
    completed.revise(status=status)
    before = study.actions_on(completed)
    with pytest.raises(Refusal, match=status.label.lower()):
        decide(name, completed, coordinator)
    completed.refresh_from_db()
    assert (completed.status, study.actions_on(completed)) == (status, before)


@pytest.mark.parametrize("name", ALLOWED)
def test_only_a_coordinator_of_the_site_decides(completed, interviewer, statistician, outsider, name):
    completed.revise(status=ALLOWED[name][0])
    for user in (interviewer, statistician, outsider):
        with pytest.raises(PermissionDenied):
            decide(name, completed, user)


@pytest.mark.parametrize("name", ["return_form", "reopen", "void"])
def test_a_blank_reason_is_refused(completed, coordinator, name):
    completed.revise(status=ALLOWED[name][0])
    with pytest.raises(Refusal, match=r"reason|Say what"):
        decide(name, completed, coordinator, reason=" \n")
