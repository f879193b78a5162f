from collections.abc import Iterator
from contextlib import contextmanager
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, scoped
from qolsite.interviews.models import InterviewSession


def sessions_for(user: User, permission: Permission) -> QuerySet[InterviewSession]:
    rows = InterviewSession.objects.select_related("participant__site", "visit", "interviewer")
    return scoped(rows, user, permission, "participant__site")


def get_session(user: User, permission: Permission, pk: UUID) -> InterviewSession:
    return get_object_or_404(sessions_for(user, permission), pk=pk)


def lock(pk: UUID) -> InterviewSession | None:
    """The session as it is now. Nobody else can change it until this transaction ends."""
    rows = InterviewSession.objects.select_for_update(of=["self"], no_key=True).select_related("participant")
    return next(iter(rows.filter(pk=pk)), None)


@contextmanager
def locked(session: InterviewSession) -> Iterator[InterviewSession]:
    """A transaction on the session's current state. The caller's copy is brought up to date afterwards."""
    with transaction.atomic():
        current = lock(session.pk)
        assert current
        yield current
    for field in session._meta.concrete_fields:
        setattr(session, field.attname, getattr(current, field.attname))
