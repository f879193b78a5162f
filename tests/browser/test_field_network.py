"""Failures of the network and the login that users of other tools have reported."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from qolsite.audit.models import AuditEvent
from qolsite.interviews import lifecycle
from qolsite.review.actions import approve
from tests import study
from tests.browser.field import finish, is_chosen, kept_on, save_state_is, says
from tests.browser.flaky_proxy import Fate
from tests.study import actions_on, answers_of


def test_when_the_login_expires_the_answers_wait_until_the_user_signs_in_again(roaming, session, interviewer):
    roaming.open(session)
    Session.objects.all().delete()
    roaming.choose("q1", 3)
    says(roaming, "You are signed out")
    save_state_is(roaming, "1 answer kept on this tablet")
    roaming.follow("Sign in again")
    roaming.sign_in(interviewer)
    roaming.until(lambda: answers_of(session) == {"q1": 3})
    save_state_is(roaming, "Saved")


@pytest.mark.parametrize("lost", ["site", "role"])
def test_a_user_who_lost_the_right_is_told_whom_to_ask(roaming, session, interviewer, site, lost):
    def grant(has_right):
        interviewer.sites.set([site] if has_right or lost == "role" else [])
        interviewer.roles = ["interviewer" if has_right or lost == "site" else "statistician"]
        interviewer.save()

    roaming.open(session)
    grant(False)
    roaming.choose("q1", 3)
    says(roaming, "Ask the study’s administrator")
    roaming.page.reload()
    says(roaming, "Ask the study’s administrator")
    says(roaming, "1 answer kept on this tablet")
    assert "login" not in roaming.page.url
    roaming.until(lambda: not any(kit["participants"] for kit in kept_on(roaming)["kits"]))
    assert answers_of(session) == {}
    grant(True)
    says(roaming, "Everything on this tablet has been sent")
    assert answers_of(session) == {"q1": 3}


def test_nothing_claims_to_be_unsent_after_a_form_was_sent_in_full(roaming, session):
    roaming.open(session)
    roaming.choose("q1", 3)
    finish(roaming)
    roaming.page.wait_for_url("**/participants/**")
    roaming.page.wait_for_selector("html[data-offline=ready]")
    expect(roaming.page.locator("#unsent")).to_be_empty()
    kept = kept_on(roaming)
    assert kept["changes"] == kept["forms"] == []
    roaming.press("Sign out")
    roaming.page.wait_for_url("**/login/**")


@pytest.mark.parametrize("fate", [Fate.DROP_REPLY, Fate.ERROR_500, Fate.PORTAL])
def test_only_our_own_acknowledgement_clears_the_queue(roaming, wifi, session, fate):
    roaming.open(session)
    wifi.treat_syncs(fate)
    roaming.choose("q1", 3)
    roaming.until(lambda: wifi.sync_fates[fate] >= 2)
    save_state_is(roaming, "1 answer kept on this tablet")
    wifi.treat_syncs(Fate.PASS)
    save_state_is(roaming, "Saved")
    assert answers_of(session) == {"q1": 3}
    assert actions_on(session) == ["form.started", "answers.saved"]


def test_when_two_people_change_one_answer_both_values_are_shown(roaming, session, coordinator):
    roaming.open(session, "q2")
    study.answer(session, coordinator, q2=1)
    roaming.choose("q2", 4)
    says(roaming, "Both are kept")
    is_chosen(roaming, "q2", 1)
    roaming.follow("Choose which stands")
    expect(roaming.page.locator("dd .typed")).to_contain_text(["(1)", "(4)"])


def test_changes_for_a_form_that_was_signed_meanwhile_are_held(
    roaming, wifi, session, interviewer, coordinator
):
    roaming.open(session)
    wifi.down = True
    roaming.choose("q1", 3)
    lifecycle.finish(session, by=interviewer, reason="Left the home")
    approve(session, by=coordinator, revision=session.revision)
    wifi.down = False
    says(roaming, "held for the coordinator")
    assert answers_of(session) == {}
    assert list(session.conflicts.values_list("item", "offered", "cause")) == [("q1", 3, "late")]


def test_a_clock_that_jumps_back_changes_neither_order_nor_audit_times(roaming, wifi, session):
    roaming.open(session)
    wifi.down = True
    for code, year in [(3, 2040), (4, 2020), (5, 2001)]:
        roaming.page.clock.set_fixed_time(f"{year}-01-01T12:00:00")
        roaming.choose("q1", code)
    wifi.down = False
    save_state_is(roaming, "Saved")
    saves = AuditEvent.objects.filter(action="answers.saved").order_by("id")
    assert [change["new"] for event in saves for change in event.changes] == [3, 4, 5]
    assert all(session.started_at <= event.at and event.at.year != 2040 for event in saves)


def test_a_finish_that_the_server_refuses_can_be_made_again(roaming, participant, interviewer, coordinator):
    session = study.start(participant, interviewer, "eq5d3l")
    sheet = dict.fromkeys(session.instrument.items, 1)
    study.answer(session, interviewer, **sheet)
    roaming.open(session, "_summary")
    study.answer(session, coordinator, **{next(iter(sheet)): None})
    roaming.press("Finish")
    says(roaming, "could not be finished")
    says(roaming, "Still open: 1")
    finish(roaming)
    roaming.page.wait_for_url("**/participants/**")
    assert actions_on(session)[-1] == "form.completed"
    assert kept_on(roaming)["changes"] == []
