"""A long job, such as an import on SQLite, keeps others from writing. A request waits for it only briefly."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.db import OperationalError, connection
from django.db.backends.base.base import BaseDatabaseWrapper

NO_TURN = "qolsite.no_turn"
"""Set in the environ of a request that has waited long enough behind others that write."""

LOCK_NOT_AVAILABLE = "55P03"
MOMENT_MS = 100


def wait_briefly(connection: BaseDatabaseWrapper, **signal: Any) -> None:
    """For the connections of a web server. A command has nobody waiting behind it, and waits longer."""
    setting = "PRAGMA busy_timeout" if connection.vendor == "sqlite" else "SET lock_timeout"
    connection.connection.execute(f"{setting} = {settings.BUSY_SECONDS * 1000}")


def is_cause_of(error: BaseException | None) -> bool:
    while error:
        on_sqlite = getattr(error, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_BUSY
        if on_sqlite or getattr(error, "sqlstate", None) == LOCK_NOT_AVAILABLE:
            return True
        error = error.__cause__ or error.__context__
    return False


@contextmanager
def skipped_if_busy() -> Iterator[None]:
    """For a transaction that the next request can make as well, so that a page does not wait for it."""
    try:
        with _waiting_a_moment():
            yield
    except OperationalError as error:
        if not is_cause_of(error):
            raise


@contextmanager
def _waiting_a_moment() -> Iterator[None]:
    """On PostgreSQL an import locks only the rows that it adds, so there is nothing to shorten."""
    if connection.vendor != "sqlite":
        yield
        return
    connection.ensure_connection()
    driver = connection.connection
    (usual,) = driver.execute("PRAGMA busy_timeout").fetchone()
    driver.execute(f"PRAGMA busy_timeout = {MOMENT_MS}")
    try:
        yield
    finally:
        driver.execute(f"PRAGMA busy_timeout = {usual}")
