from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render

from qolsite.accounts.models import Study
from qolsite.accounts.rights import Permission, Request, needs
from qolsite.base.pages import paged
from qolsite.interviews.access import get_session
from qolsite.review.filters import QueueFilter


@needs(Permission.REVIEW)
def queue(request: Request) -> HttpResponse:
    filters = QueueFilter(request)
    context = {"page": paged(request, filters.qs), "form": filters.form, "study": Study.current()}
    return render(request, "review/queue.html", context)


@needs(Permission.READ)
def form(request: Request, pk: UUID) -> HttpResponse:
    return render(request, "review/form.html", {"session": get_session(request.user, Permission.READ, pk)})
