import os

import pytest
from playwright.sync_api import expect

from tests.browser.flaky_proxy import FlakyProxy
from tests.browser.tablet import PORTRAIT, Tablet
from tests.servers import CHROMIUM_FLAGS, find_chromium

# Playwright keeps an event loop in this thread, which Django would take for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
expect.set_options(timeout=15_000)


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
    return {"executable_path": path, "args": CHROMIUM_FLAGS}


@pytest.fixture
def tablet(browser, server, request):
    """Opens a new tablet, signed in as the given user. A script error on any page fails the test."""
    tablets = []
    workers = "block" if request.node.get_closest_marker("online_only") else "allow"
    usual = {"viewport": PORTRAIT, "service_workers": workers}

    def open_tablet(user=None, url=server.url, **options):
        tablets.append(Tablet(browser.new_context(base_url=url, **usual | options)))
        if user:
            tablets[-1].sign_in(user)
        return tablets[-1]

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
