from django.contrib.auth.decorators import login_not_required
from django.db import Error
from django.http import HttpRequest, JsonResponse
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
