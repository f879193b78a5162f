"""Who had a username when. It can pass to another user, and the trail names users as they were called."""

from bisect import bisect_right
from collections import defaultdict

from qolsite.accounts.models import User
from qolsite.audit.events import AuditAction
from qolsite.audit.models import AuditEvent


def account_events(*actions: str) -> list[AuditEvent]:
    """Oldest first. Asked to sort them, SQLite would pass over the index on the action."""
    events = AuditEvent.objects.filter(participant_id=None, action__in=actions).order_by()
    return sorted(events, key=lambda event: event.pk)


class Usernames:
    """Worked out backwards from today's users, through the renamings in the trail."""

    def __init__(self) -> None:
        self.users = User.objects.in_bulk()
        self.now = {user.username: user for user in self.users.values()}
        # For each username, oldest first: the event at which a user gave it up, and that user.
        self.given_up: dict[str, list[tuple[int, User]]] = defaultdict(list)
        holders = dict(self.now)
        for event in reversed(account_events(AuditAction.USER_CHANGED)):
            for entry in event.changes:
                if entry["field"] == "username" and (user := holders.pop(entry["new"], None)):
                    holders[entry["old"]] = user
                    self.given_up[entry["old"]].insert(0, (event.pk, user))

    def holders(self, username: str) -> list[User]:
        """Everyone who has had it."""
        users = [*(user for _, user in self.given_up.get(username, [])), self.now.get(username)]
        return [user for user in dict.fromkeys(users) if user]

    def subject_of(self, event: AuditEvent) -> User | None:
        """The user whom the event is about, if it is about one."""
        if not event.action.startswith(("user.", "token.")):
            return None
        earlier = self.given_up.get(event.subject, [])
        place = bisect_right(earlier, event.pk, key=lambda pair: pair[0])
        return earlier[place][1] if place < len(earlier) else self.now.get(event.subject)

    def actor_of(self, event: AuditEvent) -> User | None:
        return self.users.get(event.actor_id)

    def remark(self, username: str, user: User | None) -> str:
        """What to put after the username, where that alone could mislead."""
        if user is None or (username == user.username and self.holders(username) == [user]):
            return ""
        now = "" if username == user.username else f", now {user.username}"
        return f" ({user}, user {user.pk}{now})"
