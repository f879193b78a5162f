"""One process at a time may migrate, seed or restore a database."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection
from filelock import FileLock

from qolsite.base.commands import study_location
from qolsite.base.refusal import Refusal

ADVISORY_LOCK = int.from_bytes(b"qolsite")


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """Wait for any other process that is preparing this database. A lock ends with its process."""
    try:
        if connection.vendor == "sqlite":
            with FileLock(f"{connection.settings_dict['NAME']}.lock"):
                yield
        else:
            _connect()
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_lock(%s)", [ADVISORY_LOCK])
            yield
    finally:
        # This frees the advisory lock, and keeps the web server's process from inheriting the connection.
        connection.close()


def _connect() -> None:
    try:
        connection.ensure_connection()
    except OperationalError as error:
        cause = str(error).partition("\n")[0]
        raise Refusal(
            f"Cannot reach {study_location()}. Check DATABASE_URL, and that PostgreSQL is running.\n{cause}"
        ) from None
