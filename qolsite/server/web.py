"""The web server. A new process may import this module before Django is set up, so it imports no model."""

import functools
import multiprocessing
import os
import signal
import sys
import threading
from multiprocessing.process import BaseProcess
from typing import Any

from django.conf import settings
from granian import Granian
from granian.constants import HTTPModes, Interfaces, SSLProtocols
from granian.http import HTTP1Settings
from granian.log import LogLevels

from qolsite.server import sockets
from qolsite.server.addresses import Address
from qolsite.server.gateway import Gateway
from qolsite.server.listeners import Entrance

THREADS = 8
"""Requests in hand at once, each with a database connection. Others wait their turn."""


def run(address: Address, port: int, entrance: Entrance) -> None:
    """Serve until stopped. There is no access log, because an address can hold a one-time token."""
    server = Granian(
        settings.WSGI_APPLICATION,
        address=str(address),
        port=port,
        interface=Interfaces.ASGINL,
        http=HTTPModes.http1,
        http1_settings=HTTP1Settings(header_read_timeout=settings.SILENT_SECONDS * 1000),
        backpressure=sockets.make_room(),
        websockets=False,
        ssl_cert=entrance.cert,
        ssl_key=entrance.key,
        ssl_protocol_min=SSLProtocols.tls12,
        log_level=LogLevels.error,
        log_access=False,
        respawn_failed_workers=True,
        workers_kill_timeout=5,
    )
    if sys.platform != "win32":
        # granian takes a closed terminal as a call to reload, and would run on unseen.
        under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
        on_hangup = signal.SIG_IGN if under_nohup else server.signal_handler_interrupt
        server.on_startup(lambda: signal.signal(signal.SIGHUP, on_hangup))
    server.serve(target_loader=functools.partial(_load_application, entrance, port), wrap_loader=False)


def _load_application(entrance: Entrance, port: int) -> Any:
    if parent := multiprocessing.parent_process():
        threading.Thread(target=_end_with, args=[parent], daemon=True).start()
    from qolsite.wsgi import application

    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, *entrance.hosts]
    if entrance.cert:
        settings.SESSION_COOKIE_SECURE = settings.CSRF_COOKIE_SECURE = True
    gateway = Gateway(application, THREADS)
    # The port is opened only after this has returned.
    set_deadline = functools.cache(lambda: sockets.drop_those_not_reading(port, settings.SILENT_SECONDS))

    async def serve(*request: Any) -> None:
        set_deadline()
        await gateway(*request)

    return serve


def _end_with(parent: BaseProcess) -> None:
    parent.join()
    os._exit(1)
