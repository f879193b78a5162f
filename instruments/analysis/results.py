"""What an analysis gives: tables, each with its method, and what to draw beside them."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple


class Unavailable(Exception):
    """In place of a number that cannot be had: a plain sentence that says why."""


Cell = int | float | str | Unavailable | None
"""A float is always finite. None is a cell that does not apply."""


class Column(NamedTuple):
    key: str
    title: str
    kind: Literal["text", "count", "score", "percent", "coefficient", "p"] = "text"


class Histogram(NamedTuple):
    title: str
    edges: list[float]
    counts: list[int]


class Scree(NamedTuple):
    title: str
    eigenvalues: list[float]


class Forest(NamedTuple):
    title: str
    rows: list[tuple[str, float, float, float]]
    """A label, an odds ratio and its interval."""


@dataclass
class Table:
    id: str
    """Unique within one analysis, and fit for a file name."""
    title: str
    method: str
    n: int
    """The participants behind the table. A row that rests on fewer has an `n` of its own."""
    columns: list[Column] = field(default_factory=list)
    rows: list[dict[str, Cell]] = field(default_factory=list)
    """By column key. A row may have further keys, such as `id`, for programs."""
    instead: str = ""
    """Why there are no rows, as a plain sentence."""
    charts: list[Histogram | Scree | Forest] = field(default_factory=list)
