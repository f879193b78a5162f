"""A round of interviews on a bad day. QOLSITE_FAULT_SEED chooses other taps and other moments to fail.

The seed does not fix which change travels in which request: that depends on the machine's pace.
"""

import os
from collections import Counter
from itertools import cycle
from random import Random
from urllib.parse import parse_qs, urlsplit

import pytest
from django.contrib.sessions.models import Session as Login

import instruments
from qolsite.audit.models import AuditEvent
from qolsite.interviews import storage
from qolsite.interviews.models import Conflict, InterviewSession
from tests import study
from tests.browser.flaky_proxy import Fate, FlakyProxy
from tests.browser.tapping import Tapping

SEED = int(os.environ.get("QOLSITE_FAULT_SEED", "1"))
INTERVIEWS, TAPS = 20, 6
SYNC_FAULTS = [Fate.DROP_REQUEST, Fate.DROP_REPLY, Fate.DROP_REPLY, Fate.ERROR_500, Fate.PORTAL]
LEFT_ON_TABLET = """async () => {
  const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const database = await result(indexedDB.open("qolsite"));
  const all = (name) => result(database.transaction(name).objectStore(name).getAll());
  return [...(await all("changes")), ...(await all("forms"))];
}"""


class BadDay:
    def __init__(self, bedside, proxy, interviewer, random):
        self.bedside, self.proxy, self.interviewer, self.random = bedside, proxy, interviewer, random
        self.happened = Counter()
        fates = cycle(random.sample(SYNC_FAULTS + [Fate.PASS] * 5, 10))
        self.flaky = proxy.policy = lambda request: next(fates) if request.is_sync else Fate.PASS

    def wait_for_wizard(self):
        self.bedside.page.wait_for_selector("body[data-ready]")

    def start_at_desk(self, participant, name):
        page, self.proxy.down = self.bedside.page, True
        page.goto("/")
        page.get_by_label("Participant number").select_option(participant.number)
        page.get_by_label("Questionnaire").select_option(name)
        self.bedside.press("Start")
        self.wait_for_wizard()
        self.happened["offline start"] += 1
        return parse_qs(urlsplit(page.url).query)["form"][0]

    def reload(self, form):
        self.bedside.page.reload(wait_until="commit")
        self.wait_for_wizard()

    def kill_tab(self, form):
        address = self.bedside.page.url
        self.bedside.page.close()
        self.bedside.page = self.bedside.context.new_page()
        self.bedside.page.goto(address, wait_until="commit")
        self.wait_for_wizard()

    def expire_login(self, form):
        self.proxy.treat_syncs(Fate.PASS)
        assert Login.objects.all().delete()[0] == 1
        form.tap()
        form.tap()
        self.bedside.follow("Sign in again")
        self.bedside.page.wait_for_url("**/accounts/login/**")
        self.proxy.policy = self.flaky
        self.bedside.sign_in(self.interviewer)
        self.wait_for_wizard()

    def kill_server(self, form):
        self.proxy.treat_syncs(Fate.PASS)
        unanswered = self.proxy.sync_fates[Fate.DOWN]
        form.tap()
        self.proxy.server.kill()
        try:
            form.tap()
            self.bedside.until(lambda: self.proxy.sync_fates[Fate.DOWN] > unanswered)
            self.reload(form)
            form.tap()
        finally:
            self.proxy.server.start()
        self.proxy.policy = self.flaky

    def interview(self, participant, name, offline, mishap):
        if offline:
            form_id = self.start_at_desk(participant, name)
        else:
            self.proxy.down = False
            session = study.start(participant, self.interviewer, name)
            self.bedside.open(session)
            form_id = str(session.pk)
        form = Tapping(self.bedside, instruments.load(name), self.random)
        moment, back_in_range = self.random.randrange(TAPS), self.random.randrange(2 * TAPS)
        for count in range(TAPS):
            form.tap()
            if count == moment:
                mishap(form)
                self.happened[mishap.__name__] += 1
            if count == back_in_range:
                self.proxy.down = False
        form.finish()
        return form_id, form

    def interview_all(self, residents):
        plans = [(False, self.expire_login), (False, self.kill_server)]
        plans += [(n % 3 == 0, [self.reload, self.kill_tab][n % 2]) for n in range(len(residents) - 2)]
        self.random.shuffle(plans)
        given = zip(residents, cycle(instruments.builtin_ids()), plans, strict=False)
        return dict(self.interview(resident, name, *plan) for resident, name, plan in given)


@pytest.fixture
def proxy(server):
    with FlakyProxy(server) as running:
        yield running


def audited(session):
    events = AuditEvent.objects.filter(session_id=session.pk, action="answers.saved").order_by("id")
    return [entry for event in events for entry in event.changes]


def test_twenty_interviews_through_every_fault_end_as_they_were_tapped(tablet, proxy, site, interviewer):
    residents = [study.enrol(site, f"{number:06}") for number in range(1, INTERVIEWS + 1)]
    bedside = tablet(interviewer, proxy.url)
    bedside.page.wait_for_selector("html[data-offline=ready]")
    day = BadDay(bedside, proxy, interviewer, Random(SEED))

    tapped = day.interview_all(residents)
    proxy.down = False
    proxy.treat_syncs(Fate.PASS)
    bedside.page.goto("/")
    bedside.until(lambda: not bedside.page.evaluate(LEFT_ON_TABLET))

    assert set(day.happened) == {"offline start", "reload", "kill_tab", "expire_login", "kill_server"}
    assert set(proxy.sync_fates) == set(Fate)
    kinds = {kind for form in tapped.values() for kind in form.kinds}
    assert kinds >= {"chosen", "changed", "cleared", "refused", "note", "number"}
    assert not Conflict.objects.exists()
    assert InterviewSession.objects.count() == len(tapped) == INTERVIEWS
    for resident, (form_id, form) in zip(residents, tapped.items(), strict=True):
        session = InterviewSession.objects.get(pk=form_id, participant=resident, status="completed")
        assert audited(session) == form.entries
        content = storage.load(session)
        assert (content.sheet.answers, content.notes) == (form.sheet.answers, form.notes)
        others = [action for action in study.actions_on(session) if action != "answers.saved"]
        assert others == ["form.started", "form.completed"]


def test_signing_in_again_from_a_form_that_was_started_offline_finds_a_page(
    tablet, proxy, participant, interviewer
):
    bedside = tablet(interviewer, proxy.url)
    bedside.page.wait_for_selector("html[data-offline=ready]")
    BadDay(bedside, proxy, interviewer, Random(SEED)).start_at_desk(participant, "nhvqol")
    Login.objects.all().delete()
    proxy.treat_syncs(Fate.PASS)
    proxy.down = False
    bedside.tap(bedside.page.locator("[value=refused]").first)
    bedside.follow("Sign in again")
    bedside.page.wait_for_url("**/accounts/login/**")
    statuses = []
    bedside.page.on(
        "response", lambda reply: reply.request.is_navigation_request() and statuses.append(reply.status)
    )
    bedside.sign_in(interviewer)
    assert statuses[-1] == 200
    bedside.until(participant.sessions.exists)
    assert list(study.answers_of(participant.sessions.get()).values()) == [instruments.Missing.REFUSED]
