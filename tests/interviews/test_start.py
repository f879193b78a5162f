from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta
from threading import Barrier
from uuid import uuid4

import pytest
from django.db import connection
from django.urls import reverse

from qolsite.interviews.models import InterviewSession
from qolsite.participants.actions import edit
from qolsite.participants.models import Visit
from tests import study


@pytest.fixture
def begin(participant, interviewer, as_user):
    client, url = as_user(interviewer), reverse("start", args=[participant.pk])
    return lambda page, **chosen: client.post(url, {"session_id": page, "instrument": "nhvqol", **chosen})


def opened(response):
    return InterviewSession.objects.get(pk=response.url.split("/")[2])


def test_the_start_page_posted_again_starts_the_questionnaire_that_is_chosen_now(begin):
    page = uuid4()
    begin(page)
    second, double_tap = (opened(begin(page, instrument="eq5d3l")) for _ in range(2))
    assert (second.instrument_id, double_tap, InterviewSession.objects.count()) == ("eq5d3l", second, 2)


def test_the_start_page_posted_again_starts_the_visit_that_is_chosen_now(begin):
    page, visits = uuid4(), [Visit.objects.create(name=name) for name in ("Baseline", "Later")]
    assert [opened(begin(page, visit=visit.pk)).visit for visit in visits * 2] == visits * 2
    assert InterviewSession.objects.count() == 2


def test_a_second_tab_is_offered_the_form_that_is_open_outside_the_schedule(begin):
    first = begin(uuid4())
    second = begin(uuid4())
    assert (InterviewSession.objects.count(), second.status_code) == (1, 200)
    assert f'<a href="{first.url}">Resume it</a>' in second.text
    assert opened(begin(uuid4(), repeat_reason="A retest")).repeat_reason == "A retest"


def test_a_finished_form_outside_the_schedule_is_no_bar_to_another(begin, participant, interviewer):
    study.completed(participant, interviewer)
    assert opened(begin(uuid4())).status == "in_progress"


def test_two_tabs_that_start_at_one_moment_make_one_form(shared_db, participant, interviewer, as_user):
    clients, together = [as_user(interviewer) for _ in range(3)], Barrier(3)

    def press(client):
        with closing(connection):
            together.wait()
            data = {"session_id": uuid4(), "instrument": "nhvqol"}
            return client.post(reverse("start", args=[participant.pk]), data).status_code

    with ThreadPoolExecutor(3) as pool:
        assert sorted(pool.map(press, clients)) == [200, 200, 302]
    assert InterviewSession.objects.count() == 1


def test_online_and_offline_suggest_the_overdue_visit(site, interviewer, as_user):
    baseline = Visit.objects.create(name="Baseline", instruments=["nhvqol"])
    Visit.objects.create(name="Four months", day=120, instruments=["nhvqol"])
    resident, client = study.enrol(site, "1", enrolled_on=site.today() - timedelta(100)), as_user(interviewer)
    online = client.get(reverse("start", args=[resident.pk])).context["form"].initial["visit"]
    offline = client.get("/sync/kit/").json()["participants"][0]["visit"]
    assert (online, offline) == (baseline.pk, baseline.pk)


def test_a_form_left_open_at_a_former_home_is_neither_offered_nor_a_bar(
    session, other_site, outsider, as_user
):
    edit(session.participant, by=study.OWNER, site=other_site, reason="Moved")
    client, url = as_user(outsider), reverse("start", args=[session.participant_id])
    assert str(session.pk) not in client.get(url).text
    assert opened(client.post(url, {"instrument": "nhvqol"})).site == other_site
