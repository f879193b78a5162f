"""Pages by key, so that a record added or changed between two calls never shifts the others."""

from typing import Annotated, TypeVar

from django.db.models import Model, QuerySet
from django.http import HttpRequest
from ninja import Schema
from pydantic import Field

from qolsite.base.refusal import Refusal

M = TypeVar("M", bound=Model)
MAX_LIMIT = 500
AFTER = "The id after which the page starts. `next` sets it."
Id = Annotated[int, Field(ge=0, lt=2**63)]
# PostgreSQL cannot compare a NUL.
Name = Annotated[str, Field(min_length=1, max_length=200, pattern=r"^[^\x00]*$")]


class Paging(Schema):
    limit: int = Field(100, ge=1, le=MAX_LIMIT, description=f"Records on a page, at most {MAX_LIMIT}.")


class ByNumber(Paging):
    after: Id | None = Field(None, description=AFTER)


class ByName(Paging):
    after: Name | None = Field(None, description=AFTER)


def page_of(request: HttpRequest, rows: QuerySet[M], asked: Paging) -> tuple[list[M], str | None]:
    """The rows of this page, and the address of the next."""
    known = type(asked).model_fields
    # A misspelt or repeated filter would otherwise give the wrong records without a word.
    for name, values in request.GET.lists():
        if name not in known:
            raise Refusal(f"There is no parameter '{name}'. Choose from {', '.join(known)}.")
        if len(values) > 1:
            raise Refusal(f"Give '{name}' only once.")
    if (after := getattr(asked, "after", None)) is not None:
        rows = rows.filter(pk__gt=after)
    found = list(rows.order_by("pk")[: asked.limit + 1])
    if len(found) <= asked.limit:
        return found, None
    query = request.GET.copy()
    query["after"] = str(found[-2].pk)
    # No scheme or host: behind a proxy we might name plain HTTP, and the token would be sent there.
    return found[:-1], f"{request.path}?{query.urlencode()}"
