"""What a browser sends reaches Django unchanged, and the reverse."""

import http.client
import socket
from contextlib import closing

import pytest
from django.templatetags.static import static

from qolsite.server.gateway import _environ


@pytest.fixture
def ask(server):
    def reply_to(method, path, **headers):
        link.request(method, path, headers=headers)
        reply = link.getresponse()
        return reply.status, reply.headers, reply.read()

    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)) as link:
        yield reply_to


def test_a_file_of_several_blocks_comes_whole_in_part_or_not_at_all_on_one_connection(ask):
    sheet = static("bootstrap/bootstrap.min.css")
    _, headers, whole = ask("GET", sheet)
    assert len(whole) == int(headers["Content-Length"]) > 200_000
    assert ask("HEAD", sheet)[1]["Content-Length"] == str(len(whole))
    assert ask("GET", sheet, Range="bytes=10-19")[::2] == (206, whole[10:20])
    assert ask("GET", sheet, **{"If-None-Match": headers["ETag"]})[::2] == (304, b"")


@pytest.mark.parametrize("path", [b"/%ff%00/", "/é/?q=é".encode(), b"/%/?%"])
def test_an_odd_address_is_not_found(path, server):
    with socket.create_connection(("127.0.0.1", server.port), timeout=60) as link:
        link.sendall(b"GET %s HTTP/1.1\r\nHost: localhost\r\n\r\n" % path)
        assert link.recv(12) == b"HTTP/1.1 404"


def test_repeated_headers_are_joined_and_one_with_underscores_cannot_pass_for_the_proxy_s():
    headers = [
        (b"cookie", b"a=1"),
        (b"cookie", b"b=2"),
        (b"x-forwarded-for", b"10.0.0.1"),
        (b"x-forwarded-for", b"10.0.0.2"),
        (b"x_forwarded_for", b"10.0.0.3"),
    ]
    line = {"method": "GET", "raw_path": b"/", "query_string": b"", "http_version": "1.1", "scheme": "http"}
    environ = _environ(line | {"server": ("127.0.0.1", 80), "client": ("127.0.0.1", 1), "headers": headers})
    assert (environ["HTTP_COOKIE"], environ["HTTP_X_FORWARDED_FOR"]) == ("a=1; b=2", "10.0.0.1,10.0.0.2")
