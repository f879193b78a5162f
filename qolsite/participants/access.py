from django.db import connection
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, scoped
from qolsite.participants.models import Participant


def participants_for(user: User, permission: Permission) -> QuerySet[Participant]:
    return scoped(Participant.objects.select_related("site"), user, permission)


def get_participant(user: User, permission: Permission, pk: int) -> Participant:
    return get_object_or_404(participants_for(user, permission), pk=pk)


def lock_everyone() -> None:
    """Take every resident's lock at once, before changing the forms of many. Reading goes on.

    Taken row by row, these locks would deadlock with an import. SQLite has a single lock anyway.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {Participant._meta.db_table} IN EXCLUSIVE MODE")
