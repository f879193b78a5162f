"""Each instrument's key, typed from its specification and never from the definition or its output.

An item row is (id, codes, points, gate). Points go with the codes in order: "-" is no score, and "" is
an item without points. A gate is (item, the codes that open this one), or None. In a row for several
questions, "{}" stands for the question's number.
"""

from fractions import Fraction
from typing import NamedTuple


class Key(NamedTuple):
    items: list[tuple]
    scales: dict[str, tuple[str, str]]
    """For each scale, its basis and its members."""
    counts_as: dict[str, str] = {}


def spread(listing):
    """A listing such as "1, 3-5, N", written out."""
    found = []
    for part in listing.split(", "):
        first, _, last = part.partition("-")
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


NHVQOL = Key(
    items=[
        ("q1", "0-10", "0 10 20 30 40 50 60 70 80 90 100", None),
        ("q2", "1-6", "100 80 60 40 20 0", None),
        *rows("q{}a", "3, 4", "1-5", "100 75 50 25 0"),
        *rows("q{}a", "5-17, 27-40", "1-7", "100 75 50 25 0 - -"),
        *rows("q{}a", "18-21, 41-44", "1-5", "0 25 50 75 100"),
        *rows("q{}a", "22-26, 45-50", "1-5", "0 33 - 67 100"),
        *rows("q{}a", "51-57", "1, 2", "- 100"),
        *rows("q{}b", "3-17, 27-40", "0-2", gate=("q{}a", "2-5")),
        *rows("q{}b", "18-26, 41-50", "0-2", gate=("q{}a", "1-4")),
        *rows("q{}b", "51-57", "1-3", "100 50 0", gate=("q{}a", "1")),
    ],
    counts_as={f"q{number}b": f"q{number}a" for number in spread("51-57")},
    scales={
        "general_vision": ("published", "q1 q2 " + ids("q{}a", "18, 19, 25, 42")),
        "reading": ("published", ids("q{}a", "5, 8, 17")),
        "ocular_symptoms": ("published", ids("q{}a", "4, 20, 51-57")),
        "adl": ("published", ids("q{}a", "12, 30-34")),
        "mobility": ("published", ids("q{}a", "9, 10, 27, 28, 29, 35, 46")),
        "activities": ("published", ids("q{}a", "6, 7, 14, 15, 16, 37, 38, 40")),
        "psychological": ("published", ids("q{}a", "3, 22, 23, 24, 26, 44, 45, 47, 48, 50")),
        "adapting": ("published", ids("q{}a", "41, 43")),
        "social": ("published", ids("q{}a", "11, 13, 21, 36, 39, 49")),
    },
)

KEYS = {"nhvqol": NHVQOL}
