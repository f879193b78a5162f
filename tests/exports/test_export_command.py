import codecs
import errno
from datetime import date

import pytest
from django.core.management import CommandError, call_command

from instruments.loading import DEFINITIONS
from qolsite.audit.models import AuditEvent
from qolsite.exports.formats import csv_format
from qolsite.participants.models import Visit
from tests import study
from tests.exports.exported import table


@pytest.fixture(autouse=True)
def forms(participant, interviewer, other_site, outsider):
    study.completed(participant, interviewer, answers={"q1": 7}, on=date(2026, 2, 3))
    visit = Visit.objects.create(name="Baseline")
    study.start(study.enrol(other_site, "100000"), outsider, visit=visit, on=date(2026, 3, 4))


@pytest.mark.parametrize(
    "instrument", ["nhvqol", "NHVQoL", str(DEFINITIONS / "nhvqol.yaml")], ids=["id", "case", "path"]
)
def test_finished_forms_go_to_standard_output_without_a_byte_order_mark(instrument, capsysbinary):
    call_command("export", instrument)
    out, err = capsysbinary.readouterr()
    assert out.startswith(b"session,") and err == b""
    assert [(row["participant"], row["q1"], row["q2"]) for row in table(out)] == [("001017", "7", "")]
    assert AuditEvent.objects.get(action="forms.exported").actor == "command line"


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--site", "RÉSIDENCE BÉLAIR"], ["100000"]),
        (["--visit", "baseline"], ["100000"]),
        (["--from", "2026-03-04"], ["100000"]),
        (["--to", "2026-03-03", "--format", "csv"], ["001017"]),
    ],
)
def test_the_command_has_the_filters_of_the_page(options, expected, capsysbinary):
    call_command("export", "nhvqol", "--status", "all", *options)
    assert [row["participant"] for row in table(capsysbinary.readouterr().out)] == expected


def test_no_match_gives_a_header_and_says_so(capsys):
    call_command("export", "nhvqol", "--status", "approved")
    out, err = capsys.readouterr()
    assert len(out.splitlines()) == 1 and "No form matches" in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nope"], "no instrument 'nope'. It has: .*nhvqol"),
        (["nhvqol", "--site", "Oak"], "no site 'Oak'. It has: Maple Court, Résidence Bélair"),
        (["nhvqol", "--visit", "Last"], "no visit 'Last'. It has: Baseline"),
        (["nhvqol", "--from", "03/02/2026"], "not a date such as"),
        (["nhvqol", "--from", "2026-02-03", "--to", "2026-02-02"], "first date is after the last"),
        (["nhvqol", "-o", "absent/forms.csv"], "forms.csv cannot be written"),
        (["nhvqol", "-o", "."], "cannot be written"),
    ],
)
def test_bad_input_is_named_and_nothing_is_exported(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(CommandError, match=message):
        call_command("export", *arguments)
    assert not AuditEvent.objects.filter(action="forms.exported").exists()


def test_a_file_is_replaced_whole_or_not_at_all(tmp_path, monkeypatch):
    path = tmp_path / "forms.csv"
    path.write_text("older")
    call_command("export", "nhvqol", "--missing", "codes", "-o", str(path))
    whole = path.read_bytes()
    assert whole.startswith(codecs.BOM_UTF8) and table(whole)[0]["q2"] == "-6"

    def until_the_disk_is_full(*args, **options):
        yield b"session,"
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(csv_format, "chunks", until_the_disk_is_full)
    with pytest.raises(CommandError, match="No space left"):
        call_command("export", "nhvqol", "-o", str(path))
    assert path.read_bytes() == whole
    assert list(tmp_path.iterdir()) == [path]
