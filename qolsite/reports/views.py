from django.http import HttpResponse
from django.shortcuts import render

from qolsite.accounts.rights import Permission, Request, needs
from qolsite.participants.access import get_participant


def home(request: Request) -> HttpResponse:
    return render(request, "base/page.html", {"title": "Home"})


@needs(Permission.READ)
def participant(request: Request, pk: int) -> HttpResponse:
    return render(request, "base/page.html", {"title": get_participant(request.user, Permission.READ, pk)})
