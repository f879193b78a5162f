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
from granian.log import LogLevels

from qolsite.server.addresses import Address
from qolsite.server.entrances import Entrance

THREADS = 8
"""Requests in hand at once, each with a database connection. Others wait their turn."""


def run(address: Address, port: int, entrance: Entrance) -> None:
    """Serve until stopped. There is no access log, because an address can hold a one-time token."""
    server = Granian(
        settings.WSGI_APPLICATION,
        address=str(address),
        port=port,
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,
        websockets=False,
        ssl_cert=entrance.cert,
        ssl_key=entrance.key,
        ssl_protocol_min=SSLProtocols.tls12,
        blocking_threads=THREADS,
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
    server.serve(target_loader=functools.partial(_load_application, entrance), wrap_loader=False)


def _load_application(entrance: Entrance) -> Any:
    if parent := multiprocessing.parent_process():
        threading.Thread(target=_end_with, args=[parent], daemon=True).start()
    from qolsite.wsgi import application

    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, *entrance.hosts]
    if entrance.cert:
        settings.SESSION_COOKIE_SECURE = settings.CSRF_COOKIE_SECURE = True
    return application


def _end_with(parent: BaseProcess) -> None:
    parent.join()
    os._exit(1)
