"""The page that sets a tablet up. It is plain HTTP, since a tablet cannot use HTTPS until it has been here.

Its files are made before the port opens, and no request reaches Django, so the study cannot be read here.
"""

import socket
import socketserver
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from typing import Any

import segno
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from qolsite.server.addresses import Address
from qolsite.server.https.authority import Authority

Files = dict[str, tuple[str, bytes]]
"""The content type and the content at each path."""

CERTIFICATE = "/qolsite-authority.crt"
SHEETS = ["bootstrap/bootstrap.min.css", "base/site.css", "server/tablet.css"]
HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; img-src data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
}


def files(authority: Authority, page_url: str, study_urls: list[str]) -> Files:
    context = {
        "authority": authority,
        "certificate": CERTIFICATE,
        "page_url": page_url,
        "qr_code": segno.make_qr(page_url).svg_data_uri(scale=7, light="white"),
        "study_urls": study_urls,
    }
    sheets = [Path(str(finders.find(str(Path(sheet))))).read_bytes() for sheet in SHEETS]
    return {
        "/": ("text/html; charset=utf-8", render_to_string("server/tablet.html", context).encode()),
        "/page.css": ("text/css; charset=utf-8", b"\n".join(sheets)),
        CERTIFICATE: ("application/x-x509-ca-cert", authority.download),
    }


@contextmanager
def served(address: Address, port: int, offered: Files) -> Iterator[None]:
    """Serve on a port that `addresses.reserved` holds."""
    with _Server(address, port, offered) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield
        finally:
            server.shutdown()


class _Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = socket.SOMAXCONN
    allow_reuse_address = sys.platform != "win32"
    allow_reuse_port = sys.platform == "linux"

    def __init__(self, address: Address, port: int, offered: Files) -> None:
        self.address_family = socket.AF_INET6 if address.version == 6 else socket.AF_INET
        self.offered = offered
        super().__init__((str(address), port), _Handler)

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A tablet that leaves the Wi-Fi is no news."""
        if not isinstance(sys.exception(), OSError):
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: _Server
    timeout = 10

    def do_GET(self) -> None:
        path = self.path.partition("?")[0]
        if path not in self.server.offered:
            self.send_error(HTTPStatus.NOT_FOUND, explain="This port has only the page that sets up a tablet")
            return
        content_type, content = self.server.offered[path]
        self.send_response(HTTPStatus.OK)
        for name, value in (HEADERS | {"Content-Type": content_type, "Content-Length": len(content)}).items():
            self.send_header(name, str(value))
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(content)

    do_HEAD = do_GET

    def log_message(self, format: str, *args: Any) -> None:
        """There is no access log."""
