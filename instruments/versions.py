"""How two versions of a definition stand to each other."""

from typing import Any

from instruments.schema import Instrument

_KEY = {"points", "points_per_unit", "counts_as"}
_REMARKS = {"note", "highlight", "reconstructed", "option_list"}


def same_questions(one: Instrument, other: Instrument) -> bool:
    """The words count too: with two labels swapped, a code no longer means what the resident said."""

    def asked(instrument: Instrument) -> list[Any]:
        return [
            (section.instruction, item.model_dump(exclude=_KEY | _REMARKS))
            for section in instrument.sections
            for item in section.items
        ]

    return asked(one) == asked(other)


def same_key(one: Instrument, other: Instrument) -> bool:
    def key(instrument: Instrument) -> list[Any]:
        return [instrument.scales, [item.model_dump(include=_KEY) for item in instrument.items.values()]]

    return key(one) == key(other)


def corrects(new: Instrument, old: Instrument) -> bool:
    return same_questions(new, old) and not same_key(new, old)
