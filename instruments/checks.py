"""The checks that need more than one part of a definition."""

import math
from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any

from instruments.item_types.base import Finding
from instruments.located_yaml import Map, Problem, line_of
from instruments.schema import Condition, Instrument, Item, Scale, Section
from instruments.validation import suggestion

MAX_STATES = 20_000

RESERVED = frozenset(
    [
        "all",
        "any",
        "parent",
        "session",
        "participant",
        "site",
        "visit",
        "date",
        "status",
        "instrument",
        "version",
        "wording",
        "mode",
        "interviewer",
        "group",
        "sex",
        "age",
        "birth_year",
        "notes",
        "reason",
        "csrfmiddlewaretoken",
    ]
)
"""Words of the format, and columns that exports give beside the items and scales."""


class Draft:
    """The items and scales read so far, and where each was written.

    An id whose entry is faulty stays in `written`, so one mistake is not reported again wherever it is used.
    """

    def __init__(self, root: Map, problems: list[Problem]) -> None:
        self.root = root
        self.problems = problems
        self.items: dict[str, Item] = {}
        self.scales: dict[str, Scale] = {}
        self.written: dict[str, Map] = {}

    def claim(self, name: str, raw: Map) -> bool:
        line = line_of(raw, "id")
        if name in self.written:
            first = line_of(self.written[name], "id")
            self.problems.append(Problem(line, f"duplicate id '{name}', first used on line {first}"))
            return False
        if name in RESERVED:
            self.problems.append(Problem(line, f"the id '{name}' is reserved; choose another"))
        if name:
            self.written[name] = raw
        return True

    def add_item(self, item: Item | None, raw: Map) -> Item | None:
        if self.claim(item.id if item else str(raw.get("id") or ""), raw) and item:
            self.items[item.id] = item
        return item

    def add_scale(self, scale: Scale | None, raw: Map) -> None:
        if self.claim(scale.id if scale else str(raw.get("id") or ""), raw) and scale:
            self.scales[scale.id] = scale

    def unknown(self, name: str, kind: str, path: tuple[Any, ...]) -> Iterator[Finding]:
        known = self.items if kind == "item" else self.scales
        faulty = name in self.written and name not in self.items and name not in self.scales
        if name not in known and not faulty:
            yield path, f"unknown {kind} '{name}'{suggestion(name, known, self.problems)}"

    def report(self, name: str, findings: Iterator[Finding]) -> None:
        for path, message in findings:
            self.problems.append(Problem(line_of(self.written[name], *path), f"{name}: {message}"))


def check(draft: Draft, head: Instrument | None, sections: list[Section]) -> None:
    for item in draft.items.values():
        draft.report(item.id, item.kind.problems())
        draft.report(item.id, _key(item, draft))
    _conditions(draft, sections)
    scored = {name for i in draft.items.values() if i.possible_points for name in (i.id, i.counts_as)}
    for scale in draft.scales.values():
        draft.report(scale.id, _scale(scale, draft, scored))
    if cycle := _cycle({scale.id: scale.scales for scale in draft.scales.values()}):
        draft.report(cycle[0], iter([(("scales",), f"scales form a cycle: {' -> '.join(cycle)}")]))
    if head:
        draft.problems += [Problem(line_of(draft.root, *path), text) for path, text in _head(head, draft)]


def _cycle(needs: Mapping[str, Any]) -> list[str]:
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        return list(reversed(error.args[1]))
    return []


def _key(item: Item, draft: Draft) -> Iterator[Finding]:
    if item.points and item.options:
        for option in item.options:
            if option.code not in item.points:
                yield ("points",), f"code {option.printed} has no points; write 'none' if it is not scored"
        for code in item.points.keys() - item.option_by_code.keys():
            yield ("points", str(code)), f"points are given for {code}, which is not one of its codes"
    if item.counts_as:
        yield from draft.unknown(item.counts_as, "item", ("counts_as",))
        if item.counts_as in draft.items and draft.items[item.counts_as].counts_as:
            yield ("counts_as",), f"'{item.counts_as}' itself counts as another item"


