"""A request is acted on only once all of it has come."""

import http.client
import socket
import sys
from contextlib import closing

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.urls import reverse

from tests.servers import Server
from tests.tablet_client import TabletClient, tap


class OwnServer(Server):
    """A WSGI server that somebody brought."""

    def command(self):
        options = ["--interface", "wsgi", "--no-log", "--blocking-threads", "2", "--port", str(self.port)]
        return [sys.executable, "-m", "granian", *options, "qolsite.wsgi:application"]


@pytest.fixture(params=["serve", "wsgi"])
def port(request, server):
    if request.param == "serve":
        yield server.port
        return
    own = OwnServer().start()
    yield own.port
    own.kill()


def status_of_cut_off(tablet, path, body, **headers):
    """Send all but the last byte, and then the end of the connection."""
    with closing(tablet.connection) as connection:
        connection.request("POST", path, body[:-1], tablet.headers | headers | {"Content-Length": len(body)})
        connection.sock.shutdown(socket.SHUT_WR)
        return connection.getresponse().status


def test_a_post_that_ends_before_its_stated_length_is_refused(port, session, interviewer):
    tablet = TabletClient(port, interviewer)
    body = tablet.envelope(session.pk, [tap("q1", 3)]) + b" "
    assert status_of_cut_off(tablet, "/sync/", body) == 400
    assert not session.responses.exists()
    assert tablet.request("/sync/", body)[0] == 200
    assert session.responses.get().value == "3"


def test_a_chunked_post_that_lacks_its_last_chunk_is_refused(server, session, interviewer):
    tablet = TabletClient(server.port, interviewer)
    body = tablet.envelope(session.pk, [tap("q1", 3)])
    with closing(tablet.connection) as connection:
        chunk = b"%x\r\n%s\r\n" % (len(body), body)
        connection.request("POST", "/sync/", chunk, tablet.headers | {"Transfer-Encoding": "chunked"})
        connection.sock.shutdown(socket.SHUT_WR)
        assert connection.getresponse().status == 400
    assert not session.responses.exists()


@pytest.mark.parametrize("chunked", [False, True])
def test_a_large_file_is_taken_whole_from_one_who_may_import(chunked, port, coordinator):
    body = encode_multipart(BOUNDARY, {"file": SimpleUploadedFile("a.csv", b"\0" * 5_000_000)})
    tablet, path = TabletClient(port, coordinator), reverse("import_participants")
    tablet.headers["Content-Type"] = MULTIPART_CONTENT
    assert tablet.request(path, iter([body]) if chunked else body)[0] == 200
    assert status_of_cut_off(tablet, path, body) == 400


def test_a_large_file_from_anyone_else_is_refused_before_it_is_sent(server):
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)) as connection:
        connection.request("POST", reverse("import_participants"), headers={"Content-Length": "5000000"})
        assert connection.getresponse().status == 413
