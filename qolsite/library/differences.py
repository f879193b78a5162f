"""Everything in which two versions of a definition differ, for the administrator who decides."""

import re
from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any, NamedTuple

from instruments import Instrument
from instruments.answers import number_text
from instruments.tables.errors import first_few
from qolsite.library import plain_words

Marked = list[tuple[str, bool]]
"""A text in pieces, each with whether the other text lacks it."""


class Difference(NamedTuple):
    where: str
    what: str
    old: Marked
    new: Marked


def differences(old: Instrument, new: Instrument) -> list[Difference]:
    """One change in many places, as to a shared list of options, is listed once."""
    before, after = dict(_settings(old, new)), dict(_settings(new, old))
    places = defaultdict(list)
    for where, what in after | before:
        was, now = before.get((where, what), ""), after.get((where, what), "")
        if was != now:
            places[what, was, now].append(where)
    return [
        Difference(first_few(found, 4), what.replace("_", " "), *_marked(was, now))
        for (what, was, now), found in places.items()
    ]


def _settings(instrument: Instrument, other: Instrument) -> Iterator[tuple[tuple[str, str], str]]:
    """Each setting as text, by its part and its name. An item that `other` lacks is one setting."""
    parts = {"Questionnaire": instrument.model_dump(exclude={"sections", "scales"})}
    for place, section in enumerate(instrument.sections, 1):
        parts[f"Section {place}"] = section.model_dump() | {"items": [item.id for item in section.items]}
    for name, item in instrument.items.items():
        parts[f"Item {name}"] = {"question": item.text}
        if name in other.items:
            parts[f"Item {name}"] = item.model_dump() | {
                "options": {option.printed: option.label or option.printed for option in item.options},
                "ask_if": item.ask_if and plain_words.condition(instrument, item.ask_if),
                "points": {code: "no score" if p is None else p for code, p in item.points.items()},
            }
    parts["Questionnaire"]["scales"] = list(instrument.scale_by_id)
    parts |= {f"Scale {scale.id}": scale.model_dump(exclude={"id"}) for scale in instrument.scales}
    return (((where, what), _text(value)) for where, part in parts.items() for what, value in part.items())


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_text(each)}" for key, each in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(map(_text, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else number_text(value) if isinstance(value, float) else str(value)


def _marked(was: str, now: str) -> tuple[Marked, Marked]:
    one, other = (re.findall(r"\w+|\W", text) for text in (was, now))
    # Without its short cut the matcher would take minutes over a very long text.
    steps = SequenceMatcher(None, one, other, autojunk=len(other) > 2000).get_opcodes()
    return (
        [("".join(one[start:end]), step != "equal") for step, start, end, _, _ in steps if end > start],
        [("".join(other[start:end]), step != "equal") for step, _, _, start, end in steps if end > start],
    )
