"""The log says where something failed and never with what: a message or an address can hold health data."""

import logging
import traceback
from collections.abc import Iterator
from typing import Any

from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin


def _frames(error: BaseException | None) -> Iterator[str]:
    seen: set[int] = set()
    while error and id(error) not in seen:
        yield f"{'caused by ' if seen else ''}{type(error).__module__}.{type(error).__qualname__}"
        seen.add(id(error))
        for frame, line in traceback.walk_tb(error.__traceback__):
            yield f"  {frame.f_code.co_filename}:{line} in {frame.f_code.co_name}"
        error = error.__cause__ or error.__context__


class WithoutValues(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        where = f"{record.pathname}:{record.lineno}"
        if isinstance(request := getattr(record, "request", None), HttpRequest):
            route = f"/{request.resolver_match.route}" if request.resolver_match else "(no route)"
            where = f"{getattr(record, 'status_code', '')} {request.method} {route}".strip()
        head = f"{self.formatTime(record)} {record.levelname} {record.name} {where}"
        return "\n".join([head, *_frames(record.exc_info[1] if record.exc_info else None)])


class DownloadFailed(Exception):
    """Stands in for the real error, whose message the web server would print."""


def _guarded(request: HttpRequest, chunks: Iterator[bytes]) -> Iterator[bytes]:
    try:
        yield from chunks
    except Exception:
        logging.getLogger(__name__).exception("", extra={"request": request})
        raise DownloadFailed from None


class LogFailedDownloads(MiddlewareMixin):
    """A download is written after Django has stopped catching errors."""

    def process_response(self, request: HttpRequest, response: Any) -> Any:
        if response.streaming:
            response.streaming_content = _guarded(request, response.streaming_content)
        return response
