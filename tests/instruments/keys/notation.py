"""How a key is written down.

An item row is (id, codes, points, gate). Points go with the codes in order: "-" is no score, and "" is
an item without points. A gate is (item, the codes that open this one), or None. In a row for several
questions, "{}" stands for the question's number. An item that is typed has a Typed in place of its codes.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple


class Key(NamedTuple):
    items: list[tuple]
    scales: dict[str, tuple[str, str]]
    """For each scale, its basis and its members."""
    counts_as: dict[str, str] = {}
    value_sets: dict[str, Callable] = {}
    """For each index, its formula over the five levels."""

    def joined(self, other):
        return Key(self.items + other.items, *(a | b for a, b in zip(self[1:], other[1:], strict=True)))


class Typed(NamedTuple):
    type: str
    limits: tuple[float, float] | None = None


def spread(listing):
    """A listing such as "1, 3-5, 8a-f, N", written out."""
    found = []
    for part in listing.split(", "):
        first, _, last = part.partition("-")
        if last.isalpha():
            found += [first[:-1] + chr(letter) for letter in range(ord(first[-1]), ord(last) + 1)]
        else:
            found += map(str, range(int(first), int(last) + 1)) if last else [first]
    return found


def codes(listing):
    return [9 if code == "N" else int(code) for code in spread(listing)]


def ids(pattern, numbers):
    return " ".join(pattern.format(number) for number in spread(numbers))


def rows(pattern, numbers, options, points="", gate=None):
    """One row for each of several questions that share a key."""
    return [
        (pattern.format(number), options, points, gate and (gate[0].format(number), gate[1]))
        for number in spread(numbers)
    ]


def points_by_code(options, points):
    if not points:
        return dict.fromkeys(codes(options))
    values = [None if value == "-" else float(Fraction(value)) for value in points.split()]
    return dict(zip(codes(options), values, strict=True))


def scales(basis, pattern="q{}", **members):
    return {name: (basis, ids(pattern, numbers)) for name, numbers in members.items()}
