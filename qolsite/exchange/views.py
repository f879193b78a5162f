from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def export(request: HttpRequest) -> HttpResponse:
    return render(request, "base/page.html")
