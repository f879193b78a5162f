from typing import Any

from django.contrib import auth
from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.deprecation import MiddlewareMixin
from django.utils.functional import SimpleLazyObject

from qolsite.accounts import idle, pending_post
from qolsite.accounts.models import User
from qolsite.accounts.sign_in_forms import SignInForm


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
            context = {"form": SignInForm(request), "held": pending_post.pack(request)}
            return render(request, "accounts/login.html", context, status=401)
        # A person opens pages. What a script fetches in the background does not ask for HTML.
        if "text/html" in request.headers.get("Accept", ""):
            idle.note_activity(request)
        return None


def _must_choose_password(user: Any) -> bool:
    return isinstance(user, User) and user.must_choose_password


class ReplaceOneTimePassword(MiddlewareMixin):
    """A password that comes from a reset opens only the page that changes it."""

    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        user = request.user
        if _url_name(request) in ("change_password", "logout", "activity"):
            return None
        if getattr(view, "login_required", True):
            return redirect("change_password") if _must_choose_password(user) else None
        # A view that checks the login itself, as sync does, finds nobody signed in.
        request.user = SimpleLazyObject(  # type: ignore[assignment]
            lambda: AnonymousUser() if _must_choose_password(user) else user
        )
        return None
