"""A round of the home with no network."""

import json
from contextlib import closing

import pytest
from playwright.sync_api import expect

from qolsite.interviews import catalogue, lifecycle
from qolsite.interviews.models import InterviewSession, Questionnaire, Status
from qolsite.participants.models import Visit
from tests import study
from tests.browser.field import (
    finish,
    is_chosen,
    kept_on,
    save_state_is,
    says,
    sign_out,
    start_at_desk,
    stock_up,
)
from tests.browser.flaky_proxy import Fate
from tests.browser.tablet import Tablet
from tests.servers import Server
from tests.study import answers_of


@pytest.fixture
def second_server(shared_db):
    running = Server(QOLSITE_TEST_RELEASE="next", QOLSITE_ALLOWED_HOSTS="study.test").start()
    yield running
    running.kill()


def go_offline(bedside, wifi):
    bedside.page.goto("/")
    stock_up(bedside)
    wifi.down = True
    bedside.page.goto("/")


def test_an_open_form_survives_a_reload_and_reopening_the_app(roaming, wifi, session):
    roaming.open(session)
    stock_up(roaming)
    roaming.choose("q1", 3)
    save_state_is(roaming, "Saved")
    wifi.down = True
    roaming.press("Next")
    roaming.choose("q2", 4)
    roaming.page.wait_for_url("**at=q2")
    roaming.page.reload()
    is_chosen(roaming, "q2", 4)
    save_state_is(roaming, "1 answer kept on this tablet")
    roaming.page.close()
    roaming.page = roaming.context.new_page()
    roaming.page.goto("/")
    says(roaming, "In progress, 1 answer to send")
    assert roaming.accessibility_faults() == []
    roaming.follow("Resume")
    roaming.page.wait_for_selector("body[data-ready]")
    roaming.press("Back")
    roaming.press("Back")
    is_chosen(roaming, "q1", 3)
    wifi.down = False
    save_state_is(roaming, "Saved")
    assert answers_of(session) == {"q1": 3, "q2": 4}


def test_every_instrument_is_started_and_finished_offline_and_syncs_by_itself(roaming, wifi, site):
    Questionnaire.objects.update(in_use=True)
    residents = {q.pk: study.enrol(site, f"R{n}").number for n, q in enumerate(catalogue.in_use())}
    go_offline(roaming, wifi)
    tapped = {}
    for instrument, number in residents.items():
        start_at_desk(roaming, number, instrument)
        expect(roaming.page.locator("#participant")).to_have_text(number)
        option = roaming.page.locator("#screen [type=radio]").first
        roaming.tap(option)
        tapped[instrument, number] = {option.evaluate("input => input.closest('[data-item]').dataset.item")}
        finish(roaming)
        roaming.page.wait_for_url("**/offline/")
    assert not InterviewSession.objects.exists()
    wifi.down = False
    says(roaming, "Everything on this tablet has been sent")
    forms = InterviewSession.objects.filter(status=Status.COMPLETED)
    assert {(form.instrument_id, form.participant.number): set(answers_of(form)) for form in forms} == tapped
    assert kept_on(roaming)["forms"] == []


def test_a_form_started_offline_has_the_nearest_visit_and_is_scored_after_the_sync(roaming, wifi, site):
    Visit.objects.all().delete()
    Visit.objects.create(name="Far off", day=30_000)
    near = Visit.objects.create(name="Baseline", day=0)
    go_offline(roaming, wifi)
    start_at_desk(roaming, "001017")
    roaming.choose("q1", 3)
    finish(roaming)
    roaming.page.get_by_label("Participant number").select_option(label="001017")
    roaming.page.get_by_label("Questionnaire").select_option("nhvqol")
    says(roaming, "Reason for a second")
    wifi.down = False
    says(roaming, "Everything on this tablet has been sent")
    session = InterviewSession.objects.get()
    assert (session.visit, study.scores_of(session)["general_vision"]) == (near, 30)


