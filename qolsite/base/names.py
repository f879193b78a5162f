"""Finding a resident, a home or a visit by what a file or a filter calls it."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Generic, TypeVar

from django.http import Http404

from instruments.tables.errors import first_few, printable
from qolsite.base.refusal import Refusal
from qolsite.base.twins import twin_key

T = TypeVar("T")


def spelling(name: str, typed: bool = False) -> bytes:
    """Equal for names that are surely one: no study holds two that differ only in the case of A to Z.

    In a typed file, a doubled space is a slip too.
    """
    letters = name.encode().lower()
    return b" ".join(letters.split()) if typed else letters


class ByName(Generic[T]):
    """Records by their name or a twin of it. Where twins are stored, only the exact name finds one."""

    def __init__(self, records: Iterable[T], *, among: Iterable[str] = (), typed: bool = False) -> None:
        """`among` is all the study's names, where `records` are only those that the user may see."""
        self.exact = {str(record): record for record in records}
        self.typed = typed
        self.hidden = {twin_key(name) for name in among if name not in self.exact}
        self.twins: dict[str, list[T]] = defaultdict(list)
        for name, record in self.exact.items():
            self.twins[twin_key(name)].append(record)
        self.first_met: dict[str, tuple[int, str]] = {}

    def get(self, name: str) -> T | None:
        if name in self.exact:
            return self.exact[name]
        key = twin_key(name)
        return self.twins[key][0] if len(self.twins[key]) == 1 and key not in self.hidden else None

    def chosen(self, name: str) -> T | None:
        """The same for a filter, which is refused if it could mean two."""
        if problem := self.problem(name):
            raise Refusal(problem)
        return self.get(name)

    def problem(self, name: str, row: int | None = None) -> str:
        """Why the name cannot be placed safely, if so. With its row, it is set against the rows before."""
        key = twin_key(name)
        if len(self.twins[key]) > 1:
            unsure = f"'{printable(name)}' could be more than one: {first_few(self.twins[key])}."
            return "" if name in self.exact else f"{unsure} Copy it exactly, or rename one of them."
        if row is None:
            return ""
        first_row, first = self.first_met.setdefault(key, (row, name))
        if spelling(first, self.typed) == spelling(name, self.typed):
            return ""
        return (
            f"'{printable(name)}' reads the same as '{printable(first)}' in row {first_row}, but is typed "
            "differently. If they are one, type them alike. If they are two, rename one."
        )

    def add(self, record: T) -> T:
        twins = self.twins[twin_key(str(record))]
        if not twins:
            twins.append(record)
        return twins[0]

    def listed(self) -> str:
        return first_few(self.exact) or "none"


def named_or_404(records: Iterable[T], name: str) -> T:
    if (found := ByName(records).chosen(name)) is None:
        raise Http404
    return found
