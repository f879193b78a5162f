from typing import Any

from django.contrib import auth
from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.deprecation import MiddlewareMixin
from django.utils.functional import SimpleLazyObject

from qolsite.accounts import held, idle
from qolsite.accounts.proofs import SignInForm


def _url_name(request: HttpRequest) -> str | None:
    return request.resolver_match.url_name if request.resolver_match else None


class EndIdleLogins(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> None:
        request.user = SimpleLazyObject(  # type: ignore[assignment]
            lambda: AnonymousUser() if idle.has_run_out(request) else auth.get_user(request)
        )

    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        if not getattr(view, "login_required", True):
            return None
        if request.method == "POST" and idle.has_run_out(request):
            if _url_name(request) == "logout":
                request.session.flush()
                return redirect("login")
            context = {"form": SignInForm(request), "held": held.pack(request)}
            return render(request, "accounts/login.html", context, status=401)
        # A person opens pages. What a script fetches in the background does not ask for HTML.
        if "text/html" in request.headers.get("Accept", ""):
            idle.note_activity(request)
        return None


class ReplaceOneTimePassword(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        is_guarded = getattr(view, "login_required", True)
        if is_guarded and getattr(request.user, "password_is_one_time", False):
            return (
                None if _url_name(request) in ("change_password", "logout") else redirect("change_password")
            )
        return None
