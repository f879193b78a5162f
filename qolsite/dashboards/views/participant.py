from django.http import HttpResponse
from django.shortcuts import render

from qolsite.accounts.rights import Permission, Request, needs, rights_at
from qolsite.base.pages import paged
from qolsite.dashboards import appointments
from qolsite.dashboards.dashboard import dashboard
from qolsite.participants.access import get_participant


@needs(Permission.READ)
def participant(request: Request, pk: int) -> HttpResponse:
    resident = get_participant(request.user, Permission.READ, pk)
    here = rights_at(request.user, resident.site_id)
    sessions = list(
        resident.sessions.select_related("site", "visit", "interviewer").order_by("date", "started_at", "pk")
    )
    context = {
        "participant": resident,
        "here": here,
        "has_twin": resident.twins().exists(),
        "appointments": appointments.of_participant(resident),
        "open_forms": [form for form in sessions if form.is_open] if here["interview"] else [],
        "page": paged(request, sessions[::-1]),
        "board": dashboard(
            sessions, request.GET.get("instrument"), request.GET.get("form"), free_text=here["identify"]
        ),
    }
    return render(request, "dashboards/participant.html", context)
