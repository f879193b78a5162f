from collections.abc import Iterator
from contextlib import contextmanager
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, rights_at, scoped
from qolsite.interviews.models import InterviewSession


def sessions_for(user: User, permission: Permission) -> QuerySet[InterviewSession]:
    """A form belongs to the home where it was given. The resident's present home may read it too."""
    rows = InterviewSession.objects.select_related("site", "participant__site", "visit", "interviewer")
    given_here = scoped(rows, user, permission)
    if permission is Permission.READ:
        return given_here | scoped(rows, user, permission, "participant__site")
    return given_here


def rights_over(user: User, session: InterviewSession) -> dict[str, bool]:
    """As `rights_at`, for one form. The home that a resident has left loses `resident` and `room`."""
    given, lives = rights_at(user, session.site_id), rights_at(user, session.participant.site_id)
    reading = {name: given[name] or lives[name] for name in ("read", "identify")}
    return given | reading | {"resident": lives["read"], "room": lives["identify"]}


def get_session(user: User, permission: Permission, pk: UUID) -> InterviewSession:
    return get_object_or_404(sessions_for(user, permission), pk=pk)


def lock(pk: UUID) -> InterviewSession | None:
    """The session as it is now. Nobody else can change it, or its resident, until this transaction ends.

    Every action locks the resident first and forms second. PostgreSQL takes them in the order of `of`.
    """
    rows = InterviewSession.objects.select_for_update(of=["participant", "self"], no_key=True)
    return next(iter(rows.select_related("participant").filter(pk=pk)), None)


@contextmanager
def locked(session: InterviewSession) -> Iterator[InterviewSession]:
    """A transaction on the session's current state. The caller's copy is brought up to date afterwards."""
    with transaction.atomic():
        current = lock(session.pk)
        assert current
        yield current
    for field in session._meta.concrete_fields:
        setattr(session, field.attname, getattr(current, field.attname))
