"""What has to be done to a study before it is served."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.management import call_command
from django.db import OperationalError, connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils.crypto import salted_hmac
from filelock import FileLock

from qolsite import data_folder
from qolsite.accounts.actions import new_setup_token
from qolsite.accounts.models import Study
from qolsite.base.commands import study_location
from qolsite.base.refusal import Refusal
from qolsite.server.upkeep import backing_up

ADVISORY_LOCK = int.from_bytes(b"qolsite")


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """Wait for any other server that is preparing this database. A lock ends with its process."""
    try:
        if connection.vendor == "sqlite":
            with FileLock(f"{connection.settings_dict['NAME']}.lock"):
                yield
        else:
            _connect()
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_lock(%s)", [ADVISORY_LOCK])
            yield
    finally:
        # This frees the advisory lock, and keeps the web server's process from inheriting the connection.
        connection.close()


def _connect() -> None:
    try:
        connection.ensure_connection()
    except OperationalError as error:
        cause = str(error).partition("\n")[0]
        raise Refusal(
            f"Cannot reach {study_location()}. Check DATABASE_URL, and that PostgreSQL is running.\n{cause}"
        ) from None


def migrate() -> None:
    backing_up.before_migrating()
    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def prepare_study() -> str | None:
    """Get a real study ready. Returns the token of the one-time link, while it has no user."""
    if Study.current().is_demo:
        raise Refusal(
            f"The study in {study_location()} is the synthetic demo. Serve it with --demo, "
            "or choose another place for a real study with QOLSITE_DATA_DIR or DATABASE_URL."
        )
    return new_setup_token(_shared_token())


def _shared_token() -> str:
    """The same for servers that share a secret key and a database, so that none spoils another's link."""
    created = MigrationRecorder(connection).migration_qs.earliest("id").applied
    return salted_hmac("qolsite.setup", created.isoformat(), algorithm="sha256").hexdigest()[:32]


def prepare_demo() -> str:
    """Get the synthetic study ready. Returns its users' password."""
    from qolsite.demo import seeding

    if chosen := os.environ.get("QOLSITE_DEMO_PASSWORD"):
        seeding.prepare(chosen)
        return chosen
    path = settings.DATA_DIR / "demo_password"
    kept = path.read_text().strip() if path.exists() else ""
    password = kept or _password_for_a_tablet()
    seeding.prepare(password)
    data_folder.write_private(path, password.encode())
    return password


def _password_for_a_tablet() -> str:
    return "-".join("".join(secrets.choice("abcdefghjkmnpqrstuvwxyz") for _ in range(4)) for _ in range(3))
