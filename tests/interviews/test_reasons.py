"""A reason that no Django form has checked."""

import pytest
from django.urls import reverse

from qolsite.audit.models import AuditEvent
from qolsite.review import actions, queries
from tests import study


@pytest.mark.parametrize(
    ("reason", "message"),
    [("Mis\0heard", "null character"), ("x" * 1_000_000, "at most 1000 characters")],
    ids=["a NUL", "a million characters"],
)
@pytest.mark.parametrize("where", ["completed", "open", "signed", "queried", "finish"])
def test_a_reason_that_cannot_be_kept_is_refused(
    participant, interviewer, coordinator, as_user, where, reason, message
):
    make = study.start if where in ("open", "finish") else study.completed
    session = make(participant, interviewer, answers={"q1": 3})
    url, data = reverse("correct", args=[session.pk, "q1"]), {"q1": 5}
    if where == "signed":
        actions.approve(session, by=coordinator, revision=session.revision)
    if where == "queried":
        queries.ask(session, "q1", by=coordinator, text="Why?")
        url = reverse("correct_queried", args=[session.pk, "q1"])
    if where == "finish":
        url, data = reverse("interview", args=[session.pk]), {"_page": "_summary", "_go": "finish"}
    client = as_user(coordinator)
    events = AuditEvent.objects.count()
    response = client.post(url, data | {"_reason": reason})
    assert (response.status_code, AuditEvent.objects.count()) == (409, events)
    assert message in response.text
