"""Copies of the study's database, so that two sizes can be timed in turns."""

from contextlib import contextmanager
from pathlib import Path
from time import perf_counter

from django.db import connection


def copy_database(label):
    """Returns the copy's name, for `using`. It goes when the benchmark's folder or server does."""
    name = connection.settings_dict["NAME"]
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            copy = str(Path(name).with_name(f"{label}.sqlite3"))
            cursor.execute("VACUUM INTO %s", [copy])
            return copy
        quote = connection.ops.quote_name
        cursor.execute(f"CREATE DATABASE {quote(label)} TEMPLATE {quote(name)}")
        return label


@contextmanager
def using(name):
    original = connection.settings_dict["NAME"]
    connection.close()
    connection.settings_dict["NAME"] = name
    try:
        connection.ensure_connection()
        yield
    finally:
        connection.close()
        connection.settings_dict["NAME"] = original


def seconds(work, *arguments):
    start = perf_counter()
    work(*arguments)
    return perf_counter() - start
