from typing import Any

from django.contrib import auth
from django.contrib.auth.forms import SetPasswordForm
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from qolsite.accounts import actions
from qolsite.accounts.forms import EditUserForm, NewUserForm
from qolsite.accounts.models import Role, User
from qolsite.accounts.rights import Permission, Request, needs
from qolsite.base.pages import form_page, paged, posted
from qolsite.base.twins import twins_among


@needs(Permission.MANAGE)
def users(request: Request) -> HttpResponse:
    twins = [name for names in twins_among(User.objects.values_list("username", flat=True)) for name in names]
    page = paged(request, User.objects.prefetch_related("sites"))
    return render(request, "accounts/users.html", {"page": page, "twins": twins})


@needs(Permission.MANAGE)
def user_new(request: Request) -> HttpResponse:
    page: dict[str, Any] = {"back": reverse("users")}
    initial: dict[str, Any] = {}
    if "guided" in request.GET:
        page = {"back": reverse("enrol") + "?guided=1", "step": "Step 3 of 4", "cancel": "Skip: I work alone"}
        initial = {"roles": [Role.INTERVIEWER], "sites": request.user.sites.all()}
    form = NewUserForm(posted(request), initial=initial)
    return form_page(
        request,
        form,
        lambda data: actions.save_user(
            form.instance, sites=data["sites"], password=data["password"], by=request.user
        ),
        title="Add a user",
        intro="Give them the username and first password yourself. They are reminded to change it.",
        done="The user is added.",
        **page,
    )


@needs(Permission.MANAGE)
def user_edit(request: Request, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    form = EditUserForm(posted(request), instance=user)
    return form_page(
        request,
        form,
        lambda data: actions.save_user(user, sites=data["sites"], by=request.user, only=form.edits),
        back=reverse("users"),
        title=f"Edit {user.username}",
        done="The user is saved.",
    )


@needs(Permission.MANAGE)
def user_password(request: Request, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)

    def reset(data: dict[str, Any]) -> None:
        actions.set_password(user, data["new_password1"], by=request.user)
        if user == request.user:
            auth.update_session_auth_hash(request, user)

    return form_page(
        request,
        SetPasswordForm(user, posted(request)),
        reset,
        back=reverse("users"),
        title=f"Reset the password of {user.username}",
        intro="They are signed out everywhere. This password lets them only choose their own, and then "
        "answers on their tablet are sent. They are told of the reset, and for a week their signatures "
        "show it.",
        done="The password is reset.",
    )
