"""A program that reads a study. It is written against the release, and the tests run it on today's code."""

import json

from django.core.management import call_command
from django.test import Client

from instruments import parse
from qolsite.accounts import tokens
from qolsite.accounts.models import User
from qolsite.interviews import storage
from qolsite.interviews.models import InstrumentVersion, InterviewSession
from qolsite.review.hashing import content_hash

EXPORTS = {
    "nhvqol.csv": "nhvqol",
    "nhvqol-all-codes.csv": "nhvqol --status all --missing codes",
    "nhvqol-labels.csv": "nhvqol --status all --values labels",
    "nhvqol-long.csv": "nhvqol --format long --visit Baseline --from 2026-02-01 --to 2026-02-28",
    "eq5d3l.csv": "eq5d3l --status approved",
    "diary-free-text.csv": "diary --status all --free-text",
    "diary-long.csv": "diary --format long --status all --free-text",
    "visits.csv": "--format visits",
    "diary.xlsx": "diary --format xlsx --status all",
    "diary.sav": "diary --format sav --status all",
    "diary.dta": "diary --format dta --status all",
    "diary.zip": "diary --format bundle --status all",
}
API_CALLS = ["forms?instrument=diary", "participants", "sites", "visits"]


def write(folder):
    folder.mkdir()
    write_study(folder / "study.json")
    for name, arguments in EXPORTS.items():
        call_command("export", *arguments.split(), "-o", folder / name)
    secret = tokens.create("readings", by=User.objects.get(username="statistician"))
    client = Client(headers={"Authorization": f"Bearer {secret}", "Host": "localhost"})
    _write_json(folder / "api.json", {call: client.get(f"/api/v1/{call}").json() for call in API_CALLS})


def write_study(path):
    versions = InstrumentVersion.objects.filter(pk__in=InterviewSession.objects.values("version"))
    _write_json(
        path,
        {
            "forms": {str(form.pk): _form(form) for form in InterviewSession.objects.order_by("started_at")},
            "definitions": {version.pk: _hashes(version) for version in versions},
        },
    )


def _hashes(version):
    return {"of_what_is_stored": version.instrument.hash, "of_its_file": parse(version.source).hash}


def _form(form):
    content = storage.load(form)
    return {
        "participant": form.participant.number,
        "instrument": form.instrument_id,
        "first_question": next(iter(form.instrument.items.values())).text,
        "visit": form.visit and form.visit.name,
        "interviewer": form.interviewer.username,
        "status": form.status,
        "gap_reason": form.gap_reason,
        "answers": {item: storage.to_json(answer) for item, answer in content.sheet.answers.items()},
        "notes": {item: note for item, note in content.notes.items() if note},
        "scores": {scale: score.value for scale, score in storage.load_scores([form])[form.pk].items()},
        "conflicts": [[held.item, held.offered] for held in form.conflicts.filter(resolved_at=None)],
        "queries": [[query.item, query.state] for query in form.queries.all()],
        "signatures": [
            {
                "name": signature.name,
                "ended": signature.ended_at is not None,
                "fits": signature.content_hash == content_hash(form, content),
            }
            for signature in form.signatures.all()
        ],
    }


def _write_json(path, content):
    path.write_text(
        json.dumps(content, indent=1, ensure_ascii=False, sort_keys=True) + "\n", encoding="utf-8"
    )
