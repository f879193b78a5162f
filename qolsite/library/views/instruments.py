from django.http import HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, render

from qolsite.accounts.rights import Request
from qolsite.base.pages import download, paged
from qolsite.interviews.models import InstrumentVersion, Questionnaire
from qolsite.library.plain_words import described

YAML = "application/yaml; charset=utf-8"


def instruments(request: Request) -> HttpResponse:
    page = paged(request, Questionnaire.objects.order_by("-in_use", "id"))
    return render(request, "library/instruments.html", {"page": page})


def instrument(request: Request, pk: str) -> HttpResponse:
    return _described(request, pk, "library/instrument.html")


def blank(request: Request, pk: str) -> HttpResponse:
    return _described(request, pk, "library/blank.html")


def _described(request: Request, pk: str, template: str) -> HttpResponse:
    questionnaire = get_object_or_404(Questionnaire, pk=pk)
    return render(request, template, {"questionnaire": questionnaire, **described(questionnaire.instrument)})


def source(request: Request, pk: str, number: int) -> StreamingHttpResponse:
    version = get_object_or_404(InstrumentVersion, instrument_id=pk, number=number)
    return download([version.source.encode()], f"{pk}.yaml", YAML)
