from typing import Any

from django.contrib import auth
from django.contrib.auth.forms import SetPasswordForm
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from qolsite.accounts import actions
from qolsite.accounts.forms import EditSiteForm, EditStudyForm, EditUserForm, NewUserForm, SiteForm
from qolsite.accounts.models import Role, Site, Study, User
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


@needs(Permission.MANAGE)
def sites(request: Request) -> HttpResponse:
    rows = Site.objects.annotate(staff=Count("users")).order_by("name")
    twins = [site for sites in twins_among(Site.objects.all()) for site in sites]
    return render(request, "accounts/sites.html", {"page": paged(request, rows), "twins": twins})


@needs(Permission.MANAGE)
def site_edit(request: Request, pk: int | None = None) -> HttpResponse:
    site = get_object_or_404(Site, pk=pk) if pk else Site()
    form = (EditSiteForm if pk else SiteForm)(posted(request), instance=site)
    guided = "guided" in request.GET

    def save(data: dict[str, Any]) -> HttpResponse | None:
        actions.save_site(site, by=request.user, only=form.changed_data)
        return redirect(reverse("user_new") + "?guided=1") if guided else None

    return form_page(
        request,
        form,
        save,
        back=reverse("sites"),
        step="Step 2 of 4" if guided else "",
        title=f"Edit {site}" if pk else "Add a site",
        intro="" if pk else "A site is one nursing home. Staff see only the residents of their own sites.",
        is_new=not pk,
        done="The site is saved.",
    )


@needs(Permission.MANAGE)
def study_settings(request: Request) -> HttpResponse:
    form = EditStudyForm(posted(request), instance=Study.current())
    return form_page(
        request,
        form,
        lambda data: actions.save_study(by=request.user, **form.edits),
        back=reverse("study_settings"),
        template="accounts/settings.html",
        done="The settings are saved.",
    )
