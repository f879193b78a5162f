import secrets
from collections.abc import Collection, Iterable
from typing import Any

from django.db import IntegrityError, transaction

from qolsite.accounts import authenticators, throttle
from qolsite.accounts.models import SITE_EXISTS, Role, Site, Study, User
from qolsite.accounts.rights import Permission, require
from qolsite.accounts.tokens import revoke_all, token_hash
from qolsite.audit import trail
from qolsite.audit.events import AuditAction
from qolsite.base.refusal import Refusal, required
from qolsite.base.twins import plain

USER_FIELDS = ["username", "full_name", "roles", "is_active"]


def new_setup_token(token: str = "") -> str | None:
    """A token for the one-time link, which replaces any earlier one. None once the study has a user."""
    if User.objects.exists():
        return None
    token = token or secrets.token_urlsafe(24)
    Study.objects.update_or_create(pk=1, defaults={"setup_token_hash": token_hash(token)})
    return token


@transaction.atomic
def found_study(token: str, *, study_name: str, username: str, full_name: str, password: str) -> User:
    """Use up the one-time link. The owner is a coordinator too, so that they can enrol and interview."""
    if not Study.objects.filter(setup_token_hash=token_hash(token)).update(
        setup_token_hash="", name=study_name
    ):
        raise Refusal("This link has been used already.")
    owner = User(username=username, full_name=full_name, roles=[Role.ADMINISTRATOR, Role.COORDINATOR])
    owner.set_password(password)
    owner.save()
    # An import from the command line may have made sites already.
    owner.sites.set(Site.objects.all())
    trail.record(
        AuditAction.USER_CREATED, username, by=owner, changes=trail.differences({}, _described(owner))
    )
    return owner


@transaction.atomic
def save_study(*, by: User, **values: Any) -> None:
    require(by, Permission.MANAGE)
    study = Study.current()
    if changes := trail.differences(vars(study), values):
        Study.objects.update_or_create(pk=1, defaults=values)
        authenticators.end_logins_that_lack_one()
        trail.record(AuditAction.STUDY_CHANGED, by=by, changes=changes)


@transaction.atomic
def save_site(site: Site, *, by: User, only: Collection[str] | None = None) -> Site:
    """Add a site, or change it or `only` those fields. Whoever adds the study's first site works there."""
    require(by, Permission.MANAGE)
    old = Site.objects.select_for_update(no_key=True).filter(pk=site.pk).values("name", "time_zone").first()
    if old and only is not None:
        vars(site).update({field: value for field, value in old.items() if field not in only})
    if not old or site.name != old["name"]:
        site.name = required(plain(site.name), "Give the site a name.")
    first = not Site.objects.exists()
    try:
        site.save()
    except IntegrityError:
        raise Refusal(SITE_EXISTS) from None
    if changes := trail.differences(dict(old or {}), {"name": site.name, "time_zone": site.time_zone}):
        trail.record(
            AuditAction.SITE_CHANGED if old else AuditAction.SITE_CREATED, site.name, by=by, changes=changes
        )
    if first and by.pk:
        save_user(by, sites=[site], by=by, only=["sites"])
    return site


def _described(user: User) -> dict[str, Any]:
    return {
        "username": user.username,
        "full_name": user.full_name,
        "roles": sorted(user.roles),
        "sites": [site.name for site in user.sites.all()],
        "is_active": user.is_active,
    }


@transaction.atomic
def save_user(
    user: User, *, sites: Iterable[Site], by: User, password: str = "", only: Collection[str] | None = None
) -> User:
    """Add a user, or change them or `only` those fields. One administrator can always still sign in."""
    require(by, Permission.MANAGE)
    everyone = {other.pk: other for other in User.objects.select_for_update(no_key=True).order_by("pk")}
    before = everyone.pop(user.pk, None)
    if before and only is not None:
        vars(user).update({field: getattr(before, field) for field in USER_FIELDS if field not in only})
        sites = sites if "sites" in only else list(before.sites.all())
    if before and _administers(before) and not any(map(_administers, [user, *everyone.values()])):
        raise Refusal("This is the only administrator. Make someone else an administrator first.")
    old = _described(before) if before else {}
    if not before:
        user.set_password(password or None)
        user.password_is_borrowed = not by.is_command_line
    try:
        user.save(update_fields=USER_FIELDS if before else None)
    except IntegrityError:
        raise Refusal("Somebody has that username already, or one that reads the same.") from None
    if not user.is_active:
        user.end_logins()
        revoke_all(user, by=by)
    if before and before.roles != user.roles:
        authenticators.end_logins_that_lack_one()
    user.sites.set(sites)
    vars(user).pop("site_ids", None)
    if changes := trail.differences(old, _described(user)):
        trail.record(
            AuditAction.USER_CHANGED if before else AuditAction.USER_CREATED,
            user.username,
            by=by,
            changes=changes,
        )
    return user


def _administers(user: User) -> bool:
    return user.is_active and Role.ADMINISTRATOR in user.roles


@transaction.atomic
def set_password(user: User, password: str, *, by: User) -> None:
    """Change one's own password, or reset another's. The user's other logins end, and so does a lock."""
    own = by.pk == user.pk
    if not own:
        require(by, Permission.MANAGE)
    user.set_password(password)
    user.password_is_borrowed = not own and not by.is_command_line
    user.password_is_one_time = user.password_is_borrowed
    user.save(update_fields=["password", "password_is_borrowed", "password_is_one_time"])
    throttle.unlock(user)
    trail.record(
        AuditAction.USER_PASSWORD_CHANGED if own else AuditAction.USER_PASSWORD_RESET, user.username, by=by
    )


@transaction.atomic
def recover(username: str, *, administrator: bool, by: User) -> str:
    """Clear everything that keeps a user out. Returns a password that serves only to choose another."""
    require(by, Permission.MANAGE)
    user = User.objects.filter(username=User.normalize_username(username)).first()
    if user is None:
        known = ", ".join(other.username for other in User.objects.all() if Role.ADMINISTRATOR in other.roles)
        raise Refusal(f"There is no user '{username}'. The administrators are: {known or 'none yet'}.")
    user.is_active = True
    if administrator and Role.ADMINISTRATOR not in user.roles:
        user.roles = [*user.roles, Role.ADMINISTRATOR]
    save_user(user, sites=list(user.sites.all()), by=by)
    authenticators.remove(user, by=by)
    password = "-".join(secrets.token_hex(2) for _ in range(4))
    set_password(user, password, by=by)
    User.objects.filter(pk=user.pk).update(password_is_one_time=True)
    trail.record(AuditAction.USER_RECOVERED, user.username, by=by)
    return password
