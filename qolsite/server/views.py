from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.utils.deprecation import MiddlewareMixin
from django.views.decorators.http import require_safe

from qolsite.accounts.models import Study


@login_not_required
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    """Whether the database answers. Anyone may ask, so the cause of a failure is not given."""
    try:
        Study.objects.exists()
    except Error:
        return JsonResponse({"database": "unavailable"}, status=503)
    return JsonResponse({"database": "ok"})


class HealthForAnyone(MiddlewareMixin):
    """Answers before the middleware that asks who is signed in, which needs the database."""

    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> JsonResponse | None:
        return healthz(request) if view is healthz else None