def _conditions(draft: Draft, sections: list[Section]) -> None:
    cycle = _cycle({item.id: sorted(item.gates) for item in draft.items.values()})
    if cycle:
        draft.report(cycle[0], iter([(("ask_if",), f"conditions form a cycle: {' -> '.join(cycle)}")]))
    position = {name: index for index, name in enumerate(draft.written)}
    at_review = {item.id for s in sections if s.filled_by == "coordinator" for item in s.items}

    def findings(item: Item, condition: Condition, path: tuple[Any, ...]) -> Iterator[Finding]:
        for how, parts in (("all", condition.all), ("any", condition.any)):
            for index, part in enumerate(parts):
                yield from findings(item, part, (*path, how, index))
        if not condition.item:
            return
        yield from draft.unknown(condition.item, "item", path)
        if gate := draft.items.get(condition.item):
            if position[gate.id] >= position[item.id] and item.id not in cycle:
                yield path, f"its condition needs '{gate.id}', which is asked later"
            if gate.id in at_review and item.id not in at_review:
                yield path, f"its condition needs '{gate.id}', which only the coordinator fills in"
            yield from ((path, message) for message in _test(condition, gate))

    for item in draft.items.values():
        if item.ask_if:
            draft.report(item.id, findings(item, item.ask_if, ("ask_if",)))
        if item.parent and item.parent != "?" and position.get(item.parent, math.inf) >= position[item.id]:
            draft.report(item.id, iter([(("parent",), "'parent' must be an earlier item")]))


def _test(test: Condition, gate: Item) -> Iterator[str]:
    if not gate.kind.is_numeric:
        yield f"a condition cannot test the {gate.type} item '{gate.id}'"
    elif not test.codes and test.min is None and test.max is None:
        yield f"the condition on '{gate.id}' needs codes, or a min or max"
    elif test.min is not None and test.max is not None and test.min > test.max:
        yield f"the condition on '{gate.id}' has a 'min' above its 'max'"
    for code in test.codes:
        if gate.options and code not in gate.option_by_code:
            yield f"the condition names code {code}, which '{gate.id}' does not have"


def _scale(scale: Scale, draft: Draft, scored: set[str]) -> Iterator[Finding]:
    if [bool(scale.items), bool(scale.scales), bool(scale.value_set)].count(True) != 1:
        yield (), "give exactly one of 'items', 'scales' and 'value_set'"
    if f"{scale.id}_n" in draft.written:
        yield ("id",), f"'{scale.id}_n' is the column for this scale's item count and cannot be an id"
    for key, kind, names in (("items", "item", scale.items), ("scales", "scale", scale.scales)):
        listed = set()
        for index, name in enumerate(names):
            yield from draft.unknown(name, kind, (key, index))
            if name in listed:
                yield (key, index), f"'{name}' is listed twice"
            listed.add(name)
    for index, name in enumerate(scale.items):
        item = draft.items.get(name)
        if item and name not in scored:
            yield ("items", index), f"item '{name}' has no points"
        if item and item.counts_as:
            yield ("items", index), f"'{name}' counts as '{item.counts_as}'; list that one"
    decrements = scale.value_set.decrements if scale.value_set else {}
    for name, levels in decrements.items():
        path = ("value_set", "decrements", name)
        yield from draft.unknown(name, "item", path)
        if name in draft.items and (not levels or levels.keys() != draft.items[name].option_by_code.keys()):
            yield path, f"give a decrement for each code of '{name}' and no other (0 where there is none)"
    if math.prod(map(len, decrements.values())) > MAX_STATES:
        yield ("value_set",), f"the value set has more than {MAX_STATES:,} states"


def _head(head: Instrument, draft: Draft) -> Iterator[Finding]:
    for index, name in enumerate(head.profile.items if head.profile else ()):
        yield from draft.unknown(name, "item", ("profile", "items", index))
        if name in draft.items and not draft.items[name].kind.has_options:
            yield ("profile", "items", index), f"'{name}' has no codes to show in a profile"
    for index, comparison in enumerate(head.comparisons):
        for name in comparison.values:
            yield from draft.unknown(name, "scale", ("comparisons", index, "values", name))
