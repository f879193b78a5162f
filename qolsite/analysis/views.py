from typing import Any

from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.text import slugify

from instruments.analysis.parts import PARTS, Analysis
from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, Request, needs
from qolsite.analysis import downloads, plots
from qolsite.analysis.display import shown
from qolsite.analysis.forms import FurtherChoices, SelectionForm
from qolsite.base.pages import download
from qolsite.exports.formats import csv_format

LATER_VISIT = {"reliability": "Retest at", "change": "Later visit"}


@needs(Permission.EXPORT)
def page(request: Request) -> HttpResponseBase:
    part = request.GET["part"] if request.GET.get("part") in PARTS else next(iter(PARTS))
    selection, further = SelectionForm(request.GET, request.user), FurtherChoices(request.GET)
    context: dict[str, Any] = {"title": "Analysis", "parts": PARTS, "part": part}
    context |= {"selection": selection, "further": further}
    if not selection.is_valid():
        return render(request, "analysis/page.html", context)

    analysis = _analysis(part, selection, further, request.user)
    instrument = analysis.forms.instrument
    sites, status = list(selection.cleaned_data["sites"]), selection.cleaned_data["status"]
    about = downloads.selection_text(analysis, [site.name for site in sites], status)
    tables = analysis.tables(part) if analysis.forms.participants else []
    wanted = request.POST.get("table")
    if table := next((each for each in tables if each.id == wanted and each.rows), None):
        downloads.record(analysis, table.id, sites, status, by=request.user)
        name = f"{instrument.id}-{slugify(table.id)}-{timezone.localdate()}.csv"
        chunks = downloads.csv_chunks(table, " ".join([about, *analysis.remarks()]))
        return download(chunks, name, csv_format.CONTENT_TYPE)

    sections = [(shown(each, instrument), list(map(plots.drawn, each.charts))) for each in tables]
    context |= {"analysis": analysis, "about": about, "sections": sections, "gone": wanted}
    return render(request, "analysis/page.html", context)


def _analysis(part: str, selection: SelectionForm, further: FurtherChoices, user: User) -> Analysis:
    from qolsite.analysis.from_study import forms_of

    name, visit = selection.cleaned_data["instrument"], selection.cleaned_data["visit"]
    scope = {"by": user, **{key: selection.cleaned_data[key] for key in ("sites", "status")}}
    analysis = Analysis(forms_of(name, visit=visit, **scope))
    if part in LATER_VISIT and (later := further.later_visit(selection, LATER_VISIT[part])):
        analysis.later = forms_of(name, visit=later, **scope)
    if part == "structure":
        further.structure(analysis)
    if part == "validity":
        if other := further.other_instrument(selection):
            analysis.other = forms_of(other, visit=visit, beside=analysis.forms, **scope)
        further.validity(analysis)
    return analysis
