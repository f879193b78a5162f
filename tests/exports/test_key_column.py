import pytest

from instruments import parse
from qolsite.accounts import tokens
from qolsite.imports.answers import AnswerImport
from qolsite.imports.plan import Options
from qolsite.interviews.models import Questionnaire
from qolsite.library import rescoring
from tests import study
from tests.exports.awkward_study import publish
from tests.exports.exported import formatted, table
from tests.library.uploading import NAPS


@pytest.fixture
def rescored(participant):
    publish(NAPS)
    study.completed(participant, study.OWNER, "naps", {"n1": 1, "n2": 2})
    publish(NAPS.replace("2: 40", "2: 60"))
    seen = rescoring.preview(Questionnaire.objects.get(pk="naps"), by=study.OWNER).seen
    rescoring.rescore("naps", seen=seen, reason="The manual says 60", by=study.OWNER)


@pytest.mark.parametrize(("format", "prefix"), [("csv", ""), ("long", ""), ("visits", "naps.")])
def test_an_export_names_each_forms_version_and_key(rescored, format, prefix):
    row = table(formatted(format, "naps"))[0]
    assert (row[f"{prefix}version"], row[f"{prefix}key"]) == ("1", "2")


def test_the_api_names_each_forms_key(rescored, statistician, client):
    headers = {"Authorization": f"Bearer {tokens.create('Script', by=statistician)}"}
    [form] = client.get("/api/v1/forms?instrument=naps", headers=headers).json()["results"]
    assert (form["version"], form["key"]) == (1, 2)


@pytest.mark.parametrize(
    ("source", "name", "cell"),
    [
        (NAPS.replace("id: n2", "id: key\n        number: 2").replace("n2", "key"), "key", "3"),
        (NAPS.replace("id: n2", "id: key_\n        number: 2").replace("n2", "key_"), "key_", "3"),
        (NAPS.replace("id: dozing", "id: key"), "key", "0.0000"),
    ],
    ids=["item", "item that the header would stand for", "scale"],
)
def test_an_item_or_scale_called_key_keeps_its_column_and_the_export_imports(participant, source, name, cell):
    publish(source)
    study.completed(participant, study.OWNER, "naps", {list(parse(source).items)[-1]: 3})
    content = formatted("csv", "naps")
    [row] = table(content)
    assert (row[name], row["form.key"]) == (cell, "1")
    assert AnswerImport(parse(source), content, Options()).preview(by=study.OWNER).present == 1
