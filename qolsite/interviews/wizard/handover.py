"""Self-administered mode: a tablet in a resident's hands reaches one form, until staff sign in again."""

from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from qolsite.accounts.rights import Permission, Request, require
from qolsite.audit import trail
from qolsite.audit.events import AuditAction
from qolsite.base.refusal import Refusal
from qolsite.interviews.access import locked
from qolsite.interviews.models import InterviewSession

KEY = "handed_over"
LEFT_OPEN = "Left open by the resident."
"""The reason with which a tablet marks a resident's Finish."""
# These hold nothing of the study, but for `sync`, which keeps to the one form itself.
ALWAYS = {"login", "logout", "sync", "service_worker", "manifest", "desk", "blank_wizard", "healthz"}


def form_of(request: HttpRequest) -> str | None:
    """The id of the form for which this tablet was handed over."""
    return request.session.get(KEY)


def hand_over(request: Request, session: InterviewSession) -> None:
    """The mode stays as it is until the resident answers."""
    with locked(session) as current:
        require(request.user, Permission.INTERVIEW, current.site_id)
        if not current.is_open:
            raise Refusal(
                f"This form is {current.get_status_display().lower()}, so it cannot be handed over."
            )
        if "self" not in current.instrument.modes:
            raise Refusal(f"{current.instrument.short_title} is to be read aloud by an interviewer.")
        trail.record(AuditAction.FORM_HANDED_OVER, current, by=request.user)
    request.session[KEY] = str(session.pk)


def take_back(request: HttpRequest, **signal: Any) -> None:
    request.session.pop(KEY, None)


class KeepToOneForm(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Any, args: Any, kwargs: Mapping[str, Any]
    ) -> HttpResponse | None:
        form, name = form_of(request), request.resolver_match and request.resolver_match.url_name
        if form is None or name in ALWAYS or (name == "interview" and str(kwargs["pk"]) == form):
            return None
        return redirect("interview", form)
