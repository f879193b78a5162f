"""The study dashboard, and the lists behind its figures. None of them shows a name or a room."""

from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import render

from qolsite.accounts.rights import Permission, Request, needs, sites_for
from qolsite.base.pages import paged
from qolsite.dashboards import appointments
from qolsite.dashboards.filters import EnrolmentFilter, FormFilter, VisitFilter
from qolsite.dashboards.progress import Progress
from qolsite.interviews.access import sessions_for
from qolsite.interviews.schedule import Schedule
from qolsite.participants.access import participants_for

SITES_SHOWN = 10

# Whoever reviews at a site also exports there, so the sites for exporting are the scope of every page.
follows_the_study = needs(Permission.REVIEW, Permission.EXPORT)


@follows_the_study
def study(request: Request) -> HttpResponse:
    sites, site = sites_for(request.user, Permission.EXPORT), None
    if chosen := request.GET.get("site"):
        sites = sites.filter(pk=chosen) if chosen.isdecimal() and len(chosen) < 10 else sites.none()
        if (site := sites.first()) is None:
            raise Http404
    page = paged(request, sites, SITES_SHOWN)
    figures = Progress(request.user, site, list(page)).figures()
    # What the link of every figure starts from.
    scope = QueryDict(f"site={site.pk}" if site else "")
    return render(request, "dashboards/study.html", {"page": page, "site": site, "scope": scope, **figures})


@follows_the_study
def participants(request: Request) -> HttpResponse:
    filters = EnrolmentFilter(request.GET, participants_for(request.user, Permission.EXPORT), request=request)
    context = {"title": "Enrolment", "form": filters.form, "page": paged(request, filters.qs)}
    return render(request, "dashboards/study_participants.html", context)


@follows_the_study
def visits(request: Request) -> HttpResponse:
    schedule = Schedule()
    filters = VisitFilter(request.GET, participants_for(request.user, Permission.EXPORT), request=request)
    page = paged(
        request, appointments.listed(schedule, filters.qs, filters.states(), filters.chosen("visit"))
    )
    context = {"title": "Visits", "form": filters.form, "page": page}
    context["appointments"] = appointments.of_rows(schedule, page)
    return render(request, "dashboards/study_visits.html", context)


@follows_the_study
def forms(request: Request) -> HttpResponse:
    rows = sessions_for(request.user, Permission.EXPORT).order_by("date", "pk")
    filters = FormFilter(request.GET, rows, request=request)
    context = {"title": "Forms", "form": filters.form, "page": paged(request, filters.qs)}
    return render(request, "dashboards/study_forms.html", context)
