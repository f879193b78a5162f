"""The `qolsite` command as a user runs it: a process with the product's own settings."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from http.cookiejar import CookieJar
from types import SimpleNamespace
from urllib.parse import urlencode, urljoin

from tests.servers import free_port

QOLSITE = [sys.executable, "-m", "qolsite"]


def user_environment(**given):
    ours = ("QOLSITE_", "DJANGO_", "DATABASE_URL", "PYTHONPATH", "PYTHONUNBUFFERED")
    return {name: value for name, value in os.environ.items() if not name.startswith(ours)} | given


def qolsite(*arguments, **environment):
    return subprocess.run(
        [*QOLSITE, *map(str, arguments)],
        env=user_environment(**environment),
        capture_output=True,
        text=True,
        timeout=120,
    )


def wait_until(condition):
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline, "Gave up waiting."
        time.sleep(0.05)


class Serving:
    def __init__(self, folder, *arguments, command=QOLSITE, **environment):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = folder / f"{self.port}.log"
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(
                [*command, "serve", "--port", str(self.port), *arguments],
                cwd=folder,
                env=user_environment(**{"QOLSITE_DATA_DIR": str(folder / "data")} | environment),
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    @property
    def output(self):
        return self.log.read_text()

    def answers(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def ready(self):
        wait_until(lambda: self.process.poll() is not None or self.answers())
        assert self.process.poll() is None, self.output
        return self

    def press_ctrl_c(self):
        os.killpg(self.process.pid, signal.SIGINT)
        return self.process.wait(timeout=60)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.wait()


class Visitor:
    """Keeps cookies and follows redirects, as a browser does."""

    def __init__(self, url):
        self.url = url
        self.opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(CookieJar())
        )

    def get(self, path, data=None, **headers):
        try:
            reply = self.opener.open(
                urllib.request.Request(urljoin(self.url, path), data, headers), timeout=60
            )
        except urllib.error.HTTPError as error:
            reply = error
        with reply:
            text = reply.read().decode()
            return SimpleNamespace(status=reply.status, url=reply.url, headers=reply.headers, text=text)

    def submit(self, path, **fields):
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', self.get(path).text)[1]
        return self.get(path, urlencode({"csrfmiddlewaretoken": token, **fields}).encode())

    def assert_is_styled(self, page):
        sheets = re.findall(r'href="([^"]+\.css)"', page.text)
        assert {"bootstrap.min.css", "site.css"} <= {sheet.rpartition("/")[2] for sheet in sheets}
        for sheet in map(self.get, sheets):
            assert (sheet.status, sheet.headers.get_content_type()) == (200, "text/css")
