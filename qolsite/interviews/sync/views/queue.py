from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_POST, require_safe
from pydantic import ValidationError

from qolsite.accounts import idle
from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, Request, needs
from qolsite.interviews.sync import actions
from qolsite.interviews.sync.envelope import Envelope
from qolsite.interviews.sync.kit import kit
from qolsite.interviews.wizard import handover


def _reply(result: str, status: int, **more: Any) -> JsonResponse:
    return JsonResponse({"qolsite": result, **more}, status=status)


@login_not_required  # A redirect to the sign-in page would look like a Wi-Fi portal.
@require_POST
def sync(request: HttpRequest) -> JsonResponse:
    user = request.user
    if not isinstance(user, User):
        return _reply("sign_in", 401)
    try:
        envelope = Envelope.model_validate_json(request.body)
    except ValidationError as error:
        fault = error.errors()[0]
        return _reply("malformed", 400, message=f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}")
    handed_over = handover.form_of(request)
    if envelope.user != user.key or handed_over not in (None, str(envelope.form)):
        return _reply("sign_in", 401)
    if envelope.changes:
        idle.note_activity(request)
    try:
        form = actions.apply(envelope, by=user, handed_over=bool(handed_over))
    except PermissionDenied:
        return _reply("denied", 404, request=envelope.request)
    except actions.ChangeRefused as refusal:
        return _reply("refused", 400, request=envelope.request, change=refusal.change, message=str(refusal))
    return _reply("saved", 200, request=envelope.request, form=form | ({"notes": {}} if handed_over else {}))


@require_safe
@needs(Permission.INTERVIEW)
def offline_kit(request: Request) -> JsonResponse:
    return _reply("kit", 200, **kit(request.user))
