"""A server on the test's database, with a way to take the database from it or to fill its disk."""

import socket
import sqlite3
import threading
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import pytest
from django.db import connection

from tests.backups.sleep_study import run_sql
from tests.servers import Server, database_url


class Relay:
    """Passes connections from a loopback port to the test's PostgreSQL, unless it is down."""

    def __init__(self, target):
        self.target, self.is_down, self.ends = target, False, []
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        with suppress(OSError):
            while True:
                near, _ = self.listener.accept()
                if self.is_down:
                    near.close()
                    continue
                far = socket.create_connection(self.target)
                self.ends += [near, far]
                for ends in [(near, far), (far, near)]:
                    threading.Thread(target=self.carry, args=ends, daemon=True).start()

    def carry(self, source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(data)

    def cut(self):
        while self.ends:
            with closing(self.ends.pop()) as end, suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def close(self):
        self.ends.append(self.listener)
        self.cut()

    @contextmanager
    def down(self):
        self.is_down = True
        self.cut()
        yield
        self.is_down = False


@contextmanager
def locked_file():
    with closing(sqlite3.connect(connection.settings_dict["NAME"], timeout=30)) as other:
        other.execute("BEGIN IMMEDIATE")
        yield


@contextmanager
def no_file_may_grow(server):
    resource = pytest.importorskip("resource")
    tasks = Path(f"/proc/{server.process.pid}/task")
    workers = [int(pid) for listing in tasks.glob("*/children") for pid in listing.read_text().split()]
    if not workers:
        pytest.skip("This system does not list a process's children.")
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    for pid in workers:
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (0, usual[1]))
    yield
    for pid in workers:
        resource.prlimit(pid, resource.RLIMIT_FSIZE, usual)


@contextmanager
def commits_find_no_space():
    """PostgreSQL's disk is not ours to fill, so a trigger gives its error at the last moment: on commit."""
    run_sql(
        "CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$",
        "CREATE CONSTRAINT TRIGGER no_space AFTER INSERT ON audit_auditevent INITIALLY DEFERRED "
        "FOR EACH ROW EXECUTE FUNCTION no_space()",
    )
    try:
        yield
    finally:
        run_sql("DROP FUNCTION no_space CASCADE")


@contextmanager
def troubled_server():
    """Yields the server and its troubles by name. Each lasts for a `with` block."""
    with ExitStack() as stack:
        if connection.vendor == "sqlite":
            server = Server(DJANGO_SETTINGS_MODULE="tests.backups.impatient_settings")
            troubles = {"database down": locked_file, "disk full": lambda: no_file_may_grow(server)}
        else:
            host, port = (connection.settings_dict[part] for part in ("HOST", "PORT"))
            if not host or host.startswith("/"):
                pytest.skip("The relay needs a PostgreSQL that is reached by TCP.")
            relay = stack.enter_context(closing(Relay((host, int(port or 5432)))))
            url = database_url().replace(f"@{host}:{port or 5432}/", f"@127.0.0.1:{relay.port}/")
            server = Server(DATABASE_URL=url)
            troubles = {"database down": relay.down, "disk full": commits_find_no_space}
        stack.callback(server.start().kill)
        yield server, troubles
