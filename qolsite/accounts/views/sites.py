from typing import Any

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from qolsite.accounts import actions
from qolsite.accounts.forms import EditSiteForm, SiteForm
from qolsite.accounts.models import Site
from qolsite.accounts.rights import Permission, Request, needs
from qolsite.base.pages import form_page, paged, posted
from qolsite.base.twins import twins_among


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
