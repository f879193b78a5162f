"""A practice run. Its answers travel with the page, and nothing is stored."""

import json

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from instruments import Instrument, score
from instruments.answers import clean
from instruments.logic import Sheet
from qolsite.accounts.rights import Request
from qolsite.base.refusal import Refusal
from qolsite.interviews import display_rows, storage
from qolsite.interviews.models import Questionnaire
from qolsite.interviews.storage import Content
from qolsite.interviews.wizard import navigation
from qolsite.interviews.wizard.forms import PageForm


def _carried(instrument: Instrument, text: str) -> Content:
    try:
        given = json.loads(text or "{}")
        answers = {name: clean(instrument.items[name], storage.from_json(a)) for name, a in given.items()}
    except (ValueError, KeyError, AttributeError, RecursionError):
        raise Refusal("The questionnaire has changed, or the page is damaged. Begin again.") from None
    return Content(Sheet(instrument, answers), {})


def practice(request: Request, pk: str) -> HttpResponse:
    questionnaire = get_object_or_404(Questionnaire, pk=pk)
    instrument, go = questionnaire.instrument, request.POST.get("_go", "stay")
    content = _carried(instrument, request.POST.get("_answers", ""))
    page = navigation.find(content.sheet, request.POST.get("_page") or request.GET.get("at", ""))
    form = PageForm(request.POST, page, content) if page and request.method == "POST" else None
    if form is None or form.is_valid():
        if form:
            go = "stay" if go == "next" and form.opened_more(content.sheet) else go
            content = Content(form.sheet, {})
        at = request.POST.get("_jump") or navigation.turn(content.sheet, page, go)
        page, form = navigation.find(content.sheet, at), None
        if go == "pause":
            return redirect(questionnaire)
        if go == "finish":
            scores = score(instrument, content.sheet.answers)
            rows = [display_rows.ScaleRow(scale, scores[scale.id]) for scale in instrument.scales]
            return render(
                request, "interviews/wizard/practised.html", {"questionnaire": questionnaire, "scores": rows}
            )
    state = navigation.for_script(questionnaire, content)["state"]
    context = navigation.screen(content, page, form) | navigation.for_wizard(
        questionnaire, state, practice=True
    )
    context |= {"practice": True, "carried": json.dumps(state["answers"])}
    return render(request, "interviews/wizard/wizard.html", context)
