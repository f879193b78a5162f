"""A PostgreSQL server with its default settings, which lasts for one benchmark."""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.benchmarks.frame import CannotRun


def _binaries():
    if on_path := shutil.which("initdb"):
        return Path(on_path).resolve().parent
    debian = list(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    if not debian:
        raise CannotRun("PostgreSQL's initdb was not found. Install the server, or put initdb on the path.")
    return max(debian, key=lambda path: float(path.parts[-3])).parent


@contextmanager
def throwaway_postgresql():
    """Yields the address of an empty database on loopback."""
    binaries, password = _binaries(), secrets.token_hex()
    # PostgreSQL refuses to run as root.
    owner = "postgres" if os.name == "posix" and os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory(prefix="qolsite-bench-") as folder:

        def call(program, *arguments):
            command = [binaries / program, "-D", "data", *arguments]
            done = subprocess.run(command, cwd=folder, user=owner, capture_output=True, text=True)
            if done.returncode:
                raise CannotRun(f"{program} failed: {done.stderr.strip()}")

        secret = Path(folder) / "password"
        secret.write_text(password)
        for path in (folder, secret) if owner else ():
            try:
                shutil.chown(path, owner)
            except LookupError:
                raise CannotRun("As root, PostgreSQL needs a user named postgres.") from None
        call("initdb", "--no-sync", "-Uqolsite", "-EUTF8", "-Ascram-sha-256", "--pwfile=password")
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        where = f"-h 127.0.0.1 -p {port} -c unix_socket_directories="
        call("pg_ctl", "-l", "log", "-o", where, "-w", "start")
        try:
            yield f"postgres://qolsite:{password}@127.0.0.1:{port}/postgres"
        finally:
            call("pg_ctl", "-m", "immediate", "-w", "stop")
