from typing import Any

from instruments.item_types.number import Number


class Integer(Number):
    """A whole number that is typed."""

    name = "integer"
    column = "integer"
    script = "integer"
    noun = "a whole number"
    keypad = "numeric"

    def clean(self, raw: Any) -> int:
        number = self.within_limits(raw)
        if not number.is_integer():
            raise self.refusal(raw)
        return int(number)

    def from_stored(self, text: str) -> int:
        return int(text)

    def synthetic(self, well: float) -> int:
        return round(super().synthetic(well))
