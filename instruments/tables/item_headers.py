"""Which header stands for which item."""

import re
from collections.abc import Iterable

from instruments.schema import Instrument
from instruments.tables.cells import folded
from instruments.tables.table import header_key

# Marks between two digits stay: q1_1 is not q11.
_PUNCTUATION = re.compile(r"(?<=[^\W\d_])[ ._(-]+|(?<=\d)[ ._(-]+(?=[^\W\d_])|[.):]$")
_EXPORTS_OWN = re.compile(r"form\.key|\w+\.v\d+")


def _loose(header: str) -> str:
    return _PUNCTUATION.sub("", folded(header[:250]))


class ItemHeaders:
    def __init__(self, instrument: Instrument, also: Iterable[str]) -> None:
        self.ids = instrument.items
        self.also = {header_key(name) for name in also}
        self.taken = self.also | set(instrument.scale_by_id)
        self.spellings: dict[str, str | None] = {}
        # A spelling that two items share means neither. Each kind of spelling overrides those before it.
        for pattern in ("q{0.number}", "{0.number}", "{0.id}"):
            kind: dict[str, str | None] = {}
            for item in instrument.items.values():
                spelling = _loose(pattern.format(item))
                kind[spelling] = None if spelling in kind else item.id
            self.spellings |= kind

    def item_id(self, header: str) -> str | None:
        key = header_key(header)
        if key in self.ids:
            return key
        if _EXPORTS_OWN.fullmatch(header) and header.partition(".")[0] in ("form", *self.ids):
            return None
        return None if key in self.taken else self.spellings.get(_loose(header))

    def names(self, cells: list[str]) -> set[str]:
        """The known columns in a row, without bare numbers, which a row of answers has too."""
        words = (cell for cell in set(cells) if cell and not cell.rstrip(".").isdecimal())
        return {
            name
            for cell in words
            if (name := self.item_id(cell) or header_key(cell)) in self.also or name in self.ids
        }

    def likelihood(self, cells: list[str]) -> int:
        """How much a row looks like the header. One name outweighs any count of bare numbers."""
        numbers = {self.item_id(cell) for cell in set(cells) if cell.rstrip(".").isdecimal()} - {None}
        return 3 * len(self.names(cells)) + min(len(numbers), 2)
