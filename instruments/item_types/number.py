from collections.abc import Iterator
from typing import Any, ClassVar

from instruments.answers import number_text, to_number
from instruments.item_types.base import Finding, ItemType


class Number(ItemType):
    """What the types share whose answer is a number between `min` and `max`."""

    category = "a number"
    is_numeric = True
    is_private = False
    settings = frozenset({"points_per_unit"})

    noun: ClassVar[str]
    keypad: ClassVar[str]

    def own_problems(self) -> Iterator[Finding]:
        item = self.item
        if item.min is None or item.max is None or item.min >= item.max:
            yield ("min",), "give a 'min' and a larger 'max'"
        elif item.min <= -6:
            yield ("min",), "'min' must be above -6, because -6 to -9 stand for no answer in files"

    @property
    def limits(self) -> tuple[float, float]:
        assert self.item.min is not None and self.item.max is not None
        return self.item.min, self.item.max

    @property
    def expected(self) -> str:
        low, high = map(number_text, self.limits)
        return f"{self.noun} from {low} to {high}"

    @property
    def inputmode(self) -> str:
        """A number pad has no minus sign."""
        return "text" if self.limits[0] < 0 else self.keypad

    def parse(self, raw: Any) -> float | None:
        return to_number(raw)

    def within_limits(self, raw: Any) -> float:
        number, (low, high) = self.parse(raw), self.limits
        if number is None or not low <= number <= high:
            raise self.refusal(raw)
        return number

    def synthetic(self, well: float) -> float:
        return self.at(1 - well if (self.item.points_per_unit or 0) < 0 else well)

    def at(self, share: float) -> float:
        """The number that lies this share of the way from `min` to `max`."""
        low, high = self.limits
        return low + share * (high - low)
