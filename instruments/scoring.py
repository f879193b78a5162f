"""Points and scales."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

from instruments.answers import Answers
from instruments.logic import State, states
from instruments.schema import Instrument, Scale, ValueSet


class ScaleScore(NamedTuple):
    value: float | None
    n: int
    """How many items counted."""
    of: int
    """How many items the scale has."""

    @property
    def thin(self) -> bool:
        """The score rests on fewer than half of its items."""
        return self.value is not None and 2 * self.n < self.of


def item_points(instrument: Instrument, answers: Answers) -> dict[str, float]:
    """The points of every item that scores. An item that counts as another gives that one its points."""
    return _points(instrument, _counted(instrument, answers))


def score(instrument: Instrument, answers: Answers) -> dict[str, ScaleScore]:
    """Every scale by id, unrounded. Answers that the skip logic rules out are ignored."""
    counted = _counted(instrument, answers)
    points = _points(instrument, counted)
    dimensions = {name for s in instrument.scales if s.value_set for name in s.value_set.decrements}
    found: dict[str, ScaleScore] = {}

    def compute(scale: Scale) -> ScaleScore:
        if scale.id in found:
            return found[scale.id]
        if scale.value_set:
            levels = [int(counted[name]) for name in scale.value_set.decrements if name in counted]
            size = len(scale.value_set.decrements)
            result = ScaleScore(
                index(scale.value_set, levels) if len(levels) == size else None, len(levels), size
            )
        elif scale.scales:
            values = [compute(instrument.scale_by_id[name]).value for name in scale.scales]
            behind = scale_items(instrument, scale)
            n = sum(name in points or (name in dimensions and name in counted) for name in behind)
            result = ScaleScore(_mean([value for value in values if value is not None]), n, len(behind))
        else:
            scored = [points[name] for name in scale.items if name in points]
            result = ScaleScore(_mean(scored), len(scored), len(scale.items))
        found[scale.id] = result
        return result

    return {scale.id: compute(scale) for scale in instrument.scales}


def _counted(instrument: Instrument, answers: Answers) -> dict[str, float]:
    known = states(instrument, answers)
    return {
        name: value
        for name, value in answers.items()
        if isinstance(value, int | float) and known.get(name, State.CLOSED) is not State.CLOSED
    }


def _points(instrument: Instrument, counted: dict[str, float]) -> dict[str, float]:
    own: dict[str, float] = {}
    lent: dict[str, float] = {}
    for name, item in instrument.items.items():
        if (value := counted.get(name)) is None:
            continue
        points = item.points.get(int(value)) if item.points_per_unit is None else value * item.points_per_unit
        if points is not None:
            (lent if item.counts_as else own)[item.counts_as or name] = points
    return own | lent


def _mean(values: Sequence[float]) -> float | None:
    return math.fsum(values) / len(values) if values else None


def index(value_set: ValueSet, levels: Sequence[int]) -> float:
    """The index of one state, given as a level for each dimension in the value set's order."""
    parts = [value_set.start]
    parts += [-by_level[level] for by_level, level in zip(value_set.decrements.values(), levels, strict=True)]
    for term in value_set.terms:
        count = sum(level in term.levels for level in levels)
        parts.append(term.add * (min(count, 1) if term.count == "any" else max(count - 1, 0)) ** term.power)
    return math.fsum(parts)


def scale_items(instrument: Instrument, scale: Scale) -> list[str]:
    """The items behind a scale, through any scales that it is made of."""
    scales, seen = [scale], {scale.id}
    for current in scales:
        scales += [instrument.scale_by_id[name] for name in current.scales if name not in seen]
        seen.update(current.scales)
    names = (name for s in scales for name in (s.value_set.decrements if s.value_set else s.items))
    return list(dict.fromkeys(names))


def item_range(instrument: Instrument, item_id: str) -> tuple[float, float]:
    """The fewest and the most points that an item can give."""
    sources = (item for item in instrument.items.values() if item_id in (item.id, item.counts_as))
    possible = [points for item in sources for points in item.possible_points]
    return min(possible), max(possible)


def scale_range(instrument: Instrument, scale: Scale, *, complete: bool = False) -> tuple[float, float]:
    """The lowest and highest value of a scale: on any form, or with `complete` on one with every item scored.

    The two differ where a scale's items have different ranges.
    """
    found: dict[str, tuple[float, float]] = {}

    def limits(current: Scale) -> tuple[float, float]:
        if current.id not in found:
            if value_set := current.value_set:
                values = [
                    index(value_set, state) for state in itertools.product(*value_set.decrements.values())
                ]
                ranges = [(min(values), max(values))]
            else:
                ranges = [item_range(instrument, name) for name in current.items]
                ranges += [limits(instrument.scale_by_id[name]) for name in current.scales]
            lows, highs = zip(*ranges, strict=True)
            mean = (math.fsum(lows) / len(lows), math.fsum(highs) / len(highs))
            found[current.id] = mean if complete else (min(lows), max(highs))
        return found[current.id]

    return limits(scale)


def profile(instrument: Instrument, answers: Answers) -> str:
    """The profile's codes side by side, or nothing unless all of them are answered."""
    names = instrument.profile.items if instrument.profile else ()
    counted = _counted(instrument, answers)
    if not all(name in counted for name in names):
        return ""
    return "".join(instrument.items[name].option_by_code[int(counted[name])].printed for name in names)
