"""Why each item of a stored form has no answer, worked out quickly enough for a whole study."""

from collections.abc import Callable
from functools import lru_cache
from operator import itemgetter

from instruments import Instrument, Missing
from instruments.answers import RECORDED
from instruments.logic import Sheet
from qolsite.exports.snapshot import StoredForm
from qolsite.interviews.storage import from_row

CODES = {reason: str(reason.code) for reason in Missing}
RECORDED_CODES = {reason.value: CODES[reason] for reason in RECORDED}
PATTERNS_PER_ITEM = 1024


class Reasons:
    """An item's reason depends only on itself and the gates above it, and those patterns recur."""

    def __init__(self, instrument: Instrument) -> None:
        self.not_reached = dict.fromkeys(instrument.items, CODES[Missing.NOT_REACHED])
        deciding = {item.id: [item.id] for item in instrument.items.values() if item.ask_if}
        for gate, below in instrument.dependents.items():
            for item in below:
                deciding[item.id].append(gate)
        self.conditional = [
            (name, itemgetter(*names), _reason_of(instrument, names)) for name, names in deciding.items()
        ]

    def cells(self, form: StoredForm) -> dict[str, str]:
        """For every item of the version, its stored value or the code of its reason."""
        values = form.values
        cells = self.not_reached.copy()
        for name, reason in form.reasons.items():
            cells[name] = RECORDED_CODES[reason]
        cells |= values
        # Patterns are read from what was recorded, so the results are kept apart until the end.
        cells |= {name: code(read(cells)) for name, read, code in self.conditional if name not in values}
        return cells


def _reason_of(instrument: Instrument, names: list[str]) -> Callable[[tuple[str, ...]], str]:
    """The code for the first of the items, given the cells of them all. No answer can equal a code."""
    recorded = {code: reason for reason, code in RECORDED_CODES.items()} | {CODES[Missing.NOT_REACHED]: ""}

    @lru_cache(PATTERNS_PER_ITEM)
    def code(pattern: tuple[str, ...]) -> str:
        answers = {
            name: from_row(instrument.items[name], "" if cell in recorded else cell, recorded.get(cell, ""))
            for name, cell in zip(names, pattern, strict=True)
        }
        reason = Sheet(instrument, answers).outcome(names[0])
        assert isinstance(reason, Missing)
        return CODES[reason]

    return code
