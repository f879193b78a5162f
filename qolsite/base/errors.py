"""Error pages. Each can be drawn with no database."""

import sys
from typing import Any

from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from qolsite.base import busy
from qolsite.base.pages import notice


def bare_notice(title: str, text: str, status: int) -> HttpResponse:
    page = render_to_string("base/bare_notice.html", {"title": title, "text": text})
    return HttpResponse(page, status=status, headers={"Cache-Control": "no-store"})


def _notice(request: HttpRequest, title: str, text: str, status: int) -> HttpResponse:
    try:
        return notice(request, title, text, status)
    except Error:
        return bare_notice(title, text, status)


def database_busy(request: HttpRequest) -> HttpResponse:
    text = (
        "A long job, such as an import, is using it, so your last step may not have been saved. "
        "Wait a minute, then reload this page to try that step again."
    )
    response: HttpResponse
    if "text/html" in request.headers.get("Accept", ""):
        response = bare_notice("The database is busy", text, 503)
    else:
        response = JsonResponse({"qolsite": "busy"}, status=503)
    response["Retry-After"] = "10"
    return response


def bad_request(request: HttpRequest, exception: Any = None) -> HttpResponse:
    # Django takes any failure to save a session for a sign-out in another tab.
    if busy.is_cause_of(exception):
        return database_busy(request)
    text = (
        "Nothing was changed. Go back, reload the page and try again. "
        "If no page opens, check the address with the study’s administrator."
    )
    return bare_notice("The server could not use this request", text, 400)


def forbidden(request: HttpRequest, exception: Any = None) -> HttpResponse:
    text = "Nothing was changed. If you need this page, ask the study’s administrator."
    return _notice(request, "This is not part of your role", text, 403)


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    text = (
        "This page was opened before the last sign-in, or cookies are off. Go back, reload it and try again."
    )
    return _notice(request, "The page was out of date", text, 403)


def not_found(request: HttpRequest, exception: Any = None) -> HttpResponse:
    text = "The address is wrong or out of date, or the record is at a site where you do not work."
    return _notice(request, "Page not found", text, 404)


def failure(request: HttpRequest) -> HttpResponse:
    return database_busy(request) if busy.is_cause_of(sys.exception()) else failure_page()


def failure_page() -> HttpResponse:
    text = (
        "Your last step may not have been saved. Everything before it was. "
        "Go back and try again in a minute. If it keeps happening, tell the study’s administrator."
    )
    return bare_notice("Something went wrong", text, 500)
