from datetime import date

from django.urls import reverse

from qolsite.audit.models import AuditEvent
from qolsite.interviews.models import Flag
from qolsite.participants.models import Visit
from qolsite.review import actions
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
