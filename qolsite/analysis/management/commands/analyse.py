import json
from collections.abc import Collection
from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from instruments import load
from instruments.analysis.parts import PARTS, Analysis
from qolsite.accounts.models import Site, User
from qolsite.analysis import display, downloads
from qolsite.base import file_options
from qolsite.base.commands import StudyCommand
from qolsite.base.refusal import Refusal
from qolsite.exports.management.commands.export import instrument_in_study, named
from qolsite.exports.selection import DEFAULT_STATUS, STATUSES
from qolsite.imports.plan import Options
from qolsite.participants.models import Visit

CHOICES = ("scale", "components", "patients", "controls", "adjust_for")


class Command(StudyCommand):
    help = "Print the tables of a validation paper, from the study or from a file. A file needs no study."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("instrument", metavar="INSTRUMENT", help="an id, or the path of a definition")
        add("file", metavar="FILE", type=Path, nargs="?", help="CSV, TSV or xlsx, a column for each item")
        add("--json", action="store_true", help="print JSON, with every digit")
        add("--part", choices=list(PARTS), action="append", help="only this part; may be repeated")
        add("--visit", metavar="NAME", help="without it, each participant's first visit")
        add("--site", metavar="NAME", action="append", default=[], help="may be repeated")
        add("--status", choices=list(STATUSES), help="by default finished in the study, every row in a file")
        add("--later", metavar="VISIT", help="a second visit, for test-retest and change")
        add("--scale", metavar="ID", help="find the structure of this scale's items only")
        add("--components", metavar="N", type=int, help="by default, those with an eigenvalue above 1")
        add("--patients", metavar="GROUP")
        add("--controls", metavar="GROUP")
        add("--other", metavar="INSTRUMENT", help="a second instrument of the study, at the same visit")
        add("--adjust-for", metavar="SCALE", help="a second score for the odds ratios: ID or other.ID")
        add(
            "--covariate",
            metavar="KEY",
            action="append",
            default=[],
            help="age, sex or INSTRUMENT.ITEM, for the regression; may be repeated",
        )
        file_options.add_encoding(parser)
        file_options.add_missing_values(parser)
        file_options.add_date_order(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        visit, later = ((options[name] or "").strip().casefold() for name in ("visit", "later"))
        if later and visit in ("", later):
            raise Refusal("--later needs another visit to start from. Name it with --visit.")
        if options["components"] is not None and options["components"] < 1:
            raise Refusal("--components must be 1 or more.")
        analysis = self._from_file(options) if options["file"] else self._from_study(options)
        if not analysis.forms.participants:
            self.say("Warning: There are no forms to analyse. Check the visit, the sites and the status.")

        wanted = set(options["part"] or PARTS)
        if options["json"]:
            # The summary of each scale comes from these.
            wanted |= {"scales", "reliability"}
        parts = {part: analysis.tables(part) for part in PARTS if part in wanted}
        status = options["status"] or (None if options["file"] else DEFAULT_STATUS)
        selection = downloads.selection_text(analysis, options["site"], status)
        if options["json"]:
            found = downloads.as_json(analysis, parts, selection)
            self.stdout.write(json.dumps(found, allow_nan=False, ensure_ascii=False))
        else:
            self.stdout.write("\n".join(display.text_lines(analysis, parts, selection)))

    def _from_file(self, options: dict[str, Any]) -> Analysis:
        from qolsite.analysis.from_file import AnswerFile

        if options["other"]:
            raise Refusal("--other needs the study, because a file holds one instrument. Import both first.")
        reading = Options(options["encoding"], options["missing_values"], options["date_order"])
        file = AnswerFile(load(options["instrument"]), options["file"], reading)
        if options["later"] and "participant" not in file.details.columns:
            raise Refusal("--later pairs rows by the column 'participant', which the file lacks.")
        analysis = Analysis(file.forms(options["visit"], options["site"], options["status"]))
        if options["later"]:
            analysis.later = file.forms(options["later"], options["site"], options["status"])
        for warning in file.warnings:
            self.say(f"Warning: {warning}")
        return _chosen(analysis, options)

    def _from_study(self, options: dict[str, Any]) -> Analysis:
        from qolsite.analysis.from_study import forms_of

        self.open_study()
        name, visit = instrument_in_study(options["instrument"]), named(Visit, options["visit"])
        scope: dict[str, Any] = {
            "by": User.command_line(),
            "sites": [named(Site, site) for site in options["site"]],
            "status": options["status"] or DEFAULT_STATUS,
        }
        analysis = Analysis(forms_of(name, visit=visit, **scope))
        if options["later"]:
            analysis.later = forms_of(name, visit=named(Visit, options["later"]), **scope)
        if options["other"]:
            other = instrument_in_study(options["other"])
            analysis.other = forms_of(other, visit=visit, beside=analysis.forms, **scope)
        _chosen(analysis, options)
        downloads.record(analysis, ", ".join(options["part"] or PARTS), **scope)
        return analysis


def _chosen(analysis: Analysis, options: dict[str, Any]) -> Analysis:
    def check(option: str, value: str | None, known: Collection[str]) -> None:
        if value is not None and value not in known:
            raise Refusal(f"--{option} cannot be '{value}'. These forms have: {', '.join(known) or 'none'}.")

    check("scale", options["scale"], analysis.forms.instrument.scale_by_id)
    check("patients", options["patients"], analysis.groups)
    check("controls", options["controls"], [g for g in analysis.groups if g != options["patients"]])
    check("adjust-for", options["adjust_for"], analysis.second_scores)
    for key in options["covariate"]:
        check("covariate", key, analysis.forms.variables)
    for name in CHOICES:
        setattr(analysis, name, options[name])
    analysis.covariates = tuple(dict.fromkeys(options["covariate"]))
    analysis.fill_in()
    return analysis
