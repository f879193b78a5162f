"""Writing to the trail. Call it inside the transaction of the change that it describes."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date
from typing import Any, Protocol

from qolsite.audit.models import AuditEvent

Entry = dict[str, Any]


class Actor(Protocol):
    @property
    def pk(self) -> Any: ...

    def get_username(self) -> str: ...


class Subject(Protocol):
    def audit_keys(self) -> dict[str, Any]:
        """The event's `subject` and ids. Never a name or a room."""


def record(
    action: str, about: Subject | str = "", *, by: Actor, reason: str = "", changes: Iterable[Entry] = ()
) -> AuditEvent:
    """`action` is an `AuditAction`, or a program's own `thing.verb`."""
    keys = {"subject": about} if isinstance(about, str) else about.audit_keys()
    return AuditEvent.objects.create(
        action=action, actor=by.get_username(), actor_id=by.pk, reason=reason, changes=list(changes), **keys
    )


def change(field: str, old: Any, new: Any) -> Entry:
    return {"field": field, "old": _plain(old), "new": _plain(new)}


def differences(old: Mapping[str, Any], new: Mapping[str, Any], private: Collection[str] = ()) -> list[Entry]:
    """What changed. Of a private field, the trail learns only that it did."""
    changed = (
        field for field, value in new.items() if value != old.get(field, None if value is None else "")
    )
    return [{"field": f, "private": True} if f in private else change(f, old.get(f), new[f]) for f in changed]


def _plain(value: Any) -> Any:
    if isinstance(value, date):
        return value.isoformat()
    return value if value is None or isinstance(value, int | float | list | dict) else str(value)
