"""Whoever chose a password can sign in with it. So that is shown to its user and on their signatures."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from django.utils.formats import date_format

from qolsite.accounts.models import Study, User
from qolsite.accounts.usernames import Usernames, account_events
from qolsite.audit.events import AuditAction

CREATED, RESET, CHANGED = (
    AuditAction.USER_CREATED,
    AuditAction.USER_PASSWORD_RESET,
    AuditAction.USER_PASSWORD_CHANGED,
)
SHOWN_FOR = timedelta(days=7)


@dataclass
class Reset:
    at: datetime
    by: User | None
    """None for a command on the server."""
    replaced_at: datetime | None = None

    def is_recent(self, moment: datetime) -> bool:
        """Counted from the replacing of its password, since whoever reset it may have done that too."""
        return self.at <= moment and (self.replaced_at is None or moment < self.replaced_at + SHOWN_FOR)

    def told(self, time_zone: str) -> str:
        at = self.at.astimezone(ZoneInfo(time_zone))
        return f"by {self.by or 'a command on the server'} on {date_format(at, 'DATETIME_FORMAT')} {at:%Z}"


def resets_of(user: User) -> list[Reset]:
    """Oldest first."""
    usernames, events = Usernames(), account_events(RESET, CHANGED)
    if Study.current().is_demo:
        # The demo sets the passwords that it prints.
        events = [event for event in events if event.actor_id]
    found: list[Reset] = []
    for event in events:
        if usernames.subject_of(event) == user:
            if found:
                found[-1].replaced_at = found[-1].replaced_at or event.at
            if event.action == RESET:
                found.append(Reset(event.at, usernames.actor_of(event)))
    return found


def first_password(user: User, moment: datetime) -> Reset | None:
    """The one that an administrator gave the new user, if they still had it at that moment."""
    usernames = Usernames()
    events = account_events(CREATED, RESET, CHANGED)
    match [event for event in events if event.at <= moment and usernames.subject_of(event) == user]:
        case [only] if only.action == CREATED and only.actor_id not in (None, user.pk):
            return Reset(only.at, usernames.actor_of(only))
    return None


def recent(user: User, moment: datetime) -> list[Reset]:
    return [reset for reset in resets_of(user) if reset.is_recent(moment)]


def notice(user: User, resets: list[Reset]) -> str:
    if not resets:
        return ""
    zone = user.sites.values_list("time_zone", flat=True).first() or "UTC"
    told = ", and ".join(reset.told(zone) for reset in resets[-3:])
    earlier = ", and before that too" if len(resets) > 3 else ""
    return f"Your password was reset {told}{earlier}. If you did not ask for this, tell the study’s lead."
