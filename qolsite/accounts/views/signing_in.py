from typing import Any

from django.contrib import auth
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from qolsite.accounts import actions
from qolsite.accounts.forms import FoundingForm
from qolsite.accounts.models import Study, User
from qolsite.accounts.rights import Request
from qolsite.base.pages import form_page, posted


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "The username or the password is wrong. An administrator can reset your password.",
    }


class SignIn(LoginView):
    template_name = "accounts/login.html"
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(no_users=not User.objects.exists(), **kwargs)


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    get_object_or_404(Study, setup_token_hash=actions.token_hash(token))

    def found(data: dict[str, Any]) -> HttpResponse:
        del data["password_again"]
        auth.login(request, actions.found_study(token, **data), "django.contrib.auth.backends.ModelBackend")
        return redirect(reverse("site_new") + "?guided=1")

    return form_page(
        request,
        FoundingForm(posted(request)),
        found,
        back="",
        step="Step 1 of 4",
        title="Set up your study",
        intro="You will be its administrator and a coordinator. This link works once.",
        submit="Continue",
    )


def change_password(request: Request) -> HttpResponse:
    def change(data: dict[str, Any]) -> None:
        actions.set_password(request.user, data["new_password1"], by=request.user)
        auth.update_session_auth_hash(request, request.user)

    form = PasswordChangeForm(request.user, posted(request))
    done = "Your password is changed."
    return form_page(request, form, change, back=reverse("home"), done=done, title="Change your password")
