"""The synthetic study: its homes, users and residents."""

from datetime import timedelta
from random import Random

from django.contrib.auth.hashers import check_password, make_password
from django.db import transaction

from qolsite.accounts.actions import save_site, save_study, save_user
from qolsite.accounts.models import Role, Site, Study, User
from qolsite.audit import trail
from qolsite.audit.events import AuditAction
from qolsite.base.refusal import Refusal
from qolsite.demo import mishaps, plan
from qolsite.demo.fieldwork import Fieldwork
from qolsite.participants.actions import enrol
from qolsite.participants.models import Participant, Visit


@transaction.atomic
def prepare(password: str) -> None:
    """Seed an empty study, and give the demo's users this password. A real study is refused."""
    if not Study.current().is_demo:
        if any(model.objects.exists() for model in (User, Site, Participant)):
            raise Refusal(
                "This is a real study, so the demo leaves it alone. Run without --demo, "
                "or give the demo a place of its own with QOLSITE_DATA_DIR or DATABASE_URL."
            )
        _seed()
    _set_passwords(password)


def _seed() -> None:
    owner = User.command_line()
    chance = Random(plan.SEED)
    save_study(by=owner, name=plan.NAME, is_demo=True)
    # An earlier start without the demo may have printed a link that creates an administrator.
    Study.objects.update(setup_token_hash="")
    homes = [save_site(Site(name=name, time_zone=zone), by=owner) for name, zone in plan.HOMES.items()]
    users = {
        role: save_user(
            User(username=username, full_name=f"Demo {role}", roles=[role]),
            sites=homes if role in (Role.INTERVIEWER, Role.COORDINATOR) else [],
            by=owner,
        )
        for username, role in plan.USERS.items()
    }
    visits = [Visit.objects.create(**visit._asdict()) for visit in plan.VISITS]
    interviewer = users[Role.INTERVIEWER]
    fieldwork = Fieldwork(visits, interviewer, users[Role.COORDINATOR], chance)
    *earlier, newest = (
        _enrol(place, homes, interviewer, chance) for place in range(len(homes) * plan.RESIDENTS_PER_HOME)
    )
    for participant in earlier:
        fieldwork.follow(participant)
    fieldwork.break_off(newest)
    mishaps.in_review(interviewer, users[Role.COORDINATOR])
    mishaps.on_the_schedule(visits[-1], interviewer)


def _enrol(place: int, homes: list[Site], by: User, chance: Random) -> Participant:
    """Residents join at an even pace, and the last of them yesterday."""
    turn, home = divmod(place, len(homes))
    residents = len(homes) * plan.RESIDENTS_PER_HOME
    days_ago = 1 + (residents - 1 - place) * plan.DAYS_OF_ENROLMENT // residents
    enrolled_on = homes[home].today() - timedelta(days_ago)
    return enrol(
        by=by,
        site=homes[home],
        number=f"{plan.FIRST_NUMBER + place:06}",
        name=f"Synthetic resident {place + 1}",
        room=f"{1 + turn % 3}{turn + 1:02}",
        birth_year=enrolled_on.year - round(chance.triangular(66, 100, 85)),
        sex=Participant.Sex.FEMALE if chance.random() < 0.7 else Participant.Sex.MALE,
        group=list(plan.GROUPS)[turn % len(plan.GROUPS)],
        consent_date=enrolled_on - timedelta(chance.randint(0, 6)),
        enrolled_on=enrolled_on,
    )


def _set_passwords(password: str) -> None:
    """Hashing is slow by design, so the users share one hash. It is made only when the password differs."""
    users = User.objects.filter(username__in=plan.USERS)
    hashes = {user.password for user in users if user.has_usable_password()}
    fitting = {stored for stored in hashes if check_password(password, stored)}
    if stale := [user for user in users if user.password not in fitting]:
        hashed = fitting.pop() if fitting else make_password(password)
        for user in stale:
            User.objects.filter(pk=user.pk).update(password=hashed, password_is_borrowed=False)
            trail.record(AuditAction.USER_PASSWORD_RESET, user.username, by=User.command_line())
