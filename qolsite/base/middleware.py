from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.middleware.gzip import GZipMiddleware
from django.utils.deprecation import MiddlewareMixin

from qolsite.base import busy
from qolsite.base.errors import database_busy
from qolsite.base.pages import notice
from qolsite.base.refusal import Refusal


class CompressText(GZipMiddleware):
    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        if response.status_code != 206 and response.get("Content-Type", "").startswith("text/"):
            return super().process_response(request, response)
        return response


class NoStore(MiddlewareMixin):
    """Pages hold names and answers, so no browser or proxy may keep one."""

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        response.headers.setdefault("Cache-Control", "no-store")
        return response


class SayWhenBusy(MiddlewareMixin):
    """What other middleware raises does not come here, but to the error pages."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        return database_busy(request) if request.META.get(busy.NO_TURN) else None

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        return database_busy(request) if busy.is_cause_of(exception) else None


class ShowRefusals(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, Refusal):
            return notice(request, "Nothing was changed", str(exception), status=409)
        return None
