"""The pages on which a coordinator signs, returns, reopens or voids."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.template.defaultfilters import pluralize
from django.urls import reverse

from qolsite.accounts.rights import Permission, Request, needs
from qolsite.base.fields import ReasonForm
from qolsite.base.pages import form_page, posted
from qolsite.base.refusal import Refusal
from qolsite.interviews.access import get_session, sessions_for
from qolsite.review import actions
from qolsite.review.forms import AmendingForm, SigningForm, seen_revisions


def queue_url(request: Request) -> str:
    """The queue as the coordinator left it: its filters travel from page to page in `queue`."""
    return reverse("queue", query=QueryDict(request.GET.get("queue", "")))


@needs(Permission.REVIEW)
def sign(request: Request) -> HttpResponse:
    """One password entry signs the chosen forms. One that is refused does not hold up the others."""
    seen = seen_revisions(request.GET.getlist("form"))
    if not seen:
        messages.warning(request, "Tick the forms to sign first.")
        return redirect(queue_url(request))
    rows = sessions_for(request.user, Permission.REVIEW).filter(pk__in=seen)
    sessions = list(rows.order_by("-flag_count", "date", "id"))
    if len(sessions) < len(seen):
        raise Http404

    def sign_each(data: dict[str, Any]) -> HttpResponse | None:
        signed = []
        for session in sessions:
            try:
                actions.approve(session, by=request.user, revision=seen[session.pk])
                signed.append(session)
            except Refusal as refusal:
                messages.error(request, f"{session} was not signed. {refusal}")
        if len(signed) == 1:
            messages.success(request, f"{signed[0]} is approved and locked.")
        elif signed:
            messages.success(request, f"{len(signed)} forms are approved and locked.")
        return redirect(sessions[0]) if len(sessions) == 1 and not signed else None

    return form_page(
        request,
        SigningForm(request),
        sign_each,
        back=queue_url(request),
        template="review/sign.html",
        title=f"Sign {len(sessions)} form{pluralize(len(sessions))}",
        submit="Sign and approve",
        sessions=sessions,
    )


def _with_reason(
    request: Request, pk: UUID, action: Callable[..., None], done: str, then: str = "", **words: str
) -> HttpResponse:
    session = get_session(request.user, Permission.REVIEW, pk)

    def act(data: dict[str, Any]) -> HttpResponse:
        action(session, by=request.user, reason=data["reason"])
        messages.success(request, f"{session} is {done}.")
        return redirect(then or back)

    back = reverse("form", args=[pk], query=request.GET)
    return form_page(request, ReasonForm(posted(request)), act, back=back, step=str(session), **words)


@needs(Permission.REVIEW)
def return_form(request: Request, pk: UUID) -> HttpResponse:
    return _with_reason(
        request,
        pk,
        actions.return_form,
        "returned to the interviewer",
        then=queue_url(request),
        title="Return this form",
        intro="The interviewer sees your reason, changes the form and finishes it again.",
        submit="Return the form",
    )


@needs(Permission.REVIEW)
def reopen(request: Request, pk: UUID) -> HttpResponse:
    return _with_reason(
        request,
        pk,
        actions.reopen,
        "reopened, and needs a new signature",
        title="Reopen this form",
        intro="Its signature will no longer stand. It can then be corrected or returned, and signed again.",
        submit="Reopen the form",
    )


@needs(Permission.REVIEW)
def void(request: Request, pk: UUID) -> HttpResponse:
    return _with_reason(
        request,
        pk,
        actions.void,
        "voided",
        title="Void this form",
        intro="Its answers are kept, but it no longer counts in the study. This cannot be undone.",
        submit="Void the form",
    )


@needs(Permission.REVIEW)
def amend(request: Request, pk: UUID) -> HttpResponse:
    session = get_session(request.user, Permission.REVIEW, pk)
    shown = {
        "date": session.date,
        "visit": session.visit_id,
        "mode": session.mode,
        "site": session.site_id,
        "revision": session.revision,
    }
    modes, homes = actions.modes_for(session), actions.homes_for(session, request.user)
    return form_page(
        request,
        AmendingForm(posted(request), initial=shown, modes=modes, homes=homes),
        lambda data: actions.amend(session, by=request.user, **data),
        back=session.get_absolute_url(),
        step=str(session),
        title="Change the date or other details",
        done="The form is saved.",
    )
