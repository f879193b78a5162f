import os
import re
import shutil
import subprocess
import sys

import pytest
from django.urls import reverse

from qolsite.accounts import tokens
from tests import study
from tests.reference import ROOT


def test_the_page_shows_all_of_the_openapi_document_with_nothing_inline_or_foreign(client, statistician):
    document = client.get(reverse("api:openapi")).json()
    client.force_login(statistician)
    page = client.get(reverse("api_reference")).text
    assert len(document["paths"]) == 8
    for path, methods in document["paths"].items():
        assert list(methods) == ["get"]
        assert methods["get"]["security"] == [{"Token": []}]
        assert f"GET {path}<" in page
        assert all(f"<code>{each['name']}</code>" in page for each in methods["get"]["parameters"])
    assert set(re.findall(r"#/components/schemas/(\w+)", str(document))) <= set(
        document["components"]["schemas"]
    )
    assert not re.search(r"""<style|style=|<script(?![^>]* src=)|(src|href)="(https?:)?//""", page)


@pytest.mark.slow
def test_loading_the_commands_does_not_load_the_api():
    code = "import sys; from qolsite.cli import main; main(); sys.exit('ninja' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, "help"], capture_output=True).returncode == 0


def r_with_jsonlite():
    command = ["Rscript", "-e", "library(jsonlite)"]
    if not shutil.which("Rscript") or subprocess.run(command, capture_output=True).returncode:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("R with jsonlite is not installed.")
    return "Rscript"


@pytest.mark.parametrize("language", ["python", "r"])
def test_the_examples_in_the_manual_run(language, server, site, coordinator, tmp_path):
    program = r_with_jsonlite() if language == "r" else sys.executable
    # A symptom that bothers a little scores 50, and no symptom scores 100.
    study.completed(study.enrol(site, "001"), coordinator, answers={"q51a": 1, "q51b": 2})
    study.completed(study.enrol(site, "002"), coordinator, answers={"q51a": 2})
    study.completed(study.enrol(site, "003"), coordinator)
    manual = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    (example,) = re.findall(rf"```{language}\n(.*?)```", manual, re.DOTALL)
    # Small pages, so that the example has to follow `next`.
    assert example.count("limit=500") == 1
    (tmp_path / "example").write_text(example.replace("limit=500", "limit=2"))
    given = {"QOLSITE_URL": server.url, "QOLSITE_TOKEN": tokens.create("Example", by=coordinator)}
    environment = os.environ | given | {"no_proxy": "localhost"}
    done = subprocess.run([program, tmp_path / "example"], env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stdout.strip()) == (0, "3 forms, mean 75.0"), done.stderr
