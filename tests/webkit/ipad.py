"""What a person does with an iPad. Its finger is a mouse."""

import time

from selenium.common import ElementNotInteractableException, StaleElementReferenceException, TimeoutException
from selenium.webdriver import ActionChains
from selenium.webdriver.support.wait import WebDriverWait

from tests.study import PASSWORD

PORTRAIT, LANDSCAPE = (820, 1180), (1180, 820)
# Seconds. After a long time offline, the outbox may itself wait almost 20 before it tries again.
PATIENCE = 45

FIND = """
    const [selector, text] = arguments;
    const words = (element) => element.textContent.replace(/\\s+/g, " ");
    const fits = (element) => element.checkVisibility() && words(element).includes(text);
    return [...document.querySelectorAll(selector)].find(fits);
"""


def option(item, code):
    return f'input[name="{item}"][value="{code}"]'


class IPad:
    def __init__(self, driver, url):
        self.driver, self.url = driver, url
        self.turn(PORTRAIT)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def until(self, holds, what="it"):
        passing = [StaleElementReferenceException, ElementNotInteractableException]
        try:
            return WebDriverWait(self.driver, PATIENCE, 0.03, passing).until(lambda _: holds())
        except TimeoutException:
            shown = " ".join(self.run("return document.body.innerText").split())
            raise AssertionError(
                f"Waited in vain for {what}. {self.driver.current_url} shows:\n{shown}"
            ) from None

    def find(self, selector, text=""):
        """Wait for the first visible match that has this text."""
        return self.until(lambda: self.run(FIND, selector, text), f"{selector} {text}")

    def turn(self, size):
        toolbar = self.run("return outerHeight - innerHeight")
        self.driver.set_window_size(size[0], size[1] + toolbar)
        self.until(lambda: tuple(self.run("return [innerWidth, innerHeight]")) == size, size)

    def go(self, path):
        self.driver.get(self.url + path)

    def tap(self, selector, text=""):
        self.find(selector, text).click()

    def double_tap(self, selector, apart):
        """Twice at one point of the screen, whatever comes to lie there."""
        finger = ActionChains(self.driver, duration=0).move_to_element(self.find(selector))
        finger.click().pause(apart).click().perform()

    def leave_by(self, selector, text):
        """Tap something that opens another page, and wait for that page."""
        self.run("window.isLeft = true")
        self.tap(selector, text)
        self.until(
            lambda: self.run("return !window.isLeft && document.readyState === 'complete'"), "a new page"
        )
        # A tap that came sooner, and near this one, would be half of a double tap.
        time.sleep(0.7)

    def follow(self, text):
        self.leave_by("a", text)

    def submit(self, text):
        self.leave_by("button", text)

    def fill(self, name, text):
        self.find(f"[name={name}]").send_keys(text)

    def sign_in(self, user):
        self.go("/accounts/login/")
        self.fill("username", getattr(user, "username", user))
        self.fill("password", PASSWORD)
        self.submit("Sign in")

    def sign_out(self):
        self.submit("Sign out")
        self.find("button", "Sign in")

    def start_form(self, number):
        self.follow("Participants")
        self.follow(number)
        self.follow("Start a form")
        self.tap("label", "NHVQoL")
        self.submit("Start")
        self.is_at("q1")

    def open(self, session, at):
        self.go(f"/forms/{session.pk}/interview/?at={at}")
        self.is_at(at)

    def is_at(self, page):
        self.find(f'body[data-ready] [data-page="{page}"]')

    def choose(self, item, code):
        self.tap(option(item, code))

    def is_chosen(self, item, code):
        self.find(f"body[data-ready] {option(item, code)}:checked")

    def next(self, page):
        self.tap("#next")
        self.is_at(page)

    def save_state_is(self, words):
        self.until(lambda: self.find("#save-state").text == words, words)

    def reload(self):
        """The wizard puts its page into the address a moment after a turn."""
        page = self.find("[data-page]").get_attribute("data-page")
        self.until(lambda: f"at={page}" in self.driver.current_url, "the address")
        self.driver.refresh()
        self.is_at(page)
