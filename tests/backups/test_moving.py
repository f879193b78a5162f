"""Moving a study between the two kinds of database, with the commands that a user types."""

import pytest
from django.db import connection

from qolsite.backups import backup_file
from tests import study
from tests.backups.sleep_study import run_sql
from tests.server.launching import qolsite
from tests.servers import database_url

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(connection.vendor != "postgresql", reason="DATABASE_URL names no PostgreSQL"),
]


@pytest.fixture
def empty_postgresql(shared_db):
    name = f"{connection.settings_dict['NAME']}_moved"
    run_sql(f'DROP DATABASE IF EXISTS "{name}"', f'CREATE DATABASE "{name}"')
    yield f"{database_url()}_moved"
    run_sql(f'DROP DATABASE "{name}" WITH (FORCE)')


def test_from_sqlite_to_postgresql_and_back_nothing_changes(
    shared_db, forms, participant, interviewer, empty_postgresql, tmp_path
):
    def run(place, *arguments):
        done = qolsite(*arguments, QOLSITE_DATA_DIR=str(tmp_path / place), DATABASE_URL=urls.get(place, ""))
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def rows_by_table(name):
        tables = {}
        for record in backup_file.read(tmp_path / name):
            if isinstance(record, dict):
                rows = tables[record["table"]] = []
            else:
                rows.append(record)
        # The databases sort text keys differently.
        return {table: sorted(rows, key=lambda row: str(row[:2])) for table, rows in tables.items()}

    urls = {"origin": database_url(), "server": empty_postgresql}
    study.completed(participant, interviewer, answers={"q1": 7, "q5a": 2, "q5b": 1})
    source, exports = "origin", []
    run(source, "backup", tmp_path / "origin.qolsite")
    for place in ("laptop", "server", "back"):
        run(place, "restore", tmp_path / f"{source}.qolsite")
        run(place, "verify")
        run(place, "backup", tmp_path / f"{place}.qolsite")
        assert rows_by_table(f"{place}.qolsite") == rows_by_table("origin.qolsite")
        # After the backup, since an export adds to the trail.
        exports.append(run(place, "export", "diary", "--status", "all", "--missing", "codes"))
        source = place
    assert str(forms.signed.pk) in exports[0]
    assert exports == [exports[0]] * 3
