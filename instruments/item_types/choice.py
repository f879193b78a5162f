from collections.abc import Iterator
from typing import Any

from instruments.answers import NOT_APPLICABLE, Value, to_number
from instruments.item_types.base import Finding, ItemType


class Choice(ItemType):
    """One of the item's options, stored as its code."""

    name = "choice"
    category = "a choice"
    column = "choice"
    is_numeric = True
    is_private = False
    has_options = True
    settings = frozenset({"points"})

    def own_problems(self) -> Iterator[Finding]:
        item = self.item
        if not item.options and not item.option_list:
            yield ("options",), "give 'options', or a 'type' other than choice"
        if len(item.option_by_code) < len(item.options):
            yield ("options",), "two options have the same code (N is stored as 9)"
        for code in item.highlight:
            if item.options and code not in item.option_by_code:
                yield ("highlight",), f"'highlight' names {code}, which is not one of its codes"

    @property
    def expected(self) -> str:
        return f"one of the codes {', '.join(option.printed for option in self.item.options)}"

    def clean(self, raw: Any) -> int:
        options = self.item.option_by_code
        nine = options.get(NOT_APPLICABLE)
        if nine and nine.not_applicable and isinstance(raw, str) and raw.strip().upper() == "N":
            return NOT_APPLICABLE
        number = to_number(raw)
        if number is None or number not in options:
            raise self.refusal(raw)
        return int(number)

    def from_stored(self, text: str) -> int:
        return int(text)

    def describe(self, value: Value) -> str:
        if isinstance(value, str) or not (option := self.item.option_by_code.get(int(value))):
            return super().describe(value)
        return f"{option.label} ({option.printed})" if option.label else option.printed
