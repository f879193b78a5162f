import re

from instruments.item_types.base import ItemType


class Clock(ItemType):
    """A time of day. It is text that names nobody, which no built-in type is."""

    name = "clock"
    category = "a time of day"
    column = "text"
    is_numeric = False
    is_private = False
    script = "clock"
    expected = "a time such as 07:30"

    def clean(self, raw):
        found = re.fullmatch(r"([01]?[0-9]|2[0-3])[:.]([0-5][0-9])", str(raw).strip())
        if not found:
            raise self.refusal(raw)
        return f"{found[1]:0>2}:{found[2]}"

    def from_stored(self, text):
        return text
