from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from instruments import Answer, Missing
from instruments.answers import describe
from qolsite.accounts.rights import Permission, Request, needs
from qolsite.base.pages import form_page, paged, posted
from qolsite.interviews.access import get_session
from qolsite.interviews.held import actions, lists
from qolsite.interviews.held.forms import NewFormForm, SetAsideForm, UnplacedFormForm
from qolsite.interviews.models import UnplacedForm, Wording
from qolsite.interviews.sync.replay import Replay


@needs(Permission.REVIEW)
def held(request: Request) -> HttpResponse:
    forms = list(lists.unplaced_for(request.user).filter(placed_as=None))
    context = {
        "unplaced": [form for form in forms if not form.set_aside_reason],
        "set_aside": [form for form in forms if form.set_aside_reason],
        "page": paged(request, lists.with_held_answers(request.user)),
    }
    return render(request, "interviews/held/list.html", context)


def _rows(form: UnplacedForm) -> list[dict[str, Any]]:
    """Its answers in the questionnaire's words or, without those, as ids and codes."""
    held, instrument = Replay(form), form.instrument
    answers, notes = held.answers, held.notes
    items = instrument.items if instrument else {}

    def text(name: str, answer: Answer) -> str:
        if name in items:
            return describe(items[name], answer)
        return answer.label if isinstance(answer, Missing) else "" if answer is None else str(answer)

    return [
        {"id": name, "item": items.get(name), "text": text(name, answers.get(name)), "note": notes.get(name)}
        for name in dict.fromkeys([*items, *answers, *notes])
        if name in answers or name in notes
    ]


@needs(Permission.REVIEW)
def unplaced(request: Request, pk: int) -> HttpResponse:
    row = get_object_or_404(lists.unplaced_for(request.user), pk=pk)
    if row.placed_as:
        return redirect(row.placed_as)
    form = UnplacedFormForm(posted(request), user=request.user, unplaced=row)

    def act(data: dict[str, Any]) -> HttpResponse:
        version = data["instrument"].version_id if "instrument" in data else None
        return redirect(
            actions.place(row, form.place, by=request.user, reason=data["reason"], version=version)
        )

    return form_page(
        request,
        form,
        act,
        back=reverse("held"),
        done="The form is placed.",
        template="interviews/held/unplaced.html",
        title="Place a held form",
        submit="Place the form",
        unplaced=row,
        rows=_rows(row),
        lacks_wording="wording" in row.about and not Wording.objects.filter(pk=row.about["wording"]).exists(),
    )


@needs(Permission.REVIEW)
def set_aside(request: Request, pk: int) -> HttpResponse:
    row = get_object_or_404(lists.unplaced_for(request.user), pk=pk)
    return form_page(
        request,
        SetAsideForm(posted(request), initial={"revision": row.revision}),
        lambda data: actions.set_aside(row, by=request.user, **data),
        back=reverse("held"),
        done="The form is set aside.",
        step=row,
        title="Set a held form aside",
        intro="It counts in no score or export. It is kept, and can still be placed.",
        submit="Set aside",
    )


@needs(Permission.REVIEW)
def new_form(request: Request, pk: UUID) -> HttpResponse:
    session = get_session(request.user, Permission.REVIEW, pk)
    initial = {"participant": session.participant_id, "visit": session.visit_id, "date": session.date}
    initial |= {"revision": session.revision}
    form = NewFormForm(posted(request), user=request.user, resident=session.participant, initial=initial)

    def act(data: dict[str, Any]) -> HttpResponse:
        chosen = {name: data[name] for name in ("reason", "revision", "with_stored")}
        return redirect(actions.move_answers(session, form.place, by=request.user, **chosen))

    return form_page(
        request,
        form,
        act,
        back=reverse("conflicts", args=[pk]),
        done="The answers are in this new form. Ask its interviewer to finish it, so that you can sign it.",
        step=session,
        title="Put the held answers into a new form",
        intro="The old form stays as it is. The new one is in progress until someone finishes it.",
        submit="Make the form",
    )


@needs(Permission.REVIEW)
def set_answers_aside(request: Request, pk: UUID) -> HttpResponse:
    session = get_session(request.user, Permission.REVIEW, pk)
    return form_page(
        request,
        SetAsideForm(posted(request), initial={"revision": session.revision}),
        lambda data: actions.set_answers_aside(session, by=request.user, **data),
        back=reverse("conflicts", args=[pk]),
        done="The held answers are set aside.",
        step=session,
        title="Set the held answers aside",
        intro="The form stays as it is. Its history keeps them.",
        submit="Set aside",
    )
