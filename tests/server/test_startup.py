from unittest import mock

import pytest
from django.db import OperationalError, connection

from qolsite.accounts.models import Study
from qolsite.base.refusal import Refusal
from qolsite.server import startup


def test_healthz_answers_without_a_login(client, db):
    response = client.get("/healthz")
    assert (response.status_code, response.json()) == (200, {"database": "ok"})


def test_healthz_reports_a_failing_database_without_the_cause(client, db):
    with connection.execute_wrapper(mock.Mock(side_effect=OperationalError("no route to db.internal"))):
        response = client.get("/healthz")
    assert (response.status_code, response.json()) == (503, {"database": "unavailable"})


def test_the_demo_is_not_served_as_a_real_study(db):
    Study.objects.update_or_create(pk=1, defaults={"is_demo": True})
    with pytest.raises(Refusal, match="Serve it with --demo"):
        startup.prepare_study()
    assert Study.current().setup_token_hash == ""


def test_a_real_study_is_not_served_as_the_demo(administrator, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    with pytest.raises(Refusal):
        startup.prepare_demo()
    assert list(tmp_path.iterdir()) == []


def test_the_demo_keeps_its_generated_password_unless_one_is_chosen(settings, tmp_path, monkeypatch):
    settings.DATA_DIR = tmp_path
    monkeypatch.delenv("QOLSITE_DEMO_PASSWORD", raising=False)
    with mock.patch("qolsite.demo.seed.prepare") as prepare:
        generated = startup.prepare_demo()
        assert startup.prepare_demo() == generated
        monkeypatch.setenv("QOLSITE_DEMO_PASSWORD", "chosen")
        assert startup.prepare_demo() == "chosen"
    assert prepare.call_args_list == [mock.call(generated), mock.call(generated), mock.call("chosen")]
