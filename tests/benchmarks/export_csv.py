"""The wide CSV beside the bare database driver, and its time and memory at 10 times the size."""

import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from statistics import median

import psycopg
from django.db import connection

from qolsite.exports.actions import export
from qolsite.exports.selection import Selection
from qolsite.interviews.models import Response
from tests.benchmarks.frame import CannotRun, Figure, say
from tests.benchmarks.frame.copies import copy_database, seconds, using
from tests.benchmarks.frame.stored import StoredStudy
from tests.servers import database_url

DATABASES = ["sqlite", "postgresql"]
FORMS = 10_000
# A process starts with its parent's peak, so a small one stands between this one and the command.
PEAK_OF_COMMAND = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def export_all(user, forms):
    lines = sum(chunk.count(b"\n") for chunk in export(Selection("nhvqol"), by=user).chunks)
    assert lines == forms + 1


def read_bare(driver, responses):
    cursor, count = driver.cursor(), 0
    cursor.execute(f"SELECT session_id, item, value, missing FROM {Response._meta.db_table}")
    # In batches, which is quicker than holding them all.
    while rows := cursor.fetchmany(2000):
        count += len(rows)
    assert count == responses


def over_driver(user, forms):
    on_sqlite, responses = connection.vendor == "sqlite", Response.objects.count()
    driver = (
        sqlite3.connect(connection.settings_dict["NAME"]) if on_sqlite else psycopg.connect(database_url())
    )
    with closing(driver):
        turns = [(seconds(export_all, user, forms), seconds(read_bare, driver, responses)) for _ in range(7)]
    ours, bare = map(median, zip(*turns, strict=True))
    say(f"  {forms} forms, {responses} responses: export {ours:.2f} s, driver {bare:.2f} s")
    return median(ours / bare for ours, bare in turns)


def peak_memory():
    command = [sys.executable, "-c", PEAK_OF_COMMAND, sys.executable, "-m", "qolsite", "export", "nhvqol"]
    peak = int(subprocess.check_output(command, env=os.environ | {"DATABASE_URL": database_url()}))
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def run(forms=FORMS):
    if sys.platform == "win32":
        raise CannotRun("Peak memory is read with getrusage, which Windows lacks.")
    stored = StoredStudy().grow_to(forms)
    user = stored.coordinator
    yield Figure("export_csv_over_driver", over_driver(user, forms), 3)

    small, small_peak = copy_database("small"), peak_memory()
    stored.grow_to(10 * forms)
    large_peak, growth = peak_memory(), []
    for _ in range(3):
        # Ten small exports last as long as a large one, and so meet as much of the machine's noise.
        with using(small):
            each = sum(seconds(export_all, user, forms) for _ in range(10)) / 10
        large = seconds(export_all, user, 10 * forms)
        say(f"  {forms} forms {each:.2f} s, {10 * forms} forms {large:.2f} s")
        growth.append(large / each)
    say(f"  peak memory {small_peak:.0f} MiB, then {large_peak:.0f} MiB")
    yield Figure("export_csv_time_at_10x", median(growth), 12)
    yield Figure("export_csv_memory_at_10x", large_peak / small_peak, 1.5)
