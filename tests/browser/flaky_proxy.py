"""Bad Wi-Fi between a tablet and a test's server, on loopback."""

import threading
from collections import Counter
from contextlib import closing, suppress
from enum import Enum, auto
from http.client import HTTPConnection, HTTPException
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

PORTAL_PAGE = b"<!doctype html><title>Guest Wi-Fi</title><h1>Accept the terms to go on</h1>"


class Fate(Enum):
    PASS = auto()
    DROP_REQUEST = auto()
    DROP_REPLY = auto()
    ERROR_500 = auto()
    PORTAL = auto()
    DOWN = auto()


class Request(NamedTuple):
    method: str
    path: str
    body: bytes

    @property
    def is_sync(self):
        return self.path == "/sync/"


class _Relay(BaseHTTPRequestHandler):
    """Speaks HTTP/1.0: on a connection that is kept open, Chromium would hide a drop by sending again."""

    def relay(self):
        proxy, length = self.server.proxy, int(self.headers.get("Content-Length", 0))
        request = Request(self.command, self.path, self.rfile.read(length))
        if len(request.body) < length:
            return
        fate = Fate.DOWN if proxy.down else proxy.policy(request)
        reply = None
        if fate in (Fate.PASS, Fate.DROP_REPLY):
            reply = self.ask_server(request)
            fate = fate if reply else Fate.DOWN
        elif fate is Fate.ERROR_500:
            reply = 500, [("Content-Type", "text/plain")], b"Proxy error"
        elif fate is Fate.PORTAL:
            reply = 200, [("Content-Type", "text/html")], PORTAL_PAGE
        proxy.log.append((request, fate))
        if reply and fate is not Fate.DROP_REPLY:
            self.answer(*reply)

    do_GET = do_POST = relay

    def ask_server(self, request):
        connection = HTTPConnection("127.0.0.1", self.server.proxy.server.port, timeout=30)
        with closing(connection), suppress(OSError, HTTPException):
            connection.request(request.method, request.path, request.body or None, dict(self.headers))
            response = connection.getresponse()
            return response.status, response.getheaders(), response.read()
        return None

    def answer(self, status, headers, body):
        self.send_response_only(status)
        for name, value in headers:
            if name.lower() not in ("connection", "content-length", "transfer-encoding"):
                self.send_header(name, value)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def handle(self):
        with suppress(ConnectionError):  # The tab was closed.
            super().handle()


class _Listener(ThreadingHTTPServer):
    request_queue_size = 64


class FlakyProxy:
    """Use as `with FlakyProxy(server) as proxy`, and open a tablet at `proxy.url`.

    `policy` gives each Request its Fate. While `down` is true, nothing gets through.
    `log` holds each (Request, Fate); a request that found no server is logged as DOWN.
    """

    def __init__(self, server):
        self.server, self.down, self.log = server, False, []
        self.treat_syncs(Fate.PASS)
        self._listener = _Listener(("127.0.0.1", 0), _Relay)
        self._listener.proxy = self
        self.url = f"http://localhost:{self._listener.server_port}"

    def treat_syncs(self, fate):
        """Give every sync this fate, and let pages through."""
        self.policy = lambda request: fate if request.is_sync else Fate.PASS

    @property
    def sync_fates(self):
        return Counter(fate for request, fate in list(self.log) if request.is_sync)

    def __enter__(self):
        threading.Thread(target=self._listener.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *error):
        self._listener.shutdown()
        self._listener.server_close()
