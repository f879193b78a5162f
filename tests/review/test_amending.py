from datetime import date

import pytest
from django.urls import reverse

from qolsite.audit.models import AuditEvent
from qolsite.base.refusal import Refusal
from qolsite.interviews.models import Flag
from qolsite.participants.models import Visit
from qolsite.review import actions
from qolsite.server.upkeep.verifying import Verification
from tests import study


def test_a_wrong_visit_is_mended_with_a_reason_until_the_form_is_signed(
    participant, interviewer, coordinator, as_user
):
    baseline, later = Visit.objects.create(name="Baseline"), Visit.objects.create(name="Later", day=120)
    form = study.completed(participant, interviewer, visit=later, on=date(2026, 1, 6))
    assert Flag.OUTSIDE_WINDOW in form.raised_flags
    client, url = as_user(coordinator), reverse("amend", args=[form.pk])
    data = {"date": "2026-01-06", "visit": baseline.pk, "reason": "Wrong visit", "revision": form.revision}
    assert "in the future" in client.post(url, data | {"date": "2999-01-01"}).text
    client.post(url, data)
    form.refresh_from_db()
    assert (form.visit, Flag.OUTSIDE_WINDOW in form.raised_flags) == (baseline, False)
    assert AuditEvent.objects.first().changes == [{"field": "visit", "old": "Later", "new": "Baseline"}]
    assert "has changed since" in client.post(url, data).text
    actions.approve(form, by=coordinator, revision=form.revision)
    assert "approved and locked" in client.post(url, data | {"revision": form.revision}).text


def test_a_wrong_mode_is_mended_and_the_flags_follow(participant, interviewer, coordinator, as_user):
    form = study.completed(participant, interviewer, "eq5d3l", {"mo": 1}, mode="self")
    assert Flag.TOO_FAST in form.raised_flags
    data = {"date": form.date, "mode": "paper", "reason": "It was on paper", "revision": form.revision}
    as_user(coordinator).post(reverse("amend", args=[form.pk]), data)
    form.refresh_from_db()
    assert (form.mode, Flag.TOO_FAST in form.raised_flags) == ("paper", False)
    event = AuditEvent.objects.first()
    assert (event.action, event.changes) == (
        "form.amended",
        [{"field": "mode", "old": "self", "new": "paper"}],
    )
    assert list(Verification()) == []


@pytest.mark.parametrize(("was", "mode"), [("import", "paper"), ("paper", "import"), ("paper", "dream")])
def test_no_form_becomes_an_import_or_stops_being_one(was, mode, participant, interviewer, coordinator):
    form = study.completed(participant, interviewer, mode=was)
    with pytest.raises(Refusal, match="cannot have that mode"):
        actions.amend(
            form, by=coordinator, date=form.date, visit=None, mode=mode, reason="Why", revision=form.revision
        )
