"""Deprecated, and kept for programs written against a release. Group by the value and use `Count`."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from django.db.models import Aggregate, TextField


class Tally(Aggregate):
    """A Counter of a group's values, which are words without spaces, or only of those `among` some."""

    function = "STRING_AGG"
    template = "%(function)s(%(expressions)s, ' ')"
    output_field = TextField()

    def __init__(self, expression: Any, among: Iterable[str] = ()) -> None:
        super().__init__(expression)
        self.among = tuple(among)

    def as_sqlite(self, compiler: Any, connection: Any, **extra: Any) -> Any:
        return self.as_sql(compiler, connection, function="GROUP_CONCAT", **extra)

    def convert_value(self, value: str | None, expression: Any, connection: Any) -> Counter[str]:
        return Counter(word for word in (value or "").split() if not self.among or word in self.among)
