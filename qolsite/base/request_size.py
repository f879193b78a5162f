"""A request's body is all there, and within its limit, before anything acts on it."""

import weakref
from contextlib import suppress
from tempfile import SpooledTemporaryFile
from typing import Any

from django.conf import settings
from django.core.handlers.wsgi import WSGIRequest
from django.http import HttpResponse
from django.utils.deprecation import MiddlewareMixin

from qolsite.base.errors import bare_notice

BLOCK = 64 * 1024
LIMIT = "qolsite.body_limit"
"""Left in the environ: the most bytes that this user may send to this address."""


def _take_body(request: WSGIRequest, stated: int | None, limit: int) -> bool:
    """Read it, but not far past the limit. False if it broke off.

    Django would take a short body as whole, and one of no stated length as empty.
    """
    source = request.META["wsgi.input"] if stated is None else vars(request)["_stream"]
    body = SpooledTemporaryFile(settings.DATA_UPLOAD_MAX_MEMORY_SIZE)  # noqa: SIM115 (the view reads it)
    weakref.finalize(request, body.close)
    with suppress(OSError):
        while body.tell() <= limit and (block := source.read(BLOCK)):
            body.write(block)
        if stated in (None, body.tell()):
            request.META["CONTENT_LENGTH"] = str(body.tell())
            body.seek(0)
            vars(request)["_stream"] = body
            return True
    return False


def _stated_length(request: WSGIRequest) -> int:
    stated = str(request.META.get("CONTENT_LENGTH", ""))
    return int(stated) if stated.isdecimal() else 0


class LimitRequestSize(MiddlewareMixin):
    """Django's own limit leaves files out. This must come before the CSRF check, which reads the body."""

    def process_view(self, request: WSGIRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        is_chunked = "chunked" in request.META.get("HTTP_TRANSFER_ENCODING", "").lower()
        stated = None if is_chunked else _stated_length(request)
        if stated == 0:
            return None
        for_files = view.room_for_files(request) if hasattr(view, "room_for_files") else 0
        limit = request.META[LIMIT] = settings.DATA_UPLOAD_MAX_MEMORY_SIZE + for_files
        if (stated or 0) <= limit and not _take_body(request, stated, limit):
            text = "Nothing was changed. Check the network, then go back and try again."
            return bare_notice("Only part of that arrived", text, 400)
        if _stated_length(request) <= limit:
            return None
        text = (
            f"Nothing was changed. The limit here is {(for_files or limit) // 1_000_000} MB. "
            "Go back, check that you are still signed in, and choose a smaller file or shorten the text."
        )
        return bare_notice("That is too large to send", text, 413)
