from django.urls import reverse
from playwright.sync_api import expect

from qolsite.participants.models import Participant
from tests.accounts.sign_in import code, give_app, sit_idle
from tests.study import PASSWORD, answers_of


def leave_alone(tablet, minutes):
    sit_idle(minutes)
    tablet.page.clock.fast_forward(int(minutes * 60_000))


def test_a_page_warns_is_covered_and_comes_back_with_what_was_typed(tablet, interviewer):
    desk = tablet(interviewer)
    page = desk.page
    page.clock.install()
    page.goto(reverse("enrol"))
    page.get_by_label("Participant number").fill("77")
    page.locator("[name=name]").fill("Testname Typed")
    with page.expect_response("**/accounts/activity/"):
        leave_alone(desk, 2)
    leave_alone(desk, 29)
    expect(page.get_by_role("dialog")).to_be_visible()
    assert desk.accessibility_faults() == []
    with page.expect_response("**/accounts/activity/") as reply:
        desk.press("Stay signed in")
    assert reply.value.json()["left"] > 29 * 60

    give_app(interviewer)
    leave_alone(desk, 31)
    page.get_by_label("Username").fill("interviewer")
    expect(page.locator("[name=name]")).to_have_count(0)
    assert desk.accessibility_faults() == []
    page.get_by_label("Password").fill(PASSWORD)
    desk.press("Sign in")
    page.get_by_label("Code from the app").fill(code())
    desk.press("Sign in")
    with page.expect_navigation():
        page.locator("[name=name]").press("Enter")
    assert Participant.objects.get().name == "Testname Typed"


def test_an_interview_goes_on_without_the_name_and_is_sent_after_signing_in(tablet, interviewer, session):
    bedside = tablet(interviewer)
    bedside.page.clock.install()
    bedside.open(session)
    expect(bedside.page.get_by_text("Testname Private")).to_be_visible()
    leave_alone(bedside, 31)
    expect(bedside.page.get_by_text("Testname Private")).to_be_hidden()
    bedside.choose("q1", 3)
    bedside.follow("Sign in again")
    bedside.page.wait_for_url("**/accounts/login/**")
    assert answers_of(session) == {}
    bedside.sign_in(interviewer)
    bedside.until(lambda: answers_of(session) == {"q1": 3})


def test_the_browser_refuses_an_inline_script_and_the_tests_hear_of_it(tablet):
    desk = tablet()
    desk.page.goto("/accounts/login/")
    desk.page.evaluate(
        "document.body.append(Object.assign(document.createElement('script'), {text: 'ran = 1'}))"
    )
    desk.until(lambda: desk.errors)
    assert "Content Security Policy" in desk.errors.pop()
    assert desk.page.evaluate("window.ran") is None


def test_a_file_that_is_too_large_gets_a_page_that_says_so(tablet, coordinator, tmp_path):
    with (tmp_path / "large.csv").open("wb") as large:
        large.truncate(60_000_000)
    desk = tablet(coordinator)
    desk.page.goto(reverse("import_participants"))
    desk.page.locator("[type=file]").set_input_files(large.name)
    desk.page.locator("main form .btn-primary").first.click()
    expect(desk.page.get_by_role("heading", name="That is too large to send")).to_be_visible()
