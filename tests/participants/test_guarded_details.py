import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from qolsite.audit.models import AuditEvent
from qolsite.base.refusal import Refusal
from qolsite.participants import actions
from qolsite.review.actions import approve
from tests import study
from tests.participants.editing import edit_page

pytestmark = pytest.mark.slow


@pytest.fixture(params=["number", "group", "site"])
def change(request, other_site, interviewer, coordinator):
    for user in (interviewer, coordinator):
        user.sites.add(other_site)
    return {request.param: other_site if request.param == "site" else "B2"}


def typed(change):
    return {field: getattr(value, "pk", value) for field, value in change.items()}


def is_made(change, participant):
    participant.refresh_from_db()
    return all(getattr(participant, field) == value for field, value in change.items())


def test_until_there_is_a_form_an_interviewer_changes_anything(change, participant, interviewer, as_user):
    assert "reason" not in as_user(interviewer).get(reverse("participant_edit", args=[participant.pk])).text
    edit_page(as_user(interviewer), participant, **typed(change))
    assert is_made(change, participant)


def test_once_there_is_a_form_an_interviewer_cannot(change, session, participant, interviewer, as_user):
    page = edit_page(as_user(interviewer), participant, reason="A slip", **typed(change))
    assert not is_made(change, participant)
    assert "only a coordinator can change" in page.text
    with pytest.raises(PermissionDenied):
        actions.edit(participant, by=interviewer, reason="A slip", **change)
    edit_page(as_user(interviewer), participant, room="4")
    assert participant.room == "4"


def test_nor_if_the_only_form_is_signed(change, participant, interviewer, coordinator, as_user):
    form = study.completed(participant, interviewer)
    approve(form, by=coordinator, revision=form.revision)
    edit_page(as_user(interviewer), participant, reason="A slip", **typed(change))
    assert not is_made(change, participant)
    assert "Give a reason" in edit_page(as_user(coordinator), participant, **typed(change)).text


def test_a_coordinator_needs_a_reason_which_the_trail_keeps(
    change, session, participant, coordinator, as_user
):
    with pytest.raises(Refusal, match="Give a reason"):
        actions.edit(participant, by=coordinator, reason=" ", **change)
    assert "Give a reason" in edit_page(as_user(coordinator), participant, **typed(change)).text
    assert not is_made(change, participant)
    edit_page(as_user(coordinator), participant, reason="A slip", **typed(change))
    assert is_made(change, participant)
    assert AuditEvent.objects.get(action="participant.changed").reason == "A slip"


def test_a_script_that_gives_no_reason_still_works(change, session, participant):
    actions.edit(participant, by=study.OWNER, **change)
    assert is_made(change, participant)