def test_the_tablet_keeps_numbers_and_the_answers_of_open_forms_only(roaming, session, interviewer):
    finished = study.start(session.participant, interviewer, answers={"q1": 7})
    study.answer(session, interviewer, q1=3)
    for form in (finished, session):
        roaming.open(form)
    lifecycle.finish(finished, by=interviewer, reason="Finished on another tablet")
    roaming.page.goto(session.participant.get_absolute_url())
    stock_up(roaming)
    kept = kept_on(roaming)
    assert [(form["number"], form["answers"]) for form in kept["forms"]] == [("001017", {"q1": 3})]
    for private in ("Testname", "Room-12B", "Test interviewer", str(finished.pk)):
        assert private not in json.dumps(kept)
    assert "/offline/" in kept["cached"]
    assert "001017" not in json.dumps([kept["cached"], kept["local"], kept["session"]])
    roaming.press("Sign out")
    roaming.page.wait_for_url("**/login/**")
    assert "001017" not in json.dumps(kept_on(roaming))


def test_signing_out_offline_locks_the_tablet_and_keeps_the_answers(roaming, wifi, interviewer):
    go_offline(roaming, wifi)
    start_at_desk(roaming, "001017")
    roaming.choose("q1", 3)
    address = roaming.page.url
    roaming.press("Break off")
    roaming.page.wait_for_url("**/offline/")
    assert "have not been sent" in sign_out(roaming, confirm=True)
    says(roaming, "sign in to go on")
    roaming.page.goto(address)
    says(roaming, "sign in to go on")
    wifi.down = False
    roaming.page.goto("/", wait_until="commit")
    roaming.page.wait_for_url("**/login/**")
    assert not InterviewSession.objects.exists()
    roaming.sign_in(interviewer)
    says(roaming, "Everything on this tablet has been sent")
    assert answers_of(InterviewSession.objects.get()) == {"q1": 3}


def test_the_desk_says_so_if_the_network_ended_before_a_questionnaire_arrived(roaming, wifi, session):
    stock_up(roaming)
    roaming.page.evaluate("""async () => {
        const cache = await caches.open((await caches.keys())[0]);
        for (const key of await cache.keys()) if (/offline\\/./.test(key.url)) await cache.delete(key);
    }""")
    wifi.down = True
    roaming.page.goto("/")
    roaming.page.get_by_label("Participant number").select_option(label="001017")
    roaming.page.get_by_label("Questionnaire").select_option("nhvqol")
    roaming.press("Start")
    says(roaming, "not on this tablet yet")


def test_a_tablet_gets_a_new_release_and_its_queue_and_forms_still_work(roaming, wifi, second_server):
    go_offline(roaming, wifi)
    start_at_desk(roaming, "001017")
    roaming.choose("q1", 3)
    address = roaming.page.url.partition("&")[0]
    wifi.treat_syncs(Fate.DROP_REQUEST)
    wifi.server, wifi.down = second_server, False
    roaming.page.goto("/")
    roaming.until(lambda: roaming.page.evaluate("caches.keys()") == ["qolsite-next"])
    wifi.down = True
    roaming.page.goto(f"{address}&at=q1")
    is_chosen(roaming, "q1", 3)
    expect(roaming.page.locator("script[src^='/static/next/'][type=module]")).to_have_count(1)
    wifi.treat_syncs(Fate.PASS)
    wifi.down = False
    save_state_is(roaming, "Saved")
    assert answers_of(InterviewSession.objects.get()) == {"q1": 3}


def test_on_plain_http_an_open_form_queues_and_says_what_https_would_add(
    browser_type, browser_type_launch_args, wifi, second_server, session, interviewer
):
    wifi.server = second_server
    flags = ["--no-proxy-server", "--host-resolver-rules=MAP study.test 127.0.0.1"]
    options = browser_type_launch_args | {"args": browser_type_launch_args["args"] + flags}
    with closing(browser_type.launch(**options)) as browser:
        bedside = Tablet(browser.new_context(base_url=wifi.url.replace("localhost", "study.test")))
        bedside.sign_in(interviewer)
        bedside.open(session)
        assert not bedside.page.evaluate("isSecureContext")
        wifi.down = True
        bedside.choose("q1", 3)
        bedside.press("Next")
        bedside.choose("q2", 4)
        save_state_is(bedside, "2 answers kept on this tablet")
        says(bedside, "Over HTTPS you could also reload")
        finish(bedside)
        says(bedside, "It is sent when there is a network")
        wifi.down = False
        bedside.page.wait_for_url("**/participants/**")
    assert answers_of(session) == {"q1": 3, "q2": 4}
    assert bedside.errors == []
