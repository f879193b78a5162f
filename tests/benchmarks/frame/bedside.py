"""A new NHVQoL form, the production server and Chromium."""

from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from qolsite.accounts.models import Site
from tests import study
from tests.benchmarks.frame import CannotRun, say
from tests.browser.tablet import PORTRAIT, Tablet
from tests.servers import CHROMIUM_FLAGS, Server, find_chromium


@contextmanager
def bedside():
    """Yields a function that opens a tablet, the interviewer, and their form."""
    site = Site.objects.create(name="Home 1", time_zone="UTC")
    interviewer = study.make_user("interviewer", "interviewer", site)
    session = study.start(study.enrol(site, "B0000001"), interviewer)
    with sync_playwright() as playwright:
        if not (chromium := find_chromium(playwright)):
            raise CannotRun("No Chromium was found; QOLSITE_CHROMIUM names one.")
        browser = playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
        say(f"  Chromium {browser.version}")
        server = Server().start()

        def tablet(user=None, **options):
            opened = Tablet(browser.new_context(base_url=server.url, viewport=PORTRAIT, **options))
            if user:
                opened.sign_in(user)
            return opened

        try:
            yield tablet, interviewer, session
        finally:
            server.kill()
