"""What a person does with a tablet."""

from axe_playwright_python.sync_playwright import Axe

from tests.study import PASSWORD

PORTRAIT = {"width": 820, "height": 1180}
LANDSCAPE = {"width": 1180, "height": 820}


class Tablet:
    def __init__(self, context):
        self.context = context
        self.errors = []
        context.on("weberror", lambda failure: self.errors.append(str(failure.error)))
        context.on(
            "console", lambda said: "Content Security Policy" in said.text and self.errors.append(said.text)
        )
        self.page = context.new_page()

    def sign_in(self, user, password=PASSWORD):
        if "/accounts/login/" not in self.page.url:
            self.page.goto("/accounts/login/")
        self.page.get_by_label("Username").fill(str(getattr(user, "username", user)))
        self.page.get_by_label("Password").fill(password)
        with self.page.expect_navigation():
            self.press("Sign in")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def follow(self, name):
        self.page.get_by_role("link", name=name).first.click()

    def open(self, session, at=""):
        self.page.goto(f"/forms/{session.pk}/interview/?at={at}")
        self.page.wait_for_selector("body[data-ready]")

    def choose(self, item, code):
        self.page.locator(f'input[name="{item}"][value="{code}"]').click()

    def until(self, holds):
        """Wait for something that happens outside the page."""
        for _ in range(600):
            if holds():
                return
            self.page.wait_for_timeout(50)
        raise AssertionError("It never happened.")

    def approve(self):
        self.follow("Approve")
        self.page.get_by_label("Password").fill(PASSWORD)
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")

    def accessibility_faults(self):
        options = {"resultTypes": ["violations"], "rules": {"color-contrast-enhanced": {"enabled": True}}}
        violations = Axe().run(self.page, options=options).response["violations"]
        return [(v["id"], node["html"][:150]) for v in violations for node in v["nodes"]]
