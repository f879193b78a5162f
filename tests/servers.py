"""Real servers and a real browser for tests, on loopback."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path
from urllib.parse import quote

import pytest
from django.conf import settings
from django.db import connection

from tests.reference import ROOT

CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# `qolsite serve` from where it has prepared the study, which here is the test's to prepare.
SERVE = """
import sys, django
django.setup()
from qolsite.server import addresses, listeners, web
address, port = addresses.resolve("127.0.0.1"), int(sys.argv[1])
web.run(address, port, listeners.plain("127.0.0.1", address, port))
"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def database_url():
    """The address of the database that this test uses."""
    given = connection.settings_dict
    if connection.vendor == "sqlite":
        return f"sqlite:///{Path(given['NAME']).as_posix()}"
    login = f"{quote(given['USER'])}:{quote(given['PASSWORD'])}"
    return f"postgres://{login}@{quote(given['HOST'], safe='')}:{given['PORT'] or 5432}/{given['NAME']}"


def wait_until_serving(process, port):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(1200):
        try:
            return opener.open(f"http://127.0.0.1:{port}/healthz", timeout=20).close()
        except OSError:
            assert process.poll() is None, "The server ended as it started."
            time.sleep(0.05)
    raise AssertionError("The server did not answer.")


class Server:
    """The production web server, as a process of its own, on the test's database."""

    def __init__(self, **environment):
        self.port = free_port()
        self.url = f"http://localhost:{self.port}"
        self.environment = {
            "DJANGO_SETTINGS_MODULE": "tests.settings",
            "QOLSITE_TEST_SERVER": "1",
            "QOLSITE_DATA_DIR": str(settings.DATA_DIR),
            "DATABASE_URL": database_url(),
        } | environment

    def command(self):
        return [sys.executable, "-c", SERVE, str(self.port)]

    def start(self):
        self.process = subprocess.Popen(
            self.command(), cwd=ROOT, env=os.environ | self.environment, start_new_session=True
        )
        try:
            wait_until_serving(self.process, self.port)
        except AssertionError:
            self.kill()
            raise
        return self

    def kill(self):
        if hasattr(os, "killpg"):
            os.killpg(self.process.pid, 9)
        else:
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(self.process.pid)], check=False)
        self.process.wait()


@pytest.fixture(scope="session")
def _session_server(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        running = Server().start()
    yield running
    running.kill()


@pytest.fixture
def server(shared_db, _session_server):
    return _session_server


def find_chromium(playwright):
    """QOLSITE_CHROMIUM, a browser on the path, or Playwright's own. None if there is none."""
    names = [
        os.environ.get("QOLSITE_CHROMIUM", ""),
        "chromium-headless-shell",
        "chromium",
        "chromium-browser",
        "google-chrome",
    ]
    return next(filter(None, map(shutil.which, [*names, playwright.chromium.executable_path])), None)
