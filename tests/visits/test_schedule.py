import html
import re
from datetime import UTC, date, datetime

import pytest
from django.urls import reverse
from django.utils import timezone

from qolsite.audit.models import AuditEvent
from qolsite.base.refusal import Refusal
from qolsite.base.tally import Tally
from qolsite.interviews.schedule import Schedule
from qolsite.library.actions import choose_instruments
from qolsite.participants import actions, visit_actions
from qolsite.participants.models import Participant, Visit
from qolsite.review.actions import return_form, void
from tests import study
from tests.page_text import words


def state(participant, visit):
    return dict(Schedule().states_of(participant))[visit.pk]


def starts(page):
    return [html.unescape(url) for url in re.findall(r'href="([^"]+\?instrument=[^"]+visit=\d+)"', page.text)]


def test_a_visit_is_due_from_the_first_to_the_last_day_of_its_window(follow_up, on_day):
    states = [state(on_day(day), follow_up) for day in (89, 90, 105, 106)]
    assert states == ["upcoming", "due", "due", "overdue"]


def test_the_deprecated_tallies_still_count_a_groups_states(follow_up, on_day):
    for day in (89, 90, 105):
        on_day(day)
    counted = Participant.objects.aggregate(
        **Schedule().tallies(), all=Tally("number"), some=Tally("number", among=["D90", "D9"])
    )
    assert counted == {
        f"visit_{follow_up.pk}": {"upcoming": 1, "due": 2},
        "all": {"D89": 1, "D90": 1, "D105": 1},
        "some": {"D90": 1},
    }


def test_each_site_goes_by_its_own_date(baseline, site, other_site, monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: datetime(2026, 3, 16, 2, tzinfo=UTC))
    chicago, paris = (study.enrol(at, at.name, enrolled_on=date(2026, 3, 1)) for at in (site, other_site))
    assert (state(chicago, baseline), state(paris, baseline)) == ("due", "overdue")


def test_a_visit_is_done_when_every_instrument_has_a_finished_form(
    baseline, on_day, interviewer, coordinator
):
    resident = on_day(3)
    first = study.completed(resident, interviewer, visit=baseline)
    study.completed(resident, interviewer, visit=baseline, repeat_reason="Again")
    study.completed(resident, interviewer, "eq5d3l")
    assert state(resident, baseline) == "due"
    second = study.completed(resident, interviewer, "eq5d3l", visit=baseline)
    void(first, by=coordinator, reason="Twice")
    assert state(resident, baseline) == "done"
    return_form(second, by=coordinator, reason="Check")
    assert state(resident, baseline) == "due"


def test_unticking_an_instrument_changes_no_visits_state(baseline, follow_up, on_day, interviewer, as_user):
    resident = on_day(110)
    study.completed(resident, interviewer, visit=baseline)
    study.completed(resident, interviewer, "eq5d3l", visit=follow_up)
    choose_instruments(["nhvqol"], by=study.OWNER)
    assert state(resident, baseline) == "overdue"
    assert state(resident, follow_up) == "done"
    page = as_user(interviewer).get(resident.get_absolute_url())
    assert starts(page) == []
    assert "Not in use: EQ-5D-3L" in words(page.text)


@pytest.mark.parametrize("status", ["withdrawn", "discharged", "died"])
def test_leaving_ends_the_schedule_but_what_was_done_stays_done(
    status, baseline, follow_up, on_day, interviewer
):
    resident = on_day(95)
    study.completed(resident, interviewer, "eq5d3l", visit=follow_up)
    actions.edit(resident, by=interviewer, status=status)
    assert (state(resident, baseline), state(resident, follow_up)) == ("ended", "done")


