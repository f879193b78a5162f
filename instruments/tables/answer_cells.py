"""What a cell means as the answer to one item."""

import re
from collections.abc import Iterable
from contextlib import suppress

from instruments.answers import RECORDED, Answer, AnswerError, Missing, clean, expected, to_number
from instruments.schema import Item
from instruments.tables.cells import NO_VALUE, folded
from instruments.tables.errors import printable

Spelling = str | float

_SCIENTIFIC = re.compile(r"[+-]?[0-9]([.,][0-9]+)?e[+-][0-9]{2,3}")


def _spelling(text: str) -> Spelling:
    """The same for 9, 9.0, 9,0 and 9E+00, and for words in any letter case."""
    words = folded(text)
    number = to_number(float(words.replace(",", ".")) if _SCIENTIFIC.fullmatch(words) else words)
    return words if number is None else number


def _labels(item: Item) -> dict[Spelling, int]:
    codes: dict[Spelling, set[int]] = {}
    for option in item.options:
        label = folded(option.label)
        spellings = [label, *(["n/a"] if option.not_applicable else [])]
        for code in {option.printed.lower(), str(option.code)}:
            spellings += [
                f"{label} ({code})",
                *(f"{code}{mark} {label}" for mark in ("", ".", ":", " -", " =")),
            ]
        for spelling in spellings if label else ():
            codes.setdefault(spelling, set()).add(option.code)
    # A label that two options share says nothing.
    return {spelling: found.pop() for spelling, found in codes.items() if len(found) == 1}


def _no_answers(item: Item) -> dict[Spelling, Answer]:
    meanings: dict[Spelling, Answer] = dict.fromkeys(NO_VALUE)
    for reason in Missing:
        meaning = reason if reason in RECORDED else None
        meanings[reason.code] = meanings[folded(f"{reason.label} ({reason.code})")] = meaning
        # "Refused" is a likely thing to write in a text box.
        if not item.kind.takes_any_words or reason not in RECORDED:
            meanings[folded(reason.label)] = meaning
    return meanings


class CellReader:
    def __init__(self, item: Item, missing_values: Iterable[str]) -> None:
        self.item, self.kind = item, item.kind
        self.labels = _labels(item)
        self.declared = {_spelling(value) for value in missing_values} - {""}
        self.no_answers = _no_answers(item) | dict.fromkeys(self.declared)
        self.kept: set[str] = set()
        """The user's missing values that were met and are real answers to this item."""

    def read(self, text: str) -> Answer | AnswerError:
        """The error is returned, not raised, so that it can be remembered like an answer."""
        spelling = _spelling(text)
        if self.kind.takes_any_words and spelling not in self.no_answers:
            try:
                return clean(self.item, text)
            except AnswerError as error:
                return AnswerError(f"{error}.")
        if not self.kind.takes_any_words and (answer := self._value(text, spelling)) is not None:
            if spelling in self.declared:
                self.kept.add(text)
            return answer
        if spelling in self.no_answers:
            return self.no_answers[spelling]
        labels = " or their labels" if self.labels else ""
        return AnswerError(
            f"'{printable(text)}' is not {expected(self.item)}{labels}. "
            "Correct it or, if it stands for no answer, list it in --missing-values."
        )

    def _value(self, text: str, spelling: Spelling) -> Answer:
        with suppress(AnswerError):
            return clean(self.item, spelling if self.kind.is_numeric else text)
        return self.labels.get(folded(text))
