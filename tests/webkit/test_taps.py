"""What was tapped is what is stored."""

import pytest

from qolsite.interviews.models import InterviewSession
from tests.browser.test_main_story import PAGES
from tests.study import answers_of, start
from tests.webkit.ipad import LANDSCAPE, option


def test_the_page_cache_is_on(bedside):
    bedside.go("/healthz")
    bedside.run("window.wasHere = true")
    bedside.go("/accounts/login/")
    bedside.driver.back()
    assert bedside.run("return window.wasHere")


def test_on_plain_http_the_first_answer_is_stored_and_next_turns_the_page(bedside, participant):
    bedside.start_form(participant.number)
    bedside.choose("q1", 7)
    bedside.next("q2")
    bedside.save_state_is("Saved")
    assert answers_of(InterviewSession.objects.get()) == {"q1": 7}


def test_on_plain_http_sign_out_works_after_another_page(bedside, participant):
    bedside.follow("Participants")
    bedside.sign_out()
    bedside.go("/participants/")
    bedside.find("button", "Sign in")


def test_in_landscape_a_double_tap_on_an_option_stores_that_option(bedside, session):
    bedside.turn(LANDSCAPE)
    bedside.open(session, "q6a")
    bedside.double_tap(option("q6a", 2), apart=0.2)
    bedside.find("[data-item=q6b]")
    bedside.save_state_is("Saved")
    assert answers_of(session) == {"q6a": 2}


@pytest.mark.parametrize(("here", "after"), [("q1", "q2"), ("q57a", "_summary")])
def test_a_double_tap_on_next_turns_one_page(bedside, participant, interviewer, here, after):
    # With no gap, nothing but the button's place keeps a second tap from finishing the form.
    session = start(
        participant, interviewer, answers={item: code for page in PAGES for item, code in page.items()}
    )
    bedside.turn(LANDSCAPE)
    bedside.open(session, here)
    bedside.double_tap("#next", apart=0.15)
    bedside.is_at(after)
    bedside.save_state_is("Saved")
    session.refresh_from_db()
    assert session.status == "in_progress"
