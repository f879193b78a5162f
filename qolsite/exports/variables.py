"""What each column of an export is, for the formats that carry types and labels."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from instruments import Item
from instruments.meanings import end_labels, question
from qolsite.exports.columns import DETAILS, Columns


@dataclass(frozen=True)
class Content:
    """What the cells of an export hold."""

    missing_codes: bool = False
    labels: bool = False
    free_text: bool = False


@dataclass(frozen=True)
class Variable:
    name: str
    label: str = ""
    kind: Literal["text", "date", "choice", "integer", "decimal", "score"] = "text"
    options: dict[int, str] = field(default_factory=dict)
    """By code. A label may be empty."""
    is_item: bool = False
    """Only an item's cells can hold a reason for no answer."""
    in_words: bool = False
    """Labels stand in for the codes."""


class Table(NamedTuple):
    variables: list[Variable]
    rows: Iterable[list[Any]]
    """A cell is None or empty, or else `str` gives its text. It is not yet safe for a spreadsheet."""


DETAIL_VARIABLES = {
    variable.name: variable
    for variable in (
        Variable("session", "Id of the form"),
        Variable("participant", "Participant number"),
        Variable("site", "Site where the form was given"),
        Variable("visit", "Visit"),
        Variable("date", "Day of the interview, by the site's clock", "date"),
        Variable("status", "Status of the form"),
        Variable("mode", "How the form was filled in"),
        Variable("version", "Version of the instrument", "integer"),
        Variable("group", "Study group"),
        Variable("sex", "Sex"),
        Variable("birth_year", "Year of birth", "integer"),
    )
}


def key_variable(columns: Columns) -> Variable:
    return Variable(columns.key_name, "Version whose key scored the form", "integer")


def note_name(item_id: str) -> str:
    return f"{item_id}.note"


def wording(item: Item) -> str:
    """Without the stars that mark the stress."""
    return " ".join(f"{item.stem} {item.text}".replace("**", "").split())


def wide_variables(columns: Columns, content: Content) -> list[Variable]:
    names = columns.names()[len(DETAILS) :]
    variables = [DETAIL_VARIABLES[name] for name in DETAILS]
    own = {version: columns.own(version) for version in columns.versions}
    for name, (column, item) in zip(names, columns.items.items(), strict=False):
        versions = {
            columns.numbers[version]: instrument.items[item.id]
            for version, instrument in columns.versions.items()
            if own[version].get(item.id) == column
        }
        variables.append(_item_variable(name, versions, content))
    for scale in columns.scales.values():
        basis = "" if scale.basis == "published" else f" ({scale.basis} key)"
        variables.append(Variable(scale.id, scale.title + basis, "score"))
        variables.append(Variable(f"{scale.id}_n", f"Items counted: {scale.title}", "integer"))
    if content.free_text:
        variables += [
            Variable(note_name(name), f"Note on question {i.number}") for name, i in columns.items.items()
        ]
    # Last, so that a script which counts columns finds the others where they were.
    return [*variables, key_variable(columns)]


def _item_variable(name: str, newest_first: dict[int, Item], content: Content) -> Variable:
    """Of a type that holds the answers to every version that fills the column."""
    items = list(newest_first.values())
    label = f"{items[0].number}. {wording(items[0])}" + (f" ({items[0].unit})" if items[0].unit else "")
    label += "".join(
        f" ({what} in {_versions(numbers)})" for what, numbers in _other_labels(newest_first).items()
    )
    # Where the answers are withheld, the column still holds the reasons' codes.
    kinds = {i.kind.column if content.free_text or not i.kind.is_private else "integer" for i in items}
    if "text" in kinds:
        return Variable(name, label, "text", is_item=True)
    if kinds == {"choice"}:
        return Variable(name, label, "choice", _options(newest_first), is_item=True, in_words=content.labels)
    kind: Literal["decimal", "integer"] = "decimal" if "decimal" in kinds else "integer"
    return Variable(name, label, kind, is_item=True, in_words=content.labels)


def _other_labels(newest_first: dict[int, Item]) -> dict[str, list[int]]:
    """What the other versions that share a column word differently, each with their numbers."""
    newest = next(iter(newest_first.values()))
    found: dict[str, list[int]] = {}
    for number, item in reversed(newest_first.items()):
        differences = {
            "other words": question(item) != question(newest),
            f"“{item.unit}”" if item.unit else "no unit": item.unit != newest.unit,
            "other end labels": end_labels(item) != end_labels(newest),
        }
        for what, differs in differences.items():
            if differs:
                found.setdefault(what, []).append(number)
    return found


def _options(newest_first: dict[int, Item]) -> dict[int, str]:
    """A code whose label has changed names each label with its versions, so that none is mislabelled."""
    found: dict[int, dict[str, list[int]]] = {}
    for number, item in newest_first.items():
        for option in item.options:
            found.setdefault(option.code, {}).setdefault(option.label, []).insert(0, number)
    return {
        code: " / ".join(
            f"{label or code} ({_versions(numbers)})" if len(labels) > 1 else label
            for label, numbers in labels.items()
        )
        for code, labels in sorted(found.items())
    }


def _versions(numbers: Sequence[int]) -> str:
    return ", ".join(f"v{number}" for number in numbers)
