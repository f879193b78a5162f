import uuid
from datetime import date, datetime
from functools import cached_property
from typing import Any, ClassVar
from zoneinfo import ZoneInfo

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.crypto import salted_hmac

from qolsite.base.distinct import Distinct

SITE_EXISTS = "There is a site of that name already."


class Role(models.TextChoices):
    INTERVIEWER = "interviewer"
    COORDINATOR = "coordinator"
    STATISTICIAN = "statistician"
    ADMINISTRATOR = "administrator"


class Study(models.Model):
    """The one study of this installation."""

    name = models.CharField("study name", max_length=120, blank=True)
    is_demo = models.BooleanField(default=False)
    allow_self_signing = models.BooleanField(default=False)
    roles_with_codes = models.JSONField(default=list, blank=True)
    setup_token_hash = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return self.name or "qolsite"

    @classmethod
    def current(cls) -> "Study":
        return cls.objects.filter(pk=1).first() or cls(pk=1)


class Site(Distinct):
    name = models.CharField(max_length=120)
    time_zone = models.CharField(max_length=64, default="UTC")

    NAME_FIELD = "name"

    class Meta:
        ordering = ["name"]
        constraints = [
            *Distinct.Meta.constraints,
            models.UniqueConstraint(Lower("name"), name="site_name", violation_error_message=SITE_EXISTS),
        ]

    def __str__(self) -> str:
        return self.name

    def date_at(self, moment: datetime) -> date:
        return moment.astimezone(ZoneInfo(self.time_zone)).date()

    def today(self) -> date:
        return self.date_at(timezone.now())


class Users(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        # A tablet's keyboard capitalises the first letter.
        return self.get(username=(username or "").lower())


class User(AbstractBaseUser, Distinct):
    username = models.CharField(max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    full_name = models.CharField(max_length=150, help_text="Shown on forms and signatures.")
    # Marks this user's answers on a shared tablet. Unlike the id, no other study has the same.
    key = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    is_active = models.BooleanField("can sign in", default=True)
    roles = models.JSONField(default=list)
    sites = models.ManyToManyField(Site, blank=True, related_name="users")
    password_is_borrowed = models.BooleanField(default=False, help_text="An administrator chose it.")
    password_is_one_time = models.BooleanField(default=False)
    authenticator_key = models.CharField(max_length=32, blank=True)
    last_code_step = models.BigIntegerField(default=0)
    login_round = models.IntegerField(default=0, help_text="A login of an earlier round is void.")

    objects: ClassVar[Users] = Users()

    USERNAME_FIELD = "username"
    NAME_FIELD = "username"
    is_command_line = False

    class Meta:
        ordering = ["username"]
        constraints = [*Distinct.Meta.constraints]

    def __str__(self) -> str:
        return self.full_name or self.username

    @classmethod
    def normalize_username(cls, username: Any) -> Any:
        return super().normalize_username(username).lower()

    @classmethod
    def command_line(cls) -> "User":
        """Whoever runs a command on the server. They can read the database, so they may do everything."""
        user = cls(username="command line", roles=list(Role.values))
        user.is_command_line = True
        return user

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        proof = f"{self.password} {self.login_round}"
        return salted_hmac("login", proof, secret=secret, algorithm="sha256").hexdigest()

    @property
    def must_choose_password(self) -> bool:
        """The present one comes from a reset, so somebody else knows it."""
        return self.password_is_one_time

    def end_logins(self) -> None:
        User.objects.filter(pk=self.pk).update(login_round=models.F("login_round") + 1)
        self.refresh_from_db(fields=["login_round"])

    @cached_property
    def site_ids(self) -> frozenset[int]:
        return frozenset(User.sites.through.objects.filter(user=self).values_list("site_id", flat=True))


class WrongTries(models.Model):
    """A run of wrong passwords or codes, for one username from one address."""

    who = models.CharField(max_length=64, help_text="A keyed hash of the username.")
    address = models.CharField(max_length=64)
    secret = models.CharField(max_length=10, help_text="password or code")
    count = models.IntegerField(default=0)
    until = models.DateTimeField(db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["who", "address", "secret"], name="wrong_tries_key")]

    def __str__(self) -> str:
        return f"{self.count} wrong {self.secret}s"


class ApiToken(models.Model):
    """Lets a script read what its user may read. Only a hash of the secret is kept."""

    user = models.ForeignKey(User, models.PROTECT, related_name="api_tokens")
    name = models.CharField(max_length=60)
    hash = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    last_used_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name
