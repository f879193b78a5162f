from tempfile import SpooledTemporaryFile
from typing import Any

from django.conf import settings
from django.core.handlers.wsgi import WSGIRequest
from django.http import HttpResponse
from django.utils.deprecation import MiddlewareMixin

from qolsite.base.errors import bare_notice

BLOCK = 64 * 1024


def _measure_chunked(request: WSGIRequest, limit: int) -> None:
    """Django takes a body of no stated length as empty. Read it, but not far past the limit."""
    body = SpooledTemporaryFile(settings.DATA_UPLOAD_MAX_MEMORY_SIZE)  # noqa: SIM115 (the view reads it)
    while body.tell() <= limit and (block := request.META["wsgi.input"].read(BLOCK)):
        body.write(block)
    request.META["CONTENT_LENGTH"] = str(body.tell())
    body.seek(0)
    vars(request)["_stream"] = body


class LimitRequestSize(MiddlewareMixin):
    """Django's own limit leaves files out. This must come before the CSRF check, which reads the body."""

    def process_view(self, request: WSGIRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        if request.method in ("GET", "HEAD"):
            return None
        for_files = view.room_for_files(request) if hasattr(view, "room_for_files") else 0
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE + for_files
        if "chunked" in request.META.get("HTTP_TRANSFER_ENCODING", "").lower():
            _measure_chunked(request, limit)
        stated = str(request.META.get("CONTENT_LENGTH", ""))
        if not stated.isdecimal() or int(stated) <= limit:
            return None
        text = (
            f"Nothing was changed. The limit here is {(for_files or limit) // 1_000_000} MB. "
            "Go back, check that you are still signed in, and choose a smaller file or shorten the text."
        )
        return bare_notice("That is too large to send", text, 413)
