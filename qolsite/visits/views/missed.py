from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from qolsite.accounts.rights import Permission, Request, needs
from qolsite.base.fields import ReasonForm
from qolsite.base.pages import form_page, posted
from qolsite.participants import visit_actions
from qolsite.participants.access import get_participant
from qolsite.participants.models import Visit

ORIGINS = ("home", "visits_due")


@needs(Permission.INTERVIEW)
def miss(request: Request, pk: int, visit_pk: int) -> HttpResponse:
    participant = get_participant(request.user, Permission.INTERVIEW, pk)
    visit = get_object_or_404(Visit, pk=visit_pk)
    origin = request.GET.get("from", "")
    return form_page(
        request,
        ReasonForm(posted(request)),
        lambda data: visit_actions.miss_visit(participant, visit, by=request.user, **data),
        back=reverse(origin) if origin in ORIGINS else participant.get_absolute_url(),
        step=f"{participant} {participant.name}",
        title=f"Mark {visit} as missed",
        intro="The visit leaves the day’s work. You can undo this on the resident’s page.",
        submit="Mark as missed",
        done=f"{visit} of {participant} is marked as missed.",
    )


@needs(Permission.INTERVIEW)
def restore(request: Request, pk: int, visit_pk: int) -> HttpResponse:
    participant = get_participant(request.user, Permission.INTERVIEW, pk)
    visit = get_object_or_404(Visit, pk=visit_pk)
    return form_page(
        request,
        ReasonForm(posted(request)),
        lambda data: visit_actions.restore_visit(participant, visit, by=request.user, **data),
        back=participant.get_absolute_url(),
        step=f"{participant} {participant.name}",
        title=f"Expect {visit} again",
        submit="Undo “missed”",
        done=f"{visit} is no longer marked as missed.",
    )
