"""The `qolsite` command as a user runs it: a process with the product's own settings."""

import os
import re
import signal
import socket
import ssl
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
PASSWORD = "plum-orchard-lantern"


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
    def __init__(self, folder, *arguments, command=QOLSITE, port=None, **environment):
        self.port = port or free_port()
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

    @property
    def link(self):
        return re.search(r"https?://\S+/setup/\S+", self.output)[0]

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


class ServingTablets(Serving):
    """`serve --lan`, kept to loopback."""

    def __init__(self, folder, **environment):
        setup_port = free_port()
        super().__init__(
            folder, "--lan", "--host", "127.0.0.1", "--setup-port", str(setup_port), **environment
        )
        self.url = f"https://127.0.0.1:{self.port}"
        self.setup_url = f"http://127.0.0.1:{setup_port}"

    def authority(self):
        """The certificate, as a tablet downloads it."""
        visitor = Visitor(self.setup_url)
        return visitor.get(re.search(r'href="([^"]+\.crt)"', visitor.get("/").text)[1]).content


def trusting(authority):
    context = ssl.create_default_context(cadata=authority)
    context.verify_flags |= ssl.VERIFY_X509_STRICT
    return context


class Visitor:
    """Keeps cookies and follows redirects, as a browser does."""

    def __init__(self, url, tls=None):
        self.url = url
        self.cookies = CookieJar()
        self.opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}),
            urllib.request.HTTPCookieProcessor(self.cookies),
            urllib.request.HTTPSHandler(context=tls),
        )

    def get(self, path, data=None, **headers):
        try:
            reply = self.opener.open(
                urllib.request.Request(urljoin(self.url, path), data, headers), timeout=60
            )
        except urllib.error.HTTPError as error:
            reply = error
        with reply:
            content = reply.read()
        text = content.decode(errors="replace")
        return SimpleNamespace(
            status=reply.status, url=reply.url, headers=reply.headers, text=text, content=content
        )

    def submit(self, path, **fields):
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', self.get(path).text)[1]
        return self.get(path, urlencode({"csrfmiddlewaretoken": token, **fields}).encode(), Origin=self.url)

    def found_study(self, link):
        fields = {"study_name": "Trial", "full_name": "Test Owner", "username": "owner"}
        return self.submit(link, **fields, password=PASSWORD, password_again=PASSWORD)

    def assert_is_styled(self, page):
        sheets = re.findall(r'href="([^"]+\.css)"', page.text)
        assert {"bootstrap.min.css", "site.css"} <= {sheet.rpartition("/")[2] for sheet in sheets}
        for sheet in map(self.get, sheets):
            assert (sheet.status, sheet.headers.get_content_type()) == (200, "text/css")
