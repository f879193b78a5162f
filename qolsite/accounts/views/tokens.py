from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from qolsite.accounts import tokens
from qolsite.accounts.forms import TokenForm
from qolsite.accounts.models import ApiToken
from qolsite.accounts.rights import Permission, Request, may, needs
from qolsite.base.pages import form_page, paged, posted


@needs(Permission.READ)
def own_tokens(request: Request) -> HttpResponse:
    def create(data: dict[str, Any]) -> HttpResponse:
        # No redirect: the secret would have to wait in the session or a cookie.
        secret = tokens.create(data["name"], by=request.user)
        return render(request, "accounts/new_token.html", {"name": data["name"], "secret": secret})

    page = paged(request, tokens.live().filter(user=request.user))
    form = TokenForm(posted(request))
    return form_page(request, form, create, back=request.path, template="accounts/tokens.html", page=page)


@needs(Permission.MANAGE)
def all_tokens(request: Request) -> HttpResponse:
    return render(request, "accounts/all_tokens.html", {"page": paged(request, tokens.live())})


@require_POST
def revoke(request: Request, pk: int) -> HttpResponse:
    manages = may(request.user, Permission.MANAGE)
    token = get_object_or_404(ApiToken.objects.all() if manages else request.user.api_tokens.all(), pk=pk)
    tokens.revoke(token, by=request.user)
    messages.success(request, f"The token “{token}” is revoked.")
    return redirect("all_tokens" if manages and "everyone" in request.POST else "tokens")
