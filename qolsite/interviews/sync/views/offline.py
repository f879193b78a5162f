"""The pages and files that a tablet stores. None of them holds anything about a resident or a user."""

import json

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.views.decorators.http import require_safe

from instruments.logic import Sheet
from qolsite.accounts.models import Study
from qolsite.accounts.rights import Permission, Request, needs
from qolsite.interviews.models import InstrumentVersion, Questionnaire, Wording
from qolsite.interviews.storage import Content
from qolsite.interviews.wizard import navigation


def _storable(template: str, **context: object) -> HttpResponse:
    """Drawn without the request, so that nothing of its user can get in."""
    page = render_to_string(template, {"study": Study.current(), **context})
    return HttpResponse(page, headers={"X-Release": settings.RELEASE})


@login_not_required
@require_safe
def desk(request: HttpRequest) -> HttpResponse:
    return _storable("interviews/sync/desk.html")


@require_safe
@needs(Permission.INTERVIEW)
def blank_wizard(request: Request, version: str, wording: str) -> HttpResponse:
    given = Questionnaire(
        version=get_object_or_404(InstrumentVersion.objects.only("instrument_id"), pk=version)
    )
    if wording != "own":
        given.wording = get_object_or_404(Wording, pk=wording, instrument_id=given.version.instrument_id)
    content = Content(Sheet(given.instrument, {}), {})
    context = navigation.screen(content, navigation.find(content.sheet, "")) | navigation.for_wizard(
        given, {}
    )
    return _storable("interviews/wizard/wizard.html", blank=True, **context)


@login_not_required
@require_safe
def service_worker(request: HttpRequest) -> HttpResponse:
    folder = settings.ASSETS / "static"
    names = sorted(
        p.relative_to(folder).as_posix()
        for app in ("base", "interviews")
        for p in (folder / app).rglob("*.*")
    )
    names += ["bootstrap/bootstrap.min.css", "bootstrap/bootstrap-reboot.min.css"]
    files = [static(name) for name in names if not name.endswith(".png")]
    script = (settings.ASSETS / "templates/interviews/sync/service-worker.js").read_text(encoding="utf-8")
    head = f"const RELEASE = {json.dumps(settings.RELEASE)}, FILES = {json.dumps(files)};\n"
    return HttpResponse(head + script, content_type="text/javascript", headers={"Cache-Control": "no-cache"})


@login_not_required
@require_safe
def manifest(request: HttpRequest) -> JsonResponse:
    icons = [
        {"src": static(f"base/icon-{size}.png"), "sizes": f"{size}x{size}", "type": "image/png"}
        for size in (192, 512)
    ]
    app = {"name": "qolsite", "id": "/", "start_url": "/", "display": "standalone", "icons": icons}
    colours = {"theme_color": "#00566b", "background_color": "#f5f7f8"}
    return JsonResponse(app | colours, content_type="application/manifest+json")
