from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render

from qolsite.accounts.models import Site
from qolsite.accounts.rights import Permission, Request, may, needs
from qolsite.base.pages import paged
from qolsite.dashboards import appointments, work
from qolsite.dashboards.filters import RoundFilter
from qolsite.interviews.access import sessions_for
from qolsite.interviews.models import Status
from qolsite.interviews.schedule import TO_DO, Schedule
from qolsite.participants.access import participants_for

VISITS_ON_HOME = 6


def home(request: Request) -> HttpResponse:
    user = request.user
    context: dict[str, Any] = {
        # A home whose residents have all moved still has their forms to finish and review.
        "anyone_enrolled": any(of(user, Permission.READ).exists() for of in (participants_for, sessions_for)),
        "no_sites": may(user, Permission.MANAGE) and not Site.objects.exists(),
    }
    if may(user, Permission.INTERVIEW):
        context["page"] = page = paged(request, work.open_forms(user))
        context["in_progress"] = [form for form in page if form.status == Status.IN_PROGRESS]
        context["returned"] = [form for form in page if form.status == Status.RETURNED]
        if (schedule := Schedule()).visits:
            residents = participants_for(user, Permission.INTERVIEW)
            first = Paginator(work.visits_to_do(schedule, residents), VISITS_ON_HOME).page(1)
            context |= {"visits": first.paginator, "appointments": appointments.of_rows(schedule, first)}
    if may(user, Permission.REVIEW):
        context["waiting"] = work.waiting_for_review(user)
    return render(request, "dashboards/home.html", context)


@needs(Permission.INTERVIEW)
def visits_due(request: Request) -> HttpResponse:
    schedule = Schedule()
    filters = RoundFilter(request.GET, participants_for(request.user, Permission.INTERVIEW), request=request)
    page = paged(request, work.visits_to_do(schedule, filters.qs, filters.states() or TO_DO))
    context = {"form": filters.form, "page": page, "appointments": appointments.of_rows(schedule, page)}
    return render(request, "dashboards/visits_due.html", context)
