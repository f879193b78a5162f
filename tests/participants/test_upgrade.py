"""Records that the first release could store, taken through the migrations."""

from contextlib import contextmanager
from datetime import UTC, date, datetime

import pytest
from django.core.management import call_command
from django.db import IntegrityError, connection
from django.db.migrations.executor import MigrationExecutor
from django.urls import reverse

from qolsite.audit import trail
from qolsite.audit.models import AuditEvent
from qolsite.base.refusal import Refusal
from qolsite.interviews.models import Flag, InterviewSession
from qolsite.participants import actions, visit_actions
from qolsite.participants.models import Participant, Visit
from tests import study
from tests.interviews.test_flags import VARIED
from tests.participants.editing import edit_page

pytestmark = pytest.mark.slow

RELEASED = [("participants", "0002_dashboard_indexes"), ("interviews", "0003_dashboard_indexes")]


@contextmanager
def as_released():
    """Gives the models of that release. The study is upgraded afterwards."""
    MigrationExecutor(connection).migrate(RELEASED[:1])
    try:
        yield MigrationExecutor(connection).loader.project_state(RELEASED).apps
    finally:
        call_command("migrate", verbosity=0)


def test_stored_twins_open_can_be_edited_and_are_pointed_out(
    shared_db, site, other_site, coordinator, administrator, as_user
):
    with as_released() as apps:
        for number, home in [("7003", other_site), ("70\u200b03", site), ("\uff17003", site), ("8", site)]:
            apps.get_model("participants", "Participant").objects.create(
                number=number, site_id=home.pk, enrolled_on=date(2026, 1, 5)
            )
        for name in ("Week 1", "Week\u00a01"):
            apps.get_model("participants", "Visit").objects.create(name=name, instruments=["nhvqol"])
    elsewhere, hidden, wide, alone = Participant.objects.order_by("pk")
    client = as_user(coordinator)
    assert list(client.get(reverse("participants")).context["twins"]) == [hidden, wide]
    pages = [client.get(resident.get_absolute_url()).text for resident in (hidden, alone)]
    assert ["reads the same" in page for page in pages] == [True, False]
    assert [actions.with_number(number) for number in ("70\u200b03", " 7003")] == [hidden, elsewhere]
    edit_page(client, hidden, room="4")
    assert (hidden.number, hidden.room) == ("70\u200b03", "4")
    actions.edit(elsewhere, by=study.OWNER, number="7004")
    with pytest.raises(Refusal, match="enrolled already"):
        study.enrol(site, "7003")
    edit_page(client, hidden, number="7005")
    assert "reads the same" not in client.get(reverse("participants")).text

    assert "2 visits have names that read as" in as_user(administrator).get(reverse("visits")).text
    twin = Visit.objects.last()
    twin.day = 7
    assert visit_actions.save_visit(twin, by=administrator).name == "Week\u00a01"


def test_a_form_gets_the_home_where_it_was_given(shared_db, session, participant, site, other_site, outsider):
    later = study.start(actions.edit(participant, by=study.OWNER, site=other_site), outsider)
    with as_released():
        pass
    assert dict(InterviewSession.objects.values_list("pk", "site")) == {
        session.pk: site.pk,
        later.pk: other_site.pk,
    }


def test_stored_forms_get_the_new_flags_and_residents_stay_undated(
    shared_db, site, participant, interviewer, coordinator
):
    early, sound, late, cleared = (
        study.completed(participant, interviewer, "elvqol", VARIED, on=date(2026, 1, day), mode="paper")
        for day in (4, 20, 21, 10)
    )
    cut_short = study.completed(participant, interviewer, answers={"q1": 7}, on=date(2026, 1, 10))
    study.answer(cleared, coordinator, "Misheard", q5=None)
    study.answer(cut_short, coordinator, "Misheard", q1=6)
    imported = study.enrol(site, "imported", status="died")
    in_life, since = (
        study.completed(imported, interviewer, "elvqol", VARIED, on=day, mode="paper")
        for day in (date(2026, 1, 10), None)
    )
    # In Chicago, each is the evening before.
    statuses = {8: ("active", "discharged"), 9: ("discharged", "active")}
    for day, change in (statuses | {21: ("active", "withdrawn"), 30: ("withdrawn", "died")}).items():
        AuditEvent.objects.create(
            at=datetime(2026, 1, day, 2, tzinfo=UTC),
            actor="interviewer",
            action="participant.changed",
            changes=[trail.change("status", *change)],
            **participant.audit_keys(),
        )
    Participant.objects.update(status="died")
    InterviewSession.objects.update(flags=Flag.LONG_RUN, flag_count=1)
    with as_released():
        pass
    assert list(Participant.objects.values_list("left_on", flat=True)) == [None, None]
    forms = InterviewSession.objects.in_bulk()
    assert [forms[form.pk].raised_flags[1:] for form in (early, sound, late, cleared, cut_short)] == [
        [Flag.BEFORE_CONSENT],
        [],
        [Flag.AFTER_LEAVING],
        [Flag.NEW_GAPS],
        [],
    ]
    assert [forms[form.pk].raised_flags[1:] for form in (in_life, since)] == [[], [Flag.AFTER_LEAVING]]
    assert all(form.flag_count == len(form.raised_flags) for form in forms.values())


def test_the_database_guards_a_stored_twins_number_once_the_first_is_renamed(site):
    first, second = study.enrol(site, "7003"), study.enrol(site, "other")
    Participant.objects.filter(pk=second.pk).update(number="70\u200b03", twin_key="7003", twin_rank=1)
    second.refresh_from_db()
    actions.edit(first, by=study.OWNER, number="7004")
    second.save()
    with pytest.raises(IntegrityError):
        Participant.objects.create(number="7003", site=site, enrolled_on=site.today())
