"""A slow or silent client costs the others nothing. These run `qolsite serve` itself, on loopback."""

import http.client
import os
import socket
import ssl
import sys
import uuid
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pytest
from django.conf import settings

from qolsite.interviews.models import Response
from tests import study
from tests.reference import ROOT
from tests.server import downloads
from tests.server.launching import QOLSITE, Serving, ServingTablets, trusting, wait_until
from tests.servers import Server
from tests.tablet_client import TabletClient, tap

pytestmark = pytest.mark.slow

resource = pytest.importorskip("resource", reason="These set a POSIX limit on open files.")

WITH_THE_FILE_LIMIT_OF_MACOS = ["sh", "-c", 'ulimit -Sn 256 && exec "$@"', "sh", *QOLSITE]
NEVER = 3600
ANSWERS = {"q1": 3, "q2": 2}


class Network:
    """Connections to one server, all closed at the end."""

    def __init__(self, serving, tls, stack):
        self.serving, self.port, self.tls, self.stack = serving, serving.port, tls, stack

    def bare(self, port=None):
        link = self.stack.enter_context(socket.socket())
        link.settimeout(60)
        link.connect(("127.0.0.1", port or self.port))
        return link

    def link(self):
        link = self.bare()
        if self.tls:
            return self.stack.enter_context(self.tls.wrap_socket(link, server_hostname="127.0.0.1"))
        return link

    def tablet(self, user):
        tablet = TabletClient(self.port, user)
        tablet.headers["Origin"] = f"{'https' if self.tls else 'http'}://127.0.0.1:{self.port}"
        tablet.connection.sock = self.link()
        return tablet

    def fall_silent(self, tablet, form, each):
        """Saves that stop at every stage. The bodies lack only trailing space, so they would parse."""
        body = tablet.envelope(form.pk, [tap("q1", 1)])
        head = "".join(f"{name}: {value}\r\n" for name, value in tablet.headers.items())
        head = f"POST /sync/ HTTP/1.1\r\nHost: 127.0.0.1:{self.port}\r\n{head}".encode()
        beginnings = [
            head,
            head + b"Content-Length: %d\r\n\r\n%s" % (len(body) + 1, body),
            head + b"Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n" % (len(body), body),
        ]
        links = []
        for beginning in beginnings * each:
            links.append(self.link())
            links[-1].sendall(beginning)
        for beginning in [b"", *([_client_hello(self.tls)] if self.tls else [])] * each:
            links.append(self.bare())
            links[-1].sendall(beginning)
        return links

    def begin_download(self, user, path):
        tablet = self.tablet(user)
        tablet.connection.request("GET", path, headers=tablet.headers)
        return tablet.connection.getresponse()


def _client_hello(tls):
    written = ssl.MemoryBIO()
    with suppress(ssl.SSLWantReadError):
        tls.wrap_bio(ssl.MemoryBIO(), written, server_hostname="127.0.0.1").do_handshake()
    return written.read()


@pytest.fixture
def serve(shared_db, tmp_path):
    @contextmanager
    def serving(scheme="http", silent_seconds=NEVER):
        environment = Server(
            PYTHONPATH=str(ROOT), QOLSITE_TEST_DOWNLOADS="1", QOLSITE_TEST_SILENT_SECONDS=str(silent_seconds)
        ).environment
        kind = ServingTablets if scheme == "https" else Serving
        with kind(tmp_path, command=WITH_THE_FILE_LIMIT_OF_MACOS, **environment) as running:
            running.ready()
            tls = trusting(running.authority()) if scheme == "https" else None
            with ExitStack() as stack:
                yield Network(running, tls, stack)

    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(limits[0], 2048), limits[1]))
    yield serving
    resource.setrlimit(resource.RLIMIT_NOFILE, limits)


