from typing import Any

from django.template.defaultfilters import pluralize

from qolsite.backups.verify import Verification
from qolsite.base.commands import StudyCommand
from qolsite.base.refusal import Refusal


class Command(StudyCommand):
    help = "Name any form that was changed behind the app's back. The server may keep running."

    def handle(self, **options: Any) -> None:
        self.open_study()
        verification = Verification()
        findings = 0
        for line in verification:
            findings += 1
            self.stdout.write(line)
        checked = f"Checked {verification.forms} form{pluralize(verification.forms)}"
        if findings:
            raise Refusal(f"{checked}: {findings} finding{pluralize(findings)}.")
        self.say(f"{checked}: answers, scores and signatures agree with the audit trail.")
