"""What every column means: a row for each detail, then for each item and scale of each version."""

from collections.abc import Iterator

from instruments import Instrument, Missing, Scale
from instruments.answers import number_text
from qolsite.exports.columns import DETAILS, Columns
from qolsite.exports.variables import DETAIL_VARIABLES, Table, Variable, key_variable, wording
from qolsite.library import plain_words

HEADERS = (
    "column",
    "version",
    "type",
    "number",
    "section",
    "wording",
    "codes",
    "no_answer",
    "asked_if",
    "points",
    "scales",
    "scoring",
    "basis",
    "note",
)
REASONS = sorted(Missing, key=lambda reason: -reason.code)
NO_ANSWER = "; ".join(f"{reason.label} ({reason.code})" for reason in REASONS)


def table(columns: Columns) -> Table:
    details = [*DETAIL_VARIABLES.values(), key_variable(columns)]
    rows = [{"column": v.name, "type": v.kind, "wording": v.label} for v in details]
    names = dict(zip(columns.items, columns.names()[len(DETAILS) :], strict=False))
    for version, instrument in columns.versions.items():
        headers = {name: names[column] for name, column in columns.own(version).items() if column in names}
        own = [*_items(instrument, headers), *_scales(instrument)]
        rows += [row | {"version": str(columns.numbers[version])} for row in own]
    return Table(list(map(Variable, HEADERS)), ([row.get(name) for name in HEADERS] for row in rows))


def _items(instrument: Instrument, names: dict[str, str]) -> Iterator[dict[str, str]]:
    for section in instrument.sections:
        for item in (item for item in section.items if item.id in names):
            question = plain_words.question(instrument, item)
            codes = (
                f"{o.code} = {o.label or o.code}" + " (printed N)" * o.not_applicable for o in item.options
            )
            points = (f"{c} = {'no score' if p is None else number_text(p)}" for c, p in item.points.items())
            scales = (
                scale.id
                for scale in instrument.scales
                if {item.id, item.counts_as}
                & {*scale.items, *(scale.value_set.decrements if scale.value_set else ())}
            )
            yield {
                "column": names[item.id],
                "type": item.type,
                "number": item.number,
                "section": section.title,
                "wording": wording(item),
                "codes": "; ".join(codes) or f"{question.takes} {item.unit}".strip(),
                "no_answer": NO_ANSWER,
                "asked_if": question.condition,
                "points": "; ".join(points),
                "scales": "; ".join(scales),
                "scoring": question.scoring,
                "note": item.reconstructed and f"Reconstructed: {item.reconstructed}",
            }


def _scales(instrument: Instrument) -> Iterator[dict[str, str]]:
    for scale in instrument.scales:
        yield {
            "column": scale.id,
            "type": "score",
            "wording": scale.title,
            "scoring": _rule(instrument, scale),
            "basis": scale.basis,
            "note": scale.note,
        }
        yield {"column": f"{scale.id}_n", "type": "integer", "wording": f"Items counted: {scale.title}"}


def _rule(instrument: Instrument, scale: Scale) -> str:
    key = plain_words.key(instrument, scale)
    decrements = (
        f"{item.id}: {', '.join(f'{amount} at level {level}' for level, amount in amounts)}."
        for item, amounts in key.get("decrements", ())
    )
    return " ".join([key["rule"], *decrements, *key.get("terms", ())])
