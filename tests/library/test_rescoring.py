import pytest
from django.urls import reverse

from instruments import parse
from qolsite.audit.models import AuditEvent
from qolsite.interviews.models import Flag, Status
from qolsite.library.rescoring import corrects
from qolsite.review import actions as review
from tests import study
from tests.library.uploading import NAPS, hidden, publish, words

pytestmark = pytest.mark.slow

CORRECTED = NAPS.replace("2: 40", "2: 60").replace("id: dozing", "id: drowsy")
URL = "/manage/instruments/naps/rescore/"


@pytest.fixture
def form(naps, admin, participant, interviewer):
    form = study.completed(participant, interviewer, "naps", {"n1": 1, "n2": 2})
    assert "corrects the key of 1 form" in words(publish(admin, CORRECTED))
    return form


def rescore(client, preview=None, reason="The manual says 60"):
    seen = hidden(preview or client.get(URL), "seen")
    return client.post(URL, {"seen": seen, "reason": reason}, follow=True)


def test_a_rescore_replaces_the_scores_and_records_old_and_new(form, admin):
    assert study.scores_of(form) == {"alert": 70, "dozing": 40}
    assert "1 form is re-scored" in rescore(admin).text
    assert study.scores_of(form) == {"alert": 80, "drowsy": 60}
    event = AuditEvent.objects.get(action="form.rescored", session_id=form.pk)
    assert (event.actor, event.reason) == ("admin", "The manual says 60")
    assert [(c["field"], c["old"], c["new"]) for c in event.changes[1:]] == [
        ("alert", 70, 80),
        ("dozing", 40, None),
        ("drowsy", None, 60),
    ]
    assert "No form needs the current key" in admin.get(URL).text


def test_a_later_correction_scores_by_the_new_key(form, admin, coordinator):
    rescore(admin)
    study.answer(form, coordinator, "Misheard", n1=3)
    assert study.scores_of(form) == {"alert": 30, "drowsy": 60}
    assert (form.version.number, form.key.number) == (1, 2)


def test_an_approved_form_is_rescored_and_stays_approved(form, admin, coordinator, as_user):
    review.approve(form, by=coordinator, revision=form.revision)
    rescore(admin)
    form.refresh_from_db()
    assert (form.status, study.scores_of(form)["alert"]) == (Status.APPROVED, 80)
    assert "80.0" in as_user(coordinator).get(form.get_absolute_url()).text


def test_a_rescore_refreshes_the_flags(naps, admin, participant, coordinator):
    form = study.completed(participant, coordinator, "naps", {"n1": 1})
    assert Flag.THIN_SCALE not in form.raised_flags
    wider = NAPS.replace("2: No}}", "2: No}, points: {1: 100, 2: 0}}").replace("[n1, n2]", "[n1, n1b, n2]")
    publish(admin, wider)
    rescore(admin)
    form.refresh_from_db()
    assert Flag.THIN_SCALE in form.raised_flags


def test_single_forms_are_listed_only_at_sites_that_the_viewer_may_read(
    form, admin, site, other_site, as_user
):
    elsewhere = as_user(study.make_user("far", "administrator coordinator", other_site))
    for client in (admin, elsewhere):
        page = client.get(URL)
        assert "Alertness 1 +10.0 +10.0 0 0" in words(page)
        assert "001017" not in page.text and str(form.pk) not in page.text
    here = as_user(study.make_user("near", "administrator coordinator", site)).get(URL)
    assert "001017" in here.text and "Alertness 70.0 80.0" in words(here)


def test_a_rescore_is_refused_if_the_version_changed_after_the_preview(form, admin):
    preview = admin.get(URL)
    publish(admin, NAPS.replace("2: 40", "2: 90"))
    page = rescore(admin, preview).text
    assert "changed after the preview" in page and "The manual says 60" in page
    assert study.scores_of(form)["alert"] == 70


def test_a_rescore_needs_a_reason_and_happens_once(form, admin):
    preview = admin.get(reverse("rescore", args=["naps"]))
    assert "required" in words(rescore(admin, preview, reason=" "))
    rescore(admin, preview)
    assert "changed after the preview" in rescore(admin, preview).text
    assert study.actions_on(form).count("form.rescored") == 1


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("if: [2, 3]", "if: [3]"),
        ("1: Never, 2: Sometimes", "1: Sometimes, 2: Never"),
        ("2: No", "2: No, 3: Hm"),
    ],
)
def test_a_key_is_not_applied_across_other_skips_labels_or_codes(old, new):
    assert corrects(parse(CORRECTED), parse(NAPS))
    assert not corrects(parse(CORRECTED.replace(old, new)), parse(NAPS))