def assert_saves_go_on(network, site, tablets=4):
    for n in range(tablets):
        user = study.make_user(f"tablet{n}", "interviewer", site)
        form, tablet = study.start(study.enrol(site, f"9{n}"), user), network.tablet(user)
        for answer in ANSWERS.items():
            assert tablet.is_acknowledged(form.pk, [tap(*answer)])
        stored = Response.objects.filter(session=form).values_list("item", "value")
        assert dict(stored) == {"q1": "3", "q2": "2"}


def read_to_the_end(link):
    with suppress(ConnectionError, ssl.SSLError):
        while link.recv(65536):
            pass


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_saves_go_on_while_200_connections_are_silent_at_each_stage_of_a_request(
    scheme, serve, session, interviewer, site
):
    with serve(scheme) as network:
        network.fall_silent(network.tablet(interviewer), session, each=200)
        assert_saves_go_on(network, site)
    assert not session.responses.exists()


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_a_silent_connection_is_closed_in_the_end_and_its_save_is_not_stored(
    scheme, serve, session, interviewer
):
    with serve(scheme, silent_seconds=1) as network:
        for link in network.fall_silent(network.tablet(interviewer), session, each=1):
            read_to_the_end(link)
        assert network.serving.output.endswith("Stop with Ctrl-C.\n")
    assert not session.responses.exists()


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_saves_go_on_while_downloads_are_not_read_and_each_is_whole_when_it_is(
    scheme, serve, interviewer, site
):
    with serve(scheme) as network:
        paused = [network.begin_download(interviewer, "/large/") for _ in range(10)]
        assert_saves_go_on(network, site)
        whole = b"".join(downloads.large())
        assert [reply.read() == whole for reply in paused] == [True] * 10


def test_ctrl_c_stops_the_server_while_clients_are_silent(serve, session, interviewer):
    with serve() as network:
        network.fall_silent(network.tablet(interviewer), session, each=1)
        assert network.begin_download(interviewer, "/large/").status == 200
        assert network.serving.press_ctrl_c() == 0
        assert network.serving.output.endswith("Stop with Ctrl-C.\n")


def _is_held_by_the_server(server_port, client_port):
    ends = f"0100007F:{server_port:04X} 0100007F:{client_port:04X}"
    return ends in Path("/proc/net/tcp").read_text()


@pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere it is kept while the client's system answers.")
def test_a_download_that_is_never_read_is_closed_in_the_end(serve, interviewer):
    with serve(silent_seconds=1) as network:
        reply = network.begin_download(interviewer, "/large/")
        with socket.socket(fileno=os.dup(reply.fileno())) as link:
            own_port = link.getsockname()[1]
        wait_until(lambda: not _is_held_by_the_server(network.port, own_port))
        with pytest.raises((ConnectionError, http.client.IncompleteRead)):
            reply.read()


def test_a_download_streams_stops_when_its_reader_leaves_and_never_looks_whole_if_it_failed(
    serve, interviewer
):
    with serve() as network:
        name, tablet = uuid.uuid4().hex, TabletClient(network.port, interviewer)
        tablet.connection.request("GET", f"/endless/{name}/", headers=tablet.headers)
        with tablet.connection.getresponse() as reply:
            assert reply.read(3) == b"xxx"
        tablet.connection.close()
        wait_until((settings.DATA_DIR / name).exists)

        assert network.tablet(interviewer).request("/failing/0/")[0] == 500
        with suppress(ConnectionError, http.client.IncompleteRead):
            assert network.tablet(interviewer).request("/failing/200/")[0] == 500
        assert "Private" not in network.serving.output


def test_the_page_that_sets_up_a_tablet_opens_while_300_connections_to_it_are_silent(serve):
    with serve("https") as network:
        port = int(network.serving.setup_url.rpartition(":")[2])
        silent = [network.bare(port) for _ in range(300)]
        assert network.serving.authority()
        silent[0].sendall(b"GET / HTTP/1.0\r\n\r\n")
        assert silent[0].recv(12) == b"HTTP/1.0 200"
