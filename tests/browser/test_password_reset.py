"""An administrator resets a password while the user's tablet is in use."""

from django.urls import reverse
from playwright.sync_api import expect

from qolsite.accounts import actions
from tests.browser.test_signing_in import leave_alone
from tests.study import answers_of

RESET, OWN = "what the administrator chose", "what only I know now"


def test_the_queue_survives_and_is_sent_once_the_user_has_their_own_password(
    tablet, interviewer, administrator, session
):
    bedside = tablet(interviewer)
    page = bedside.page
    bedside.open(session)
    actions.set_password(interviewer, RESET, by=administrator)
    bedside.choose("q1", 3)
    bedside.follow("Sign in again")
    page.wait_for_url("**/accounts/login/**")
    bedside.sign_in(interviewer, RESET)
    expect(page.get_by_text("Your password was reset by Test admin")).to_be_visible()
    assert bedside.accessibility_faults() == []
    assert answers_of(session) == {}
    for name, typed in (("old_password", RESET), ("new_password1", OWN), ("new_password2", OWN)):
        page.locator(f"[name={name}]").fill(typed)
    bedside.press("Save and go on")
    bedside.until(lambda: answers_of(session) == {"q1": 3})


def test_a_reset_password_does_not_uncover_the_page_that_was_left(
    tablet, interviewer, administrator, participant
):
    desk = tablet(interviewer)
    page = desk.page
    page.clock.install()
    page.goto(reverse("participants"))
    leave_alone(desk, 31)
    actions.set_password(interviewer, RESET, by=administrator)
    page.get_by_label("Username").fill("interviewer")
    page.get_by_label("Password").fill(RESET)
    desk.press("Sign in")
    expect(page.get_by_role("heading", name="Choose your own password")).to_be_visible()
    expect(page.get_by_text("Testname Private")).to_have_count(0)
