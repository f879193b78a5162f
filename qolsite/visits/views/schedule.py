"""The administrator's pages for the study's visits."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from qolsite.accounts.rights import Permission, Request, needs
from qolsite.base.pages import form_page, paged, posted
from qolsite.base.twins import twins_among
from qolsite.participants import visit_actions
from qolsite.participants.models import Visit
from qolsite.visits.forms import EditVisitForm, VisitForm, instrument_titles


@needs(Permission.MANAGE)
def visits(request: Request) -> HttpResponse:
    page, titles = paged(request, Visit.objects.all()), instrument_titles()
    rows = [
        (
            visit,
            visit.day - visit.days_early,
            visit.day + visit.days_late,
            [titles.get(name, name) for name in visit.instruments],
        )
        for visit in page
    ]
    context = {"page": page, "rows": rows, "twins": twins_among(Visit.objects.all())}
    return render(request, "visits/list.html", context)


@needs(Permission.MANAGE)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    visit = Visit() if pk is None else get_object_or_404(Visit, pk=pk)
    context: dict[str, Any] = {"title": "Add a visit"}
    if visit.pk:
        used = visit.sessions.exists() or visit.missedvisit_set.exists()
        context = {"title": f"Edit {visit}", "visit": visit, "used": used}
    return form_page(
        request,
        (EditVisitForm if visit.pk else VisitForm)(posted(request), instance=visit),
        lambda data: visit_actions.save_visit(visit, by=request.user),
        back=reverse("visits"),
        template="visits/form.html",
        intro="The schedule applies to every resident, also to those enrolled already.",
        done="The visit is saved.",
        **context,
    )


@needs(Permission.MANAGE)
def remove(request: Request, pk: int) -> HttpResponse:
    visit = get_object_or_404(Visit, pk=pk)
    return form_page(
        request,
        forms.Form(posted(request)),
        lambda data: visit_actions.remove_visit(visit, by=request.user),
        back=reverse("visits"),
        title=f"Remove {visit}?",
        intro="It leaves every resident’s schedule.",
        submit="Remove the visit",
        done="The visit is removed.",
    )
