from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from instruments.pages import Page, page_of
from qolsite.accounts.rights import Permission, Request, needs
from qolsite.base.refusal import Refusal
from qolsite.interviews import lifecycle, recording, storage, turning
from qolsite.interviews.access import get_session
from qolsite.interviews.models import Flag, InterviewSession
from qolsite.interviews.page_form import PageForm
from qolsite.interviews.storage import Content


@needs(Permission.INTERVIEW)
def interview(request: Request, pk: UUID) -> HttpResponse:
    session = get_session(request.user, Permission.INTERVIEW, pk)
    content = storage.load(session)
    if request.method != "POST":
        if not session.is_open:
            messages.info(request, f"This form is {session.get_status_display().lower()}.")
            return redirect(session)
        return _show(request, session, content, turning.find(content.sheet, request.GET.get("at", "")))
    at = request.POST.get("_page") or request.GET.get("at", "")
    page = page_of(session.instrument, at) or turning.find(content.sheet, at)
    if page and page.section.filled_by != "interviewer":
        raise Refusal("The coordinator fills in this section at review.")
    form = PageForm(request.POST, page, content) if page else None
    try:
        if form and not form.is_valid():
            return _show(request, session, content, page, form, status=400)
        return _save(request, session, content, form)
    except Refusal as refusal:
        return _show(request, session, content, page, form, status=409, refusal=refusal)


def _save(
    request: Request, session: InterviewSession, content: Content, form: PageForm | None
) -> HttpResponse:
    go = request.POST.get("_go", "stay" if "_clear" in request.POST else "next")
    sheet = content.sheet
    if form and form.changes:
        outcome = recording.record(session, form.changes, by=request.user)
        if outcome.conflicts or (go == "next" and form.opened_more(sheet)):
            go = "stay"
        sheet = outcome.content.sheet
    if go == "finish":
        if session.is_open or form:
            lifecycle.finish(session, by=request.user, reason=request.POST.get("_reason", ""))
        messages.success(request, "The form is finished.")
        return redirect(session.participant)
    if go == "pause":
        messages.success(request, "The answers so far are saved. The form can be resumed on any tablet.")
        return redirect("home")
    return redirect(f"{request.path}?at={turning.turn(sheet, form.page if form else None, go)}")


def _show(
    request: Request,
    session: InterviewSession,
    content: Content,
    page: Page | None,
    form: PageForm | None = None,
    status: int = 200,
    **context: Any,
) -> HttpResponse:
    context |= turning.screen(content, page, form) | {
        "session": session,
        "unsaved": status != 200,
        "reason": request.POST.get("_reason", session.gap_reason),
        "has_conflict": bool(session.flags & Flag.CONFLICT),
    }
    context |= turning.for_script(session, content)
    return render(request, "interviews/wizard.html", context, status=status)
