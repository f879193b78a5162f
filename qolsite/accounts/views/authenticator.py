from typing import Any

from django.contrib import auth, messages
from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from qolsite.accounts import authenticators
from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, Request, needs
from qolsite.accounts.sign_in_forms import PasswordAndCodeForm
from qolsite.base.pages import form_page, posted


def own(request: Request) -> HttpResponse:
    user = request.user
    form = PasswordAndCodeForm(request, user, posted(request))
    if request.method == "POST" and not form.is_bound:
        messages.warning(request, "The page was open too long, so nothing was changed. Start again.")

    def switch(data: dict[str, Any]) -> None:
        if form.new_key:
            authenticators.add(form.new_key, data["step"], by=user)
        else:
            authenticators.remove(user, by=user)
        if form.new_key or not authenticators.is_required(user):
            auth.update_session_auth_hash(request, user)

    page: dict[str, Any] = {
        "title": "Your authenticator app",
        "intro": "You sign in with your password and a code. To change phones, remove the app here first.",
        "submit": "Remove the app",
        "done": "The authenticator app is removed.",
    }
    if form.new_key:
        page = {
            "title": "Set up an authenticator app",
            "submit": "Turn on",
            "done": "From now on you sign in with your password and a code.",
        }
    return form_page(request, form, switch, back=reverse("home"), template="accounts/code.html", **page)


@needs(Permission.MANAGE)
def remove(request: Request, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    return form_page(
        request,
        Form(posted(request)),
        lambda data: authenticators.remove(user, by=request.user),
        back=reverse("users"),
        title=f"Remove the authenticator app of {user.username}",
        intro="For a lost phone. Make sure that it is they who ask. They are signed out everywhere, "
        "and set up a new app at their next sign-in if their role needs one.",
        submit="Remove the app",
        done="The authenticator app is removed.",
    )
