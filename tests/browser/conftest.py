import os

import pytest
from django.conf import settings
from playwright.sync_api import expect

from tests.browser.flaky_proxy import FlakyProxy
from tests.browser.tablet import PORTRAIT, Tablet
from tests.servers import CHROMIUM_FLAGS, find_chromium

# Playwright keeps an event loop in this thread, which Django would take for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
expect.set_options(timeout=15_000)

# Each page costs less when drawing and fetching need no process of their own.
FEWER_PROCESSES = [
    "--in-process-gpu",
    "--disable-software-rasterizer",
    "--enable-features=NetworkServiceInProcess2",
]


def pytest_collection_modifyitems(items):
    for item in items:
        if "playwright" in item.fixturenames:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def browser_type_launch_args(playwright):
    path = find_chromium(playwright)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "No Chromium was found; QOLSITE_CHROMIUM names one."
        )
    return {"executable_path": path, "args": CHROMIUM_FLAGS + FEWER_PROCESSES}


@pytest.fixture
def tablet(browser, server, as_user, request):
    """Opens a new tablet that has the given user's login. A script error on any page fails the test.

    It shows the home page, where it stocks up for offline use. In an `online_only` test it shows no page yet.
    """
    tablets = []
    is_online_only = request.node.get_closest_marker("online_only")
    usual = {"viewport": PORTRAIT, "service_workers": "block" if is_online_only else "allow"}

    def open_tablet(user=None, url=server.url, **options):
        opened = Tablet(browser.new_context(base_url=url, **usual | options))
        tablets.append(opened)
        if user:
            login = as_user(user).cookies[settings.SESSION_COOKIE_NAME]
            opened.context.add_cookies(
                [{"name": login.key, "value": login.value, "url": url, "httpOnly": True}]
            )
            if not is_online_only:
                opened.page.goto("/")
        return opened

    yield open_tablet
    for opened in tablets:
        opened.context.close()
    assert [error for opened in tablets for error in opened.errors] == []


@pytest.fixture
def wifi(server):
    with FlakyProxy(server) as proxy:
        yield proxy


@pytest.fixture
def roaming(wifi, tablet, interviewer, participant):
    """The interviewer's tablet, behind `wifi`."""
    return tablet(interviewer, wifi.url)
