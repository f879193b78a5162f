"""The tablet in a resident's hands."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from tests import study
from tests.browser.field import finish, save_state_is, says, stock_up
from tests.browser.flaky_proxy import Fate
from tests.study import answers_of


@pytest.fixture
def own_form(participant, interviewer):
    return study.start(participant, interviewer, "eq5d3l")


def hand_over(bedside, form):
    bedside.open(form)
    bedside.press("Hand to the resident")
    bedside.page.wait_for_selector("body.by-resident[data-ready]")


def take_back(bedside, interviewer):
    bedside.page.goto("/accounts/login/")
    bedside.sign_in(interviewer)


def test_every_other_tab_is_covered_with_no_network_until_staff_sign_in(roaming, own_form, interviewer, site):
    another = study.start(study.enrol(site, "2", name="Othername Private"), interviewer)
    stock_up(roaming)
    tabs = []
    for address in ("/participants/", "/offline/", f"/forms/{another.pk}/interview/"):
        roaming.page.goto(address)
        stock_up(roaming)
        roaming.page.route("**/*", lambda route: route.abort())
        tabs.append(roaming.page)
        roaming.page = roaming.context.new_page()
    hand_over(roaming, own_form)
    for tab in tabs:
        expect(tab.get_by_text("The tablet is with a resident")).to_be_visible()
        expect(tab.locator("body")).to_be_hidden()
    tabs[-1].keyboard.press("3")
    take_back(roaming, interviewer)
    expect(tabs[0].get_by_text("Othername Private")).to_be_visible()
    expect(tabs[-1].locator("[data-item=q1]")).to_be_visible()
    expect(tabs[-1].locator("#screen :checked")).to_have_count(0)


@pytest.mark.online_only
def test_a_resident_who_finishes_with_gaps_gives_back_an_open_form(roaming, own_form):
    hand_over(roaming, own_form)
    roaming.press("All questions")
    roaming.press("Finish")
    says(roaming, "give the tablet back")
    own_form.refresh_from_db()
    assert own_form.status == "in_progress"


@pytest.mark.online_only
def test_a_residents_answer_that_is_sent_after_the_tablet_came_back_is_still_theirs(
    roaming, wifi, own_form, interviewer
):
    hand_over(roaming, own_form)
    wifi.treat_syncs(Fate.DROP_REQUEST)
    roaming.choose("mo", 2)
    take_back(roaming, interviewer)
    wifi.treat_syncs(Fate.PASS)
    roaming.until(lambda: answers_of(own_form) == {"mo": 2})
    own_form.refresh_from_db()
    assert own_form.mode == "self"


@pytest.mark.online_only
def test_with_no_network_the_tablet_is_not_handed_over(roaming, wifi, own_form):
    warnings = []
    roaming.open(own_form)
    save_state_is(roaming, "Saved")
    wifi.down = True
    roaming.page.on("dialog", lambda dialog: (warnings.append(dialog.message), dialog.dismiss()))
    roaming.press("Hand to the resident")
    roaming.until(lambda: warnings)
    assert "Handing over needs the server" in warnings[0]
    roaming.choose("mo", 2)
    wifi.down = False
    roaming.until(lambda: answers_of(own_form) == {"mo": 2})
    own_form.refresh_from_db()
    assert own_form.mode == "interview"


def test_a_resident_who_finishes_with_no_network_is_thanked(roaming, wifi, own_form):
    hand_over(roaming, own_form)
    wifi.down = True
    for _ in range(5):
        roaming.page.keyboard.type("1\n")
    roaming.page.keyboard.type("70\n")
    roaming.press("Finish")
    says(roaming, "Please give the tablet back")
    expect(roaming.page.get_by_role("button")).to_have_count(0)
    wifi.down = False
    says(roaming, "Staff: sign in")
    assert "form.completed" in study.actions_on(own_form)


def test_one_who_finishes_with_gaps_and_no_network_is_asked_for_the_tablet(roaming, wifi, own_form):
    hand_over(roaming, own_form)
    stock_up(roaming)
    wifi.down, said = True, []
    roaming.page.once("dialog", lambda dialog: (said.append(dialog.message), dialog.accept()))
    finish(roaming)
    roaming.until(lambda: said)
    assert said == ["Please give the tablet back to a member of staff."]


def test_one_who_finishes_with_gaps_after_the_login_has_ended_gets_the_sign_in_page(roaming, own_form):
    hand_over(roaming, own_form)
    save_state_is(roaming, "Saved")
    Session.objects.all().delete()
    finish(roaming)
    expect(roaming.page.get_by_label("Password")).to_be_visible()
