from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from qolsite.accounts.models import Site
from qolsite.audit.models import AuditEvent
from qolsite.backups.verify import Verification
from qolsite.base.refusal import Refusal
from qolsite.interviews.models import Flag, InterviewSession
from qolsite.participants.actions import edit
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


@pytest.fixture
def misplaced(participant, interviewer, other_site):
    """A form of a resident who was enrolled at the wrong home, and has been moved to the right one."""
    form = study.completed(participant, interviewer, on=date(2026, 1, 6))
    edit(participant, by=study.OWNER, site=other_site)
    return form


def move(form, by, home):
    actions.amend(form, by=by, date=form.date, visit=None, site=home, reason="Why", revision=form.revision)


def test_a_wrong_home_is_mended_and_verify_follows(misplaced, site, other_site, outsider, as_user):
    both = study.make_user("both", "coordinator", site, other_site, Site.objects.create(name="Third"))
    client, url = as_user(both), reverse("amend", args=[misplaced.pk])
    assert list(client.get(url).context["form"].fields["site"].queryset) == [site, other_site]
    data = {"date": "2026-01-06", "site": other_site.pk, "reason": "Wrong", "revision": misplaced.revision}
    client.post(url, data)
    misplaced.refresh_from_db()
    assert misplaced.site == other_site
    assert f"from {site} to {other_site}" in client.get(reverse("audit")).text
    actions.approve(misplaced, by=outsider, revision=misplaced.revision)
    assert list(Verification()) == []
    InterviewSession.objects.update(site=site)
    assert "the site is not the one in the audit trail" in "".join(Verification())


def test_mending_a_home_does_not_hide_that_it_was_changed_behind_the_apps_back(misplaced, site, other_site):
    InterviewSession.objects.update(site=other_site)
    move(misplaced, study.OWNER, site)
    assert "the site once held a value" in "".join(Verification())


def test_a_form_goes_only_to_a_home_of_its_resident_and_with_the_right_at_both(
    misplaced, other_site, coordinator, outsider
):
    for user in (coordinator, outsider):
        with pytest.raises(PermissionDenied):
            move(misplaced, user, other_site)
    with pytest.raises(Refusal, match="never been at that home"):
        move(misplaced, study.OWNER, Site.objects.create(name="Third"))


def test_the_home_is_asked_only_where_there_is_a_choice(
    misplaced, site, other_site, interviewer, coordinator, as_user
):
    both = study.make_user("both", "coordinator", site, other_site)
    settled = study.completed(study.enrol(site, "2"), interviewer)
    for user, form in [(coordinator, misplaced), (both, settled)]:
        assert "site" not in as_user(user).get(reverse("amend", args=[form.pk])).context["form"].fields