def test_a_visit_is_missed_with_a_reason_and_that_can_be_undone(
    baseline, on_day, interviewer, statistician, as_user
):
    resident, client = on_day(20), as_user(interviewer)
    miss, restore = (
        reverse(name, args=[resident.pk, baseline.pk]) for name in ("miss_visit", "restore_visit")
    )
    client.post(miss, {"reason": " "})
    assert state(resident, baseline) == "overdue"
    assert client.post(f"{miss}?from=home", {"reason": "In hospital"}).url == "/"
    assert "marked as missed already" in client.post(miss, {"reason": "Twice"}).text
    assert state(resident, baseline) == "missed"
    assert "In hospital" in client.get(resident.get_absolute_url()).text
    assert "In hospital" not in as_user(statistician).get(resident.get_absolute_url()).text
    client.post(restore, {"reason": "She is back"})
    assert state(resident, baseline) == "overdue"
    events = AuditEvent.objects.filter(action__startswith="visit.").order_by("id")
    assert [event.reason for event in events] == ["In hospital", "She is back"]


def test_home_offers_what_is_still_to_give_by_room(
    baseline, follow_up, on_day, other_site, interviewer, as_user
):
    twelve, nine = on_day(3, room="12"), on_day(20, room="9")
    on_day(4, at=other_site)
    study.completed(twelve, interviewer, visit=baseline)
    study.start(nine, interviewer, "eq5d3l", visit=baseline)
    assert starts(as_user(interviewer).get("/")) == [
        f"{reverse('start', args=[nine.pk])}?instrument=nhvqol&visit={baseline.pk}",
        f"{reverse('start', args=[twelve.pk])}?instrument=eq5d3l&visit={baseline.pk}",
    ]


def test_home_is_capped_and_the_full_list_is_paged(follow_up, on_day, interviewer, as_user):
    for day in range(90, 117):
        on_day(day)
    client = as_user(interviewer)
    assert len(starts(home := client.get("/"))) == 6
    assert "See all 27 visits" in home.text
    queries = ["", "page=2", "state=due", "state=done"]
    assert [len(starts(client.get(f"/visits/?{query}"))) for query in queries] == [25, 2, 16, 0]


def test_the_start_form_chooses_the_visit_that_is_due(baseline, follow_up, on_day, interviewer, as_user):
    def chosen(day):
        page = as_user(interviewer).get(reverse("start", args=[on_day(day).pk]))
        return page.context["form"].initial["visit"]

    assert [chosen(80), chosen(90), chosen(200)] == [baseline.pk, follow_up.pk, follow_up.pk]


def test_a_study_without_a_schedule_shows_none(participant, coordinator, as_user):
    client = as_user(coordinator)
    for url in ["/", "/study/", participant.get_absolute_url()]:
        assert not re.search("overdue|Schedule", words(client.get(url).text))
    assert "No visit is due" in client.get("/visits/").text


def test_an_administrator_adds_changes_and_removes_a_visit(administrator, as_user):
    client = as_user(administrator)
    values = {"name": "Week 6", "day": 42, "days_early": 7, "days_late": 7, "instruments": ["nhvqol"]}
    client.post(reverse("visit_new"), values)
    for fault in [{"name": "week 6"}, {"day": -1}, {"day": 10**9}, {"instruments": []}]:
        assert client.post(reverse("visit_new"), values | {"name": "Other"} | fault).context["form"].errors
    visit = Visit.objects.get()
    client.post(reverse("visit_edit", args=[visit.pk]), values | {"day": 43})
    assert "Day 36 to 50" in client.get(reverse("visits")).text
    client.post(reverse("visit_remove", args=[visit.pk]))
    assert not Visit.objects.exists()
    events = AuditEvent.objects.filter(action__startswith="visit.").order_by("id")
    assert [event.action for event in events] == ["visit.added", "visit.changed", "visit.removed"]
    assert events[1].changes == [{"field": "day", "old": 42, "new": 43}]


def test_a_visit_with_a_form_cannot_be_removed(baseline, participant, interviewer, administrator):
    study.start(participant, interviewer, visit=baseline)
    with pytest.raises(Refusal, match="has forms"):
        visit_actions.remove_visit(baseline, by=administrator)
