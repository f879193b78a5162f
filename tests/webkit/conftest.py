import os
from contextlib import ExitStack

import pytest

from tests.webkit import browser
from tests.webkit.ipad import IPad


def pytest_collection_modifyitems(items):
    for item in items:
        if "display" in item.fixturenames:
            item.add_marker(pytest.mark.browser)
            # Selenium's WebKitGTK class calls Selenium in a way that Selenium has deprecated.
            item.add_marker(pytest.mark.filterwarnings("ignore:setting remote_server_addr"))


@pytest.fixture(scope="session")
def display():
    if missing := [name for name, path in browser.programs().items() if not path]:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            f"No {' or '.join(missing)} was found. Debian has them in webkit2gtk-driver and xvfb."
        )
    with browser.screen() as name:
        yield name


@pytest.fixture
def ipad(display, tmp_path):
    """Opens an iPad for the server at an address."""
    with ExitStack() as stack:
        yield lambda url: IPad(stack.enter_context(browser.launched(display, tmp_path, url)), url)


@pytest.fixture
def bedside(ipad, server, interviewer):
    """The interviewer's iPad, signed in on plain HTTP."""
    pad = ipad(server.url)
    pad.sign_in(interviewer)
    return pad
