"""Skip logic. static/interviews/wizard/logic.js follows the same rules on the tablet.

An item is open when its condition holds, closed when a recorded answer rules it out, and undecided
while a gate that it needs has no answer. A form shows open items. A file can hold an answer to an
undecided item, and that answer counts.
"""

from enum import Enum

from instruments.answers import Answer, Answers, Missing, is_value
from instruments.schema import Condition, Instrument, Item


class State(Enum):
    OPEN = "open"
    CLOSED = "closed"
    UNDECIDED = "undecided"


def _evaluate(condition: Condition, answers: Answers, known: dict[str, State]) -> State:
    if condition.item:
        value = answers.get(condition.item)
        if known[condition.item] is State.CLOSED:
            return State.CLOSED
        if not isinstance(value, int | float):
            return State.UNDECIDED
        holds = (
            (not condition.codes or value in condition.codes)
            and (condition.min is None or value >= condition.min)
            and (condition.max is None or value <= condition.max)
        )
        return State.OPEN if holds else State.CLOSED
    parts = {_evaluate(part, answers, known) for part in condition.all or condition.any}
    decisive, otherwise = (State.CLOSED, State.OPEN) if condition.all else (State.OPEN, State.CLOSED)
    if decisive in parts:
        return decisive
    return State.UNDECIDED if State.UNDECIDED in parts else otherwise


def states(instrument: Instrument, answers: Answers) -> dict[str, State]:
    known = dict.fromkeys(instrument.items, State.OPEN)
    for item in instrument.items.values():
        if item.ask_if:
            known[item.id] = _evaluate(item.ask_if, answers, known)
    return known


def ruled_out(instrument: Instrument, answers: Answers) -> list[str]:
    """Items that have an answer although a recorded answer closes them."""
    closed = (name for name, state in states(instrument, answers).items() if state is State.CLOSED)
    return [name for name in closed if answers.get(name) is not None]


class Sheet:
    """One form's answers, kept true to the skip logic while they change."""

    def __init__(self, instrument: Instrument, answers: Answers) -> None:
        self.instrument = instrument
        self.answers: dict[str, Answer] = {name: a for name, a in answers.items() if a is not None}
        self.states = states(instrument, self.answers)

    def shows(self, item_id: str) -> bool:
        state = self.states[item_id]
        return state is State.OPEN or (state is State.UNDECIDED and item_id in self.answers)

    def set(self, item_id: str, answer: Answer) -> dict[str, Answer]:
        """Change one answer. Returns the answers that this withdraws."""
        if answer is None:
            self.answers.pop(item_id, None)
        else:
            self.answers[item_id] = answer
        withdrawn = {}
        for item in self.instrument.dependents[item_id]:
            assert item.ask_if
            before = self.states[item.id]
            self.states[item.id] = now = _evaluate(item.ask_if, self.answers, self.states)
            if now is not State.OPEN and now is not before and item.id in self.answers:
                withdrawn[item.id] = self.answers.pop(item.id)
        return withdrawn

    def outcome(self, item_id: str) -> Answer:
        """The answer, or which of the four reasons for none applies. Never None."""
        state = self.states[item_id]
        if state is State.CLOSED:
            return Missing.SKIPPED
        if item_id in self.answers:
            return self.answers[item_id]
        # Not reached if it, or a blank gate that it waits for, could still be asked.
        waiting, seen = [item_id], {item_id}
        for name in waiting:
            if name in self.answers or self.states[name] is State.CLOSED:
                continue
            if self.states[name] is State.OPEN:
                return Missing.NOT_REACHED
            gates = self.instrument.items[name].gates - seen
            waiting += gates
            seen |= gates
        return Missing.SKIPPED

    def asked(self) -> list[Item]:
        """The items that the interview must put to the resident, as the answers stand."""
        at_review = self.instrument.coordinator_items
        items = self.instrument.items.values()
        return [
            item for item in items if not item.optional and item.id not in at_review and self.shows(item.id)
        ]

    def gaps(self) -> list[Item]:
        """Asked items with neither an answer nor a reason for none."""
        return [item for item in self.asked() if item.id not in self.answers]

    def unanswered(self) -> list[Item]:
        """Asked items without a value, whatever the reason."""
        return [item for item in self.asked() if not is_value(self.answers.get(item.id))]
