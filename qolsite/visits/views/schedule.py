"""The administrator's pages for the study's visits."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from qolsite.accounts.rights import Permission, Request, needs
from qolsite.base.edits import EditForm
from qolsite.base.pages import form_page, paged, posted
from qolsite.base.twins import twins_among
from qolsite.interviews.models import Questionnaire
from qolsite.participants import scheduling
from qolsite.participants.models import Visit

MOST_DAYS = 9999


def _titles() -> dict[str, str]:
    return {q.pk: str(q) if q.in_use else f"{q} (not in use)" for q in Questionnaire.objects.all()}


class VisitForm(forms.ModelForm[Visit]):
    day = forms.IntegerField(
        min_value=0, max_value=MOST_DAYS, help_text="Counted from enrolment, which is day 0."
    )
    days_early = forms.IntegerField(label="Days early allowed", min_value=0, max_value=MOST_DAYS)
    days_late = forms.IntegerField(label="Days late allowed", min_value=0, max_value=MOST_DAYS)
    instruments = forms.MultipleChoiceField(
        label="Instruments due",
        choices=lambda: list(_titles().items()),
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one instrument."},
    )

    class Meta:
        model = Visit
        fields = scheduling.FIELDS

    def clean_instruments(self) -> list[str]:
        """Those that the visit had already keep their order."""
        chosen = self.cleaned_data["instruments"]
        return [name for name in dict.fromkeys([*self.instance.instruments, *chosen]) if name in chosen]


class EditVisitForm(EditForm, VisitForm):
    pass


@needs(Permission.MANAGE)
def visits(request: Request) -> HttpResponse:
    page, titles = paged(request, Visit.objects.all()), _titles()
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
    return render(request, "reports/visits.html", context)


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
        lambda data: scheduling.save_visit(visit, by=request.user),
        back=reverse("visits"),
        template="reports/visit_form.html",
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
        lambda data: scheduling.remove_visit(visit, by=request.user),
        back=reverse("visits"),
        title=f"Remove {visit}?",
        intro="It leaves every resident’s schedule.",
        submit="Remove the visit",
        done="The visit is removed.",
    )
