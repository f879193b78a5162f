from functools import partial
from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse
from django.shortcuts import render

from qolsite.accounts.rights import Permission, Request, needs, rights_at
from qolsite.base.pages import form_page, paged, posted
from qolsite.interviews import storage
from qolsite.interviews.access import get_session
from qolsite.interviews.display_rows import section_rows
from qolsite.interviews.views.corrections import correction
from qolsite.review import queries
from qolsite.review.forms import MessageForm
from qolsite.review.models import Query, QueryMessage


@needs(Permission.INTERVIEW)
def query_list(request: Request) -> HttpResponse:
    rows = queries.unclosed(request.user, Permission.INTERVIEW)
    if state := request.GET.get("state"):
        rows = rows.filter(state=state) if state in Query.State.values else rows.none()
    return render(request, "review/queries.html", {"page": paged(request, rows)})


@needs(Permission.INTERVIEW)
def query(request: Request, pk: UUID, item: str) -> HttpResponse:
    """All that has been said about one answer."""
    session, user = get_session(request.user, Permission.INTERVIEW, pk), request.user
    rows = (row for part in section_rows(storage.load(session)) for row in part.rows)
    row = next((row for row in rows if row.item.id == item), None)
    if row is None:
        raise Http404
    said = list(QueryMessage.objects.filter(query__session=session, query__item=item).select_related("by"))
    last = said[-1].pk if said else 0

    def act(data: dict[str, Any]) -> None:
        if "close" in request.POST:
            queries.close(session, item, by=user, seen=data["seen"] or 0, text=data["text"])
        elif "ask" in request.POST:
            queries.ask(session, item, by=user, text=data["text"])
        else:
            queries.reply(session, item, by=user, text=data["text"])

    return form_page(
        request,
        MessageForm(posted(request)),
        act,
        back=session.get_absolute_url(),
        done="The query is closed." if "close" in request.POST else "Your message is saved.",
        template="review/query.html",
        title=f"Query on question {row.item.number}",
        session=session,
        row=row,
        said=said,
        last=last,
        standing=queries.standing(session, item),
        here=rights_at(user, session.site_id),
    )


@needs(Permission.INTERVIEW)
def correct_queried(request: Request, pk: UUID, item: str) -> HttpResponse:
    session = get_session(request.user, Permission.INTERVIEW, pk)
    return correction(request, session, item, partial(queries.correct, session, item, by=request.user))
