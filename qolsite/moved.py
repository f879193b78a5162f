"""Keeps the module paths of earlier releases importing. Our own code uses today's paths."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# Within `qolsite`: the old path, and the module that has its names now. One that was split has several.
MOVED = {
    "accounts.held": "accounts.pending_post",
    "accounts.proofs": "accounts.sign_in_forms",
    "accounts.views.authenticating": "accounts.views.authenticator",
    "accounts.views.managing": "accounts.views.users accounts.views.sites accounts.views.study",
    "accounts.views.signing_in": "accounts.views.sign_in",
    "demo.seeding": "demo.seed",
    "exchange": "exports",
    "exchange.api": "api",
    "exchange.api.door": "api.auth",
    "exchange.api.forms": "api.views.interviews",
    "exchange.api.paging": "api.pagination",
    "exchange.api.records": "api.schemas",
    "exchange.api.reference": "api.views.reference",
    "exchange.api.study": "api.views.study",
    "exchange.api.token_views": "accounts.views.tokens",
    "exchange.api.urls": "api.urls",
    "exchange.api.version1": "api.version1",
    "exchange.columns": "exports.columns",
    "exchange.csv_format": "exports.formats.csv_format",
    "exchange.exporting": "exports.actions",
    "exchange.file_options": "base.file_options",
    "exchange.formats": "exports.formats",
    "exchange.formats.bundle": "exports.formats.bundle",
    "exchange.formats.codebook": "exports.formats.codebook",
    "exchange.formats.labelled": "exports.formats.labelled",
    "exchange.formats.long": "exports.formats.long",
    "exchange.formats.visits": "exports.formats.visits",
    "exchange.formats.xlsx": "exports.formats.xlsx",
    "exchange.forms": "exports.forms",
    "exchange.importing": "imports",
    "exchange.importing.answers": "imports.answers",
    "exchange.importing.command": "imports.command",
    "exchange.importing.details": "imports.details",
    "exchange.importing.forms": "imports.forms",
    "exchange.importing.matching": "imports.matching",
    "exchange.importing.participants": "imports.participants",
    "exchange.importing.plan": "imports.plan",
    "exchange.importing.urls": "imports.urls",
    "exchange.importing.views": "imports.views",
    "exchange.labels": "exports.labels",
    "exchange.management": "exports.management",
    "exchange.management.commands": "exports.management.commands",
    "exchange.management.commands.export": "exports.management.commands.export",
    "exchange.management.commands.import_answers": "imports.management.commands.import_answers",
    "exchange.management.commands.import_participants": "imports.management.commands.import_participants",
    "exchange.management.commands.score": "exports.management.commands.score",
    "exchange.names": "base.names",
    "exchange.reasons": "exports.reasons",
    "exchange.selection": "exports.selection",
    "exchange.snapshot": "exports.snapshot",
    "exchange.split_columns": "exports.split_columns",
    "exchange.urls": "exports.urls",
    "exchange.variables": "exports.variables",
    "exchange.views": "exports.views",
    "exchange.whole_file": "base.whole_file",
    "exchange.wide": "exports.formats.wide",
    "interviews.counting": "interviews.counted_forms",
    "interviews.handover": "interviews.wizard.handover",
    "interviews.library": "library",
    "interviews.library.actions": "library.actions",
    "interviews.library.differences": "library.differences",
    "interviews.library.forms": "library.forms",
    "interviews.library.manage_views": "library.views.versions",
    "interviews.library.plain_words": "library.plain_words",
    "interviews.library.releases": "library.releases",
    "interviews.library.rescoring": "library.rescoring",
    "interviews.library.uploads": "library.uploads",
    "interviews.library.urls": "library.urls",
    "interviews.library.views": "library.views.instruments",
    "interviews.management": "library.management",
    "interviews.management.commands": "library.management.commands",
    "interviews.management.commands.check_instrument": "library.management.commands.check_instrument",
    "interviews.page_form": "interviews.wizard.forms",
    "interviews.reading": "interviews.display_rows",
    "interviews.start_form": "interviews.forms",
    "interviews.sync.applying": "interviews.sync.actions",
    "interviews.sync.holding": "interviews.sync.unplaced_forms",
    "interviews.templatetags.releases": "library.templatetags.releases",
    "interviews.turning": "interviews.wizard.navigation",
    "interviews.views.correcting": "interviews.views.corrections",
    "interviews.views.offline": "interviews.sync.views.offline",
    "interviews.views.practice": "interviews.wizard.views.practice",
    "interviews.views.starting": "interviews.views.start",
    "interviews.views.syncing": "interviews.sync.views.queue",
    "interviews.views.wizard": "interviews.wizard.views.interview",
    "participants.missed_views": "visits.views.missed",
    "participants.scheduling": "participants.visit_actions",
    "reports": "dashboards",
    "reports.analysis": "analysis",
    "reports.analysis.exporting": "analysis.downloads",
    "reports.analysis.forms": "analysis.forms",
    "reports.analysis.from_file": "analysis.from_file",
    "reports.analysis.gathering": "analysis.from_study",
    "reports.analysis.plots": "analysis.plots",
    "reports.analysis.showing": "analysis.display",
    "reports.analysis.urls": "analysis.urls",
    "reports.analysis.views": "analysis.views",
    "reports.answers": "dashboards.answers",
    "reports.appointments": "dashboards.appointments",
    "reports.chart": "dashboards.chart",
    "reports.course": "dashboards.course",
    "reports.dashboard": "dashboards.dashboard",
    "reports.enrolment": "dashboards.enrolment",
    "reports.filters": "dashboards.filters",
    "reports.management": "analysis.management",
    "reports.management.commands": "analysis.management.commands",
    "reports.management.commands.analyse": "analysis.management.commands.analyse",
    "reports.progress": "dashboards.progress",
    "reports.study_views": "dashboards.views.study",
    "reports.urls": "dashboards.urls",
    "reports.views": "dashboards.views.home dashboards.views.participant",
    "reports.visit_views": "visits.views.schedule visits.forms",
    "reports.work": "dashboards.work",
    "review.trail": "history",
    "review.trail.changes": "history.changes",
    "review.trail.erasing": "erasure.actions",
    "review.trail.exporting": "history.csv_export",
    "review.trail.filters": "history.filters",
    "review.trail.forms": "history.forms erasure.forms",
    "review.trail.urls": "history.urls",
    "review.trail.views": "history.views erasure.views",
    "review.trail.wording": "history.sentences",
    "review.views.deciding": "review.views.decisions",
    "review.views.querying": "review.views.queries",
    "review.views.reading": "review.views.queue",
    "server.entrances": "server.listeners",
    "server.management.commands.backup": "backups.management.commands.backup",
    "server.management.commands.restore": "backups.management.commands.restore",
    "server.management.commands.verify": "backups.management.commands.verify",
    "server.starting": "server.startup base.study_lock",
    "server.upkeep": "backups",
    "server.upkeep.backing_up": "backups.backup",
    "server.upkeep.backup_file": "backups.backup_file",
    "server.upkeep.form_checks": "backups.form_checks",
    "server.upkeep.moment": "backups.consistent_read",
    "server.upkeep.replaying": "backups.replay",
    "server.upkeep.restoring": "backups.restore",
    "server.upkeep.schema": "backups.schema",
    "server.upkeep.verifying": "backups.verify",
}


def _is_package(old: str) -> bool:
    return any(other.startswith(f"{old}.") for other in MOVED)


class _Split(ModuleType):
    """Stands for a module that was split. Setting a name, as `mock.patch` does, reaches the parts too."""

    __parts__: list[ModuleType]

    def __setattr__(self, name: str, value: object) -> None:
        super().__setattr__(name, value)
        for part in self.__parts__:
            if name[:2] != "__" and hasattr(part, name):
                setattr(part, name, value)


class _OldPaths(MetaPathFinder, Loader):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, old = fullname.partition(".")
        if package == "qolsite" and old in MOVED:
            return ModuleSpec(fullname, self, is_package=_is_package(old))
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix("qolsite.")
        successors = [import_module(f"qolsite.{new}") for new in MOVED[old].split()]
        # An old package stays a module of its own, or its children would replace its successor's.
        if _is_package(old):
            return
        if len(successors) == 1:
            sys.modules[module.__name__] = successors[0]
            return
        for successor in reversed(successors):
            vars(module).update({name: value for name, value in vars(successor).items() if name[:2] != "__"})
        vars(module)["__parts__"] = successors
        module.__class__ = _Split


def install() -> None:
    sys.meta_path.insert(0, _OldPaths())
