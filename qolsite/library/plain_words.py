"""A definition's skips, points and scales, said for a reader who does not know the format."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from instruments import Instrument, Item, Scale
from instruments.answers import expected, number_text
from instruments.schema import Condition, Term


@dataclass
class Question:
    item: Item
    condition: str
    takes: str
    options: list[dict[str, str]]
    scoring: str


def _series(words: Sequence[str], joint: str) -> str:
    return f"{', '.join(words[:-1])} {joint} {words[-1]}" if len(words) > 1 else "".join(words)


def _points(value: float | None) -> str:
    return "no score" if value is None else number_text(round(value, 2))


def condition(instrument: Instrument, rule: Condition, *, nested: bool = False) -> str:
    if rule.item:
        item = instrument.items[rule.item]
        return f"the answer to {item.number} is {_wanted(item, rule)}"
    parts = rule.all or rule.any
    words = [condition(instrument, part, nested=nested or len(parts) > 1) for part in parts]
    text = (", and " if rule.all else ", or ").join(words)
    return f"({text})" if nested and len(parts) > 1 else text


def _wanted(item: Item, test: Condition) -> str:
    if test.codes:
        options = item.option_by_code
        codes = _series([options[c].printed if c in options else str(c) for c in test.codes], "or")
        only = options.get(test.codes[0]) if len(test.codes) == 1 else None
        return f"{codes} ({only.label})" if only and only.label else codes
    low, high = (None if limit is None else number_text(limit) for limit in (test.min, test.max))
    return f"from {low} to {high}" if low and high else f"{low} or more" if low else f"{high} or less"


def _scoring(instrument: Instrument, item: Item) -> Iterator[str]:
    if item.points_per_unit is not None:
        yield f"The points are the answer times {number_text(item.points_per_unit)}."
    if item.counts_as:
        yield f"When this scores, its points stand for question {instrument.items[item.counts_as].number}."


def question(instrument: Instrument, item: Item) -> Question:
    options = [
        {"code": o.printed, "label": o.label, "points": _points(item.points.get(o.code))}
        for o in item.options
    ]
    rule = condition(instrument, item.ask_if) if item.ask_if else ""
    takes = "" if item.kind.has_options or item.kind.takes_any_words else expected(item)
    return Question(item, rule, takes, options, " ".join(_scoring(instrument, item)))


def _term(term: Term) -> str:
    levels = _series([str(level) for level in term.levels], "or")
    amount = f"{'Subtract' if term.add < 0 else 'Add'} {number_text(abs(term.add))}"
    if term.count == "any":
        return f"{amount} if any dimension is at level {levels}."
    power = f" to the power {term.power}" if term.power > 1 else ""
    return f"{amount} times n{power}, where n counts the dimensions at level {levels} after the first."


def key(instrument: Instrument, scale: Scale) -> dict[str, Any]:
    if value_set := scale.value_set:
        rule = f"Start at {number_text(value_set.start)} and subtract the amount for each answer."
        decrements = [
            (instrument.items[name], [(level, number_text(amount)) for level, amount in amounts.items()])
            for name, amounts in value_set.decrements.items()
        ]
        terms = [_term(term) for term in value_set.terms]
        return {"scale": scale, "rule": rule, "decrements": decrements, "terms": terms}
    if scale.scales:
        titles = "; ".join(instrument.scale_by_id[name].title for name in scale.scales)
        return {"scale": scale, "rule": f"The mean of these scales: {titles}."}
    numbers = _series([instrument.items[name].number for name in scale.items], "and")
    rule = (
        f"The mean points of questions {numbers}."
        if scale.items[1:]
        else f"The points of question {numbers}."
    )
    return {"scale": scale, "rule": rule}


def described(instrument: Instrument) -> dict[str, Any]:
    """What the instrument's page and its blank form show."""
    return {
        "instrument": instrument,
        "sections": [(s, [question(instrument, item) for item in s.items]) for s in instrument.sections],
        "keys": [key(instrument, scale) for scale in instrument.scales],
        "reconstructed": [item for item in instrument.items.values() if item.reconstructed],
        "comparisons": [
            (group, [(instrument.scale_by_id[name], *pair) for name, pair in group.values.items()])
            for group in instrument.comparisons
        ],
    }
