"""Nothing moves under a finger, and a second tap never does what the first did not mean."""

import json

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from tests import study
from tests.browser.field import save_state_is, says
from tests.browser.fingers import TOUCH, Finger, option
from tests.browser.tablet import LANDSCAPE, PORTRAIT
from tests.study import answers_of

pytestmark = pytest.mark.online_only

PHONE = {"width": 390, "height": 844}


@pytest.fixture
def touching(tablet, interviewer):
    def open_at(session, at, viewport=PORTRAIT, **display):
        bedside = tablet(interviewer, viewport=viewport, **TOUCH)
        bedside.context.add_init_script(f"localStorage.setItem('qolsite.display', '{json.dumps(display)}')")
        bedside.open(session, at)
        return bedside, Finger(bedside.page)

    return open_at


def rests_at(bedside, page_id):
    """After all that the taps may have set off."""
    bedside.page.wait_for_timeout(700)
    expect(bedside.page.locator("[data-page]")).to_have_attribute("data-page", page_id)
    save_state_is(bedside, "Saved")


@pytest.mark.parametrize(("viewport", "size"), [(LANDSCAPE, "normal"), (PORTRAIT, "largest")])
def test_a_double_tap_stores_the_option_that_was_tapped(touching, session, viewport, size):
    bedside, finger = touching(session, "q6a", viewport, size=size)
    before = finger.aim(option("q6a", 2))
    finger.tap_twice(option("q6a", 2), 200)
    rests_at(bedside, "q6a")
    assert answers_of(session) == {"q6a": 2}
    assert finger.aim(option("q6a", 2)) == before


def test_a_quick_change_of_mind_is_taken(touching, session):
    bedside, finger = touching(session, "q2")
    first, second = finger.aim(option("q2", 2)), finger.aim(option("q2", 3))
    finger.tap(first)
    finger.tap(second, after=200)
    rests_at(bedside, "q2")
    assert answers_of(session) == {"q2": 3}


@pytest.mark.parametrize("gap", [120, 200, 600])
def test_a_double_tap_on_next_turns_one_page(touching, session, gap):
    bedside, finger = touching(session, "q1")
    finger.tap_twice("#next", gap)
    rests_at(bedside, "q2")


def test_taps_that_follow_one_on_a_row_of_the_summary_change_no_answer(touching, session, interviewer):
    study.answer(session, interviewer, q2=6)
    bedside, finger = touching(session, "_summary")
    x, y = finger.aim("[data-row=q2] a")
    for aside, after in [(0, None), (35, 200), (0, 380), (0, 380)]:
        finger.tap((x + aside, y), after)
    rests_at(bedside, "q2")
    assert answers_of(session) == {"q2": 6}


def test_back_works_just_after_the_page_has_moved_on(touching, session):
    bedside, finger = touching(session, "q2", advance="on")
    back = finger.aim("#back")
    finger.tap(finger.aim(option("q2", 3)))
    bedside.page.wait_for_selector("[data-page=q3a]")
    finger.tap(back, after=600)
    rests_at(bedside, "q2")


def test_a_double_tap_on_save_posts_a_correction_once(tablet, participant, interviewer, coordinator):
    session = study.completed(participant, interviewer, answers={"q2": 1})
    desk, posts = tablet(coordinator, **TOUCH), []
    desk.page.goto(f"/forms/{session.pk}/correct/q2/")
    desk.page.expose_function("posted", lambda: posts.append(1))
    desk.page.evaluate("addEventListener('submit', (event) => (event.preventDefault(), posted()))")
    Finger(desk.page).tap_twice(".actions button", 200)
    desk.page.wait_for_timeout(500)
    assert posts == [1]


def test_finish_is_not_where_next_was(touching, participant, interviewer):
    session = study.start(participant, interviewer, "eq5d3l")
    study.answer(session, interviewer, **dict.fromkeys(session.instrument.items, 1))
    bedside, finger = touching(session, "vas")
    spot = finger.aim("#next")
    for after in (None, 150, 1000):
        finger.tap(spot, after)
    rests_at(bedside, "_summary")
    session.refresh_from_db()
    assert session.status == "in_progress"


@pytest.mark.parametrize(("second", "gap"), [(option("q1", 3), 550), ("#next", 600), ("#next", 300)])
def test_moving_on_after_a_tap_gives_one_answer_and_one_turn(touching, session, second, gap):
    bedside, finger = touching(session, "q1", advance="on")
    first, then = finger.aim(option("q1", 3)), finger.aim(second)
    finger.tap(first)
    finger.tap(then, after=gap)
    rests_at(bedside, "q2")
    assert answers_of(session) == {"q1": 3}


def test_the_second_half_of_a_double_tap_on_a_link_answers_nothing(touching, session):
    bedside, finger = touching(session, "q1")
    x, y = finger.aim(option("q1", 3))
    bedside.page.goto("/")
    link = bedside.page.get_by_role("link", name="Resume")
    place = f"position: fixed; left: {x - 20}px; top: {y - 20}px; z-index: 9"
    link.evaluate("(link, place) => (link.style.cssText = place)", place)
    finger.tap((x, y))
    bedside.page.wait_for_selector("body[data-ready]")
    finger.tap((x, y), after=400)
    rests_at(bedside, "q1")
    assert answers_of(session) == {}


def test_nothing_moves_when_a_notice_comes_or_a_follow_up_closes(touching, session):
    bedside, finger = touching(session, "q6a", PHONE)
    bedside.choose("q6a", 2)
    bedside.page.locator(option("q6a", 1)).evaluate("row => row.scrollIntoView()")
    Session.objects.all().delete()
    spot = finger.aim(option("q6a", 1))
    finger.tap(spot)
    expect(bedside.page.locator("[data-item=q6b]")).to_be_hidden()
    says(bedside, "You are signed out")
    assert finger.aim(option("q6a", 1)) == spot


def test_keys_are_never_held_back(touching, session):
    bedside, finger = touching(session, "q1")
    finger.tap(finger.aim("#next"))
    expect(bedside.page.locator("[data-page=q2]")).to_be_visible()
    bedside.page.locator("h1").focus()
    for key in ["3", "Enter", "Enter", "Enter", "1"]:
        bedside.page.keyboard.press(key)
    rests_at(bedside, "q5a")
    assert answers_of(session) == {"q2": 3, "q5a": 1}
