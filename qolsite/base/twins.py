"""The rule of `instruments.twins`, for what is stored."""

from collections import defaultdict
from collections.abc import Iterable
from typing import TypeVar

from instruments.twins import plain, twin_key

__all__ = ["plain", "twin_key", "twins_among"]

T = TypeVar("T")


def twins_among(records: Iterable[T]) -> list[list[T]]:
    """Each set of records whose names, as `str` gives them, are twins."""
    by_key = defaultdict(list)
    for record in records:
        by_key[twin_key(str(record))].append(record)
    return [twins for twins in by_key.values() if len(twins) > 1]
