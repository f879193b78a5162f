"""A questionnaire with its shorthand written out. This is what a study stores for each version."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints

from instruments.answers import NOT_APPLICABLE
from instruments.item_types import ITEM_TYPES, ItemType


def _code(value: Any) -> Any:
    return NOT_APPLICABLE if value == "N" else value


def _points(value: Any) -> Any:
    if value in ("none", "-"):
        return None
    if isinstance(value, str) and "/" in value:
        try:
            return float(Fraction(value.replace(" ", "")))
        except (ValueError, ZeroDivisionError, OverflowError):
            return value
    return value


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


# Stata allows 32 characters in a name, and a scale also gives the column ID_n.
Id = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]{0,29}$")]
Words = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Name = Annotated[Words, StringConstraints(max_length=200)]
Language = Annotated[str, StringConstraints(pattern=r"^[a-z]{2,3}(-[A-Za-z0-9]{2,8}){0,3}$")]
# Negative numbers are kept for the reasons for no answer.
Code = Annotated[int, BeforeValidator(_code), Field(ge=0, le=999_999)]
Codes = Annotated[tuple[Code, ...], BeforeValidator(_listed)]
Number = Annotated[float, Field(ge=-1e9, le=1e9)]
Points = Annotated[Number | None, BeforeValidator(_points)]
if TYPE_CHECKING:
    TypeName = str
else:
    TypeName = Literal[tuple(sorted(ITEM_TYPES))]


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Option(Part):
    code: Code
    label: str = ""
    not_applicable: bool = False

    @property
    def printed(self) -> str:
        return "N" if self.not_applicable else str(self.code)


class Condition(Part):
    """A test of one item's answer, or several conditions of which all or any must hold."""

    item: str = ""
    codes: Codes = ()
    min: Number | None = None
    max: Number | None = None
    all: tuple[Condition, ...] = ()
    any: tuple[Condition, ...] = ()

    def tests(self) -> Iterator[Condition]:
        if self.item:
            yield self
        for part in self.all + self.any:
            yield from part.tests()


class Item(Part):
    id: Id
    number: Name
    type: TypeName = "choice"
    stem: str = ""
    text: Words
    lead: str = ""
    note: str = ""
    card: str = ""
    options: tuple[Option, ...] = ()
    option_list: str = ""
    min: Number | None = None
    max: Number | None = None
    min_label: str = ""
    max_label: str = ""
    unit: str = ""
    snellen: bool = False
    optional: bool = False
    ask_if: Condition | None = None
    parent: str = ""
    points: dict[Code, Points] = {}
    points_per_unit: Number | None = None
    counts_as: str = ""
    highlight: Codes = ()
    reconstructed: str = ""

    @property
    def kind(self) -> ItemType:
        """All that depends on the item's type."""
        return ITEM_TYPES[self.type](self)

    @cached_property
    def option_by_code(self) -> dict[int, Option]:
        return {option.code: option for option in self.options}

    @cached_property
    def gates(self) -> frozenset[str]:
        return frozenset(test.item for test in self.ask_if.tests()) if self.ask_if else frozenset()

    @property
    def possible_points(self) -> list[float]:
        if self.points_per_unit is not None:
            return [limit * self.points_per_unit for limit in (self.min, self.max) if limit is not None]
        return [points for points in self.points.values() if points is not None]


class Section(Part):
    title: str = ""
    intro: str = ""
    instruction: str = ""
    note: str = ""
    filled_by: Literal["interviewer", "coordinator"] = "interviewer"
    items: tuple[Item, ...] = ()


class Term(Part):
    """A part of an index that depends on how many dimensions are at certain levels."""

    levels: Codes
    count: Literal["any", "beyond_first"]
    power: int = Field(default=1, ge=1, le=4)
    add: Number


class ValueSet(Part):
    start: Number = 1
    decrements: dict[str, dict[Code, Number]] = Field(min_length=1)
    terms: tuple[Term, ...] = ()


class Scale(Part):
    id: Id
    title: Name
    basis: Literal["published", "inferred", "provisional"]
    note: str = ""
    items: tuple[str, ...] = ()
    scales: tuple[str, ...] = ()
    value_set: ValueSet | None = None
    decimals: int = Field(default=1, ge=0, le=4)


class Comparison(Part):
    """Published results of one group: for each scale, the mean and the SD."""

    label: Words
    source: Words
    note: str = ""
    n: int = Field(ge=1)
    values: dict[str, tuple[Number, Number]]


class Profile(Part):
    """Codes that are read side by side, such as the digits of a health state."""

    title: Words
    items: tuple[str, ...]


class Instrument(Part):
    format: int = Field(default=1, ge=1, le=1)
    id: Id
    title: Name
    short_title: Name
    language: Language = "en"
    modes: tuple[Literal["interview", "self"], ...] = Field(default=("interview",), min_length=1)
    source: str = ""
    rights: str = ""
    credit: str = ""
    notice: str = ""
    decisions: tuple[str, ...] = ()
    highlight_title: str = ""
    covariates: bool = False
    sections: tuple[Section, ...] = ()
    scales: tuple[Scale, ...] = ()
    profile: Profile | None = None
    comparisons: tuple[Comparison, ...] = ()

    @cached_property
    def items(self) -> dict[str, Item]:
        """Every item by id, in form order."""
        return {item.id: item for section in self.sections for item in section.items}

    @cached_property
    def scale_by_id(self) -> dict[str, Scale]:
        return {scale.id: scale for scale in self.scales}

    @cached_property
    def coordinator_items(self) -> frozenset[str]:
        sections = (section for section in self.sections if section.filled_by == "coordinator")
        return frozenset(item.id for section in sections for item in section.items)

    @cached_property
    def dependents(self) -> dict[str, tuple[Item, ...]]:
        """For each item, those that it opens or closes, directly or through a chain, in form order."""
        above: dict[str, set[str]] = {}
        below: dict[str, list[Item]] = {item_id: [] for item_id in self.items}
        for item in self.items.values():
            above[item.id] = set(item.gates).union(*(above[gate] for gate in item.gates))
            for gate in above[item.id]:
                below[gate].append(item)
        return {item_id: tuple(items) for item_id, items in below.items()}

    def stored(self) -> dict[str, Any]:
        """Plain data for `model_validate`. Defaults are left out, so a new setting changes no old hash."""
        return self.model_dump(mode="json", exclude_defaults=True)

    @cached_property
    def hash(self) -> str:
        return digest(self.stored())


def digest(data: Any) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
