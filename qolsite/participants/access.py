from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, scoped
from qolsite.participants.models import Participant


def participants_for(user: User, permission: Permission) -> QuerySet[Participant]:
    return scoped(Participant.objects.select_related("site"), user, permission)


def get_participant(user: User, permission: Permission, pk: int) -> Participant:
    return get_object_or_404(participants_for(user, permission), pk=pk)
