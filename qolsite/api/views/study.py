"""The study around the forms: participants, instruments, sites and visits."""

from typing import Any

from django.shortcuts import get_object_or_404
from ninja import Path, Query, Router, Schema
from pydantic import Field

from qolsite.accounts.rights import Permission, may, needs, require, sites_for
from qolsite.api import schemas
from qolsite.api.auth import Call
from qolsite.api.pagination import ByName, ByNumber, Id, Name, page_of
from qolsite.base.names import named_or_404
from qolsite.interviews.models import InstrumentVersion, Questionnaire
from qolsite.participants.access import get_participant, participants_for
from qolsite.participants.models import Participant, Visit

router = Router()


class ParticipantFilters(ByNumber):
    site: Name | None = Field(None, description="The site's name.")


class WhichVersion(Schema):
    version: int | None = Field(None, ge=1, lt=2**31, description="By default, the one that new forms get.")


@router.get("/participants", response=schemas.Page[schemas.Participant])
def participants(request: Call, asked: Query[ParticipantFilters]) -> dict[str, Any]:
    """The participants at the user's sites, without names or rooms."""
    require(request.user, Permission.READ)
    rows = participants_for(request.user, Permission.READ)
    if asked.site:
        allowed = sites_for(request.user, Permission.READ)
        rows = rows.filter(site=named_or_404(allowed, asked.site))
    found, following = page_of(request, rows, asked)
    return {"results": list(map(_participant, found)), "next": following}


@router.get("/participants/{id}", response=schemas.Participant)
def participant(request: Call, id: Path[Id]) -> dict[str, Any]:
    """One participant."""
    require(request.user, Permission.READ)
    return _participant(get_participant(request.user, Permission.READ, id))


def _participant(row: Participant) -> dict[str, Any]:
    values = {field: getattr(row, field) for field in schemas.Participant.model_fields}
    return values | {"site": row.site.name, "group": row.group or None, "sex": row.sex or None}


@router.get("/instruments", response=schemas.Page[schemas.Instrument])
def instruments(request: Call, asked: Query[ByName]) -> dict[str, Any]:
    """The study's instruments, each in the version that new forms get."""
    rows = Questionnaire.objects.select_related("version").defer("version__content", "version__source")
    found, following = page_of(request, rows, asked)
    return {"results": list(map(_instrument, found)), "next": following}


@router.get("/instruments/{id}", response=schemas.Definition)
def instrument(request: Call, id: Path[Name], asked: Query[WhichVersion]) -> dict[str, Any]:
    """An instrument with its definition. The current version comes in the wording that is in use."""
    row = get_object_or_404(Questionnaire, pk=id)
    if asked.version and asked.version != row.version.number:
        version = get_object_or_404(InstrumentVersion, instrument_id=id, number=asked.version)
        row = Questionnaire(pk=id, version=version, in_use=False)
    return _instrument(row) | {"definition": row.instrument.model_dump(mode="json")}


def _instrument(row: Questionnaire) -> dict[str, Any]:
    return {"id": row.pk, "title": row.instrument.title, "version": row.version.number, "in_use": row.in_use}


@router.get("/sites", response=schemas.Page[schemas.Site])
@needs(Permission.READ, Permission.MANAGE)
def sites(request: Call, asked: Query[ByNumber]) -> dict[str, Any]:
    """The user's sites."""
    right = Permission.MANAGE if may(request.user, Permission.MANAGE) else Permission.READ
    found, following = page_of(request, sites_for(request.user, right), asked)
    return {"results": list(map(vars, found)), "next": following}


@router.get("/visits", response=schemas.Page[schemas.Visit])
@needs(Permission.READ, Permission.MANAGE)
def visits(request: Call, asked: Query[ByNumber]) -> dict[str, Any]:
    """The visit schedule."""
    found, following = page_of(request, Visit.objects.all(), asked)
    return {"results": list(map(vars, found)), "next": following}
