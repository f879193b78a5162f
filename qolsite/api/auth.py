"""What every call passes: GET alone, a bearer token and never a cookie, and errors as JSON."""

from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, ValidationError
from ninja.security import HttpBearer

from qolsite.accounts import tokens
from qolsite.accounts.models import ApiToken
from qolsite.accounts.rights import Request, View
from qolsite.base.refusal import Refusal


class Call(Request):
    """A request with a working token. `user` is the token's."""

    auth: ApiToken


class Token(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> ApiToken | None:
        if found := tokens.use(token.strip()):
            request.user = found.user
        return found


def error(status: int, detail: str, **headers: str) -> JsonResponse:
    return JsonResponse({"detail": detail}, status=status, headers=headers)


def read_only(view: View) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> Any:
        if request.method != "GET":
            return error(405, "This API only reads. Use GET.", Allow="GET")
        return view(request, **kwargs)

    return login_not_required(csrf_exempt(guarded))


def no_such_address(request: HttpRequest) -> JsonResponse:
    return error(404, "There is no such address. /api/v1/openapi.json lists them; none ends in a slash.")


def _explained(request: HttpRequest, cause: Any) -> JsonResponse:
    match cause:
        case AuthenticationError():
            detail = "Send a token that has not been revoked, as `Authorization: Bearer TOKEN`."
            return error(401, detail, **{"WWW-Authenticate": "Bearer"})
        case PermissionDenied():
            return error(403, "The token's user may not read this.")
        case Http404():
            return error(404, "There is no such record at the sites of the token's user.")
        case ValidationError():
            return error(400, " ".join(f"{each['loc'][-1]}: {each['msg']}." for each in cause.errors))
    return error(400, str(cause))


def answer_errors_as_json(api: NinjaAPI) -> None:
    for kind in (AuthenticationError, PermissionDenied, Http404, ValidationError, Refusal):
        api.add_exception_handler(kind, _explained)
