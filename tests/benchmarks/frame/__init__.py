"""What benchmarks share.

A benchmark is a module in tests/benchmarks/ whose `run()` yields `Figure`s. It runs in a process of its own,
with Django set up on a new, migrated study: once for each of its `DATABASES`, by default SQLite alone.
"""

import sys
from typing import NamedTuple


class Figure(NamedTuple):
    name: str
    value: float
    limit: float


class CannotRun(Exception):
    """This machine lacks something. The message says what."""


def say(message):
    print(message, file=sys.stderr, flush=True)
