"""Counting the values within each group, without making the database sort every row."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from django.db.models import Aggregate, TextField


class Tally(Aggregate):
    """A Counter of a group's values, which are words without spaces.

    Grouping by the value as well would need a sort, which on SQLite takes twice as long as this.
    """

    function = "STRING_AGG"
    template = "%(function)s(%(expressions)s, '  ')"
    output_field = TextField()

    def __init__(self, expression: Any, among: Iterable[str] = ()) -> None:
        """Where the values are known to be `among` a few words, looking for those is quicker still."""
        super().__init__(expression)
        self.among = tuple(among)

    def as_sqlite(self, compiler: Any, connection: Any, **extra: Any) -> Any:
        return self.as_sql(compiler, connection, function="GROUP_CONCAT", **extra)

    def convert_value(self, value: str | None, expression: Any, connection: Any) -> Counter[str]:
        words = f" {value or ''} "
        if self.among:
            return +Counter({word: words.count(f" {word} ") for word in self.among})
        return Counter(words.split())
