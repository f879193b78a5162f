from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect

from qolsite.accounts.rights import Permission, Request, needs
from qolsite.base.pages import form_page, notice, posted
from qolsite.interviews import lifecycle
from qolsite.interviews.forms import StartForm
from qolsite.interviews.models import Mode
from qolsite.interviews.wizard import handover
from qolsite.participants.access import get_participant


@needs(Permission.INTERVIEW)
def start(request: Request, pk: int) -> HttpResponse:
    participant = get_participant(request.user, Permission.INTERVIEW, pk)
    initial = {name: request.GET[name] for name in ("instrument", "visit") if name in request.GET}
    form = StartForm(posted(request), participant=participant, initial=initial)
    if not form.questionnaires:
        text = "An administrator chooses them under Manage, Instruments."
        return notice(request, "The study uses no questionnaire yet", text)

    def begin(data: dict[str, Any]) -> HttpResponse:
        questionnaire = form.questionnaires[data["instrument"]]
        session = lifecycle.start(
            participant,
            questionnaire.version_id,
            wording=questionnaire.wording_id,
            visit=data.get("visit"),
            mode=Mode.PAPER if data["mode"] == Mode.PAPER else Mode.INTERVIEW,
            on=data["date"],
            repeat_reason=data["repeat_reason"],
            session_id=data["session_id"],
            one_open=True,
            by=request.user,
        )
        if data["mode"] == Mode.SELF:
            handover.hand_over(request, session)
        return redirect("interview", session.pk)

    return form_page(
        request,
        form,
        begin,
        back=participant.get_absolute_url(),
        template="interviews/start.html",
        title=f"Start a form for {participant.number}",
        submit="Start",
        participant=participant,
        open_forms=lifecycle.open_forms(participant).select_related("visit"),
    )
