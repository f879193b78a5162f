"""What is wrong with a file, by row and column."""

from collections.abc import Iterable
from typing import NamedTuple

SHOWN = 50


class CellProblem(NamedTuple):
    row: int | None
    """As a spreadsheet numbers it. None if the problem is not in one row."""
    column: str
    """The header. Empty if the problem is not in one column."""
    message: str

    def __str__(self) -> str:
        parts = (self.row and f"row {self.row}", self.column and f"column {printable(self.column)}")
        place = ", ".join(part for part in parts if part)
        return f"{place[0].upper()}{place[1:]}: {self.message}" if place else self.message


class TableError(ValueError):
    """A file that cannot be read as it is. A plain message is a problem of the whole file."""

    def __init__(self, problems: str | Iterable[CellProblem]) -> None:
        listed = [CellProblem(None, "", problems)] if isinstance(problems, str) else problems
        self.problems = sorted(listed, key=lambda problem: problem.row or 0)
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:SHOWN]]
        if rest := len(self.problems) - len(lines):
            lines.append(f"... and {rest:,} more.")
        return "\n".join(lines)


def printable(text: str, length: int = 40) -> str:
    """A file's text for a message: short, on one line, and with nothing that steers a terminal."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:length])
    return f"{shown}..." if len(text) > length else shown


def first_few(names: Iterable[object], count: int = 8) -> str:
    listed = list(names)
    shown = ", ".join(printable(str(name)) for name in listed[:count])
    return f"{shown} and {len(listed) - count:,} more" if len(listed) > count else shown
