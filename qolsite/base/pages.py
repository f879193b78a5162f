"""The kinds of page that recur: a form that does one thing, a notice, a page of a list, a download."""

from collections.abc import Callable, Iterable
from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, QueryDict, StreamingHttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header

from qolsite.base.refusal import Refusal

PAGE_SIZE = 25


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def form_page(
    request: HttpRequest,
    form: BaseForm,
    act: Callable[[dict[str, Any]], Any],
    *,
    back: str,
    done: str = "",
    template: str = "base/form.html",
    **context: Any,
) -> HttpResponse:
    """Show a form, and call `act` with its data once that is valid.

    `act` may return a response; otherwise the user goes `back`. A refusal is shown with what was typed.
    """
    if form.is_valid():
        try:
            result = act(form.cleaned_data)
        except Refusal as refusal:
            form.add_error(None, refusal.args[0])
        else:
            if done:
                messages.success(request, done)
            return result if isinstance(result, HttpResponse) else redirect(back)
    return render(request, template, {"form": form, "back": back, **context})


def notice(request: HttpRequest, title: str, text: str, status: int = 200) -> HttpResponse:
    return render(request, "base/notice.html", {"title": title, "text": text}, status=status)


def paged(request: HttpRequest, rows: Any, size: int = PAGE_SIZE) -> Page[Any]:
    return Paginator(rows, size).get_page(request.POST.get("page") or request.GET.get("page"))


def download(chunks: Iterable[bytes], name: str, content_type: str) -> StreamingHttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return StreamingHttpResponse(chunks, content_type=content_type, headers=headers)
