"""What has to be done to a study before it is served."""

import os
import secrets

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils.crypto import salted_hmac

from qolsite import data_folder
from qolsite.accounts.actions import new_setup_token
from qolsite.accounts.models import Study
from qolsite.backups import backup
from qolsite.base.commands import study_location
from qolsite.base.refusal import Refusal


def migrate() -> None:
    backup.before_migrating()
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
    from qolsite.demo import seed

    if chosen := os.environ.get("QOLSITE_DEMO_PASSWORD"):
        seed.prepare(chosen)
        return chosen
    path = settings.DATA_DIR / "demo_password"
    kept = path.read_text().strip() if path.exists() else ""
    password = kept or _password_for_a_tablet()
    seed.prepare(password)
    data_folder.write_private(path, password.encode())
    return password


def _password_for_a_tablet() -> str:
    return "-".join("".join(secrets.choice("abcdefghjkmnpqrstuvwxyz") for _ in range(4)) for _ in range(3))
