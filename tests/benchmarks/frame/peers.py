"""The same questions in SurveyJS and in a bare HTML page, served on loopback."""

import json
import shutil
import subprocess
import threading
from contextlib import contextmanager
from functools import partial
from html import escape
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from django.conf import settings
from platformdirs import user_cache_path

from tests.benchmarks.frame import CannotRun, say

VERSION = "2.5.38"
FILES = ["survey-core/survey-core.min.css", "survey-core/survey.core.min.js"]
FILES += ["survey-js-ui/survey-js-ui.min.js"]
# The policy blocks SurveyJS's web font, and anything else from another host.
HEAD = """<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'self' data: 'unsafe-inline'">"""
# Its animations are off, which is in its favour.
SURVEYJS = """<link rel="stylesheet" href="survey-core.min.css"><div id="survey"></div>
<script src="survey.core.min.js"></script><script src="survey-js-ui.min.js"></script>
<script>Survey.settings.animationEnabled = false;
new Survey.Model(%s).render(document.getElementById("survey"));</script>"""
BARE = """%s<button>Next</button><script>document.querySelector("button").onclick = () => {
  const shown = document.querySelector("section:not([hidden])");
  shown.hidden = true;
  shown.nextElementSibling.hidden = false;
};</script>"""


def plain(text):
    return text.replace("**", "")


def _installed():
    cache = user_cache_path("qolsite-bench") / f"surveyjs-{VERSION}"
    files = [cache / "node_modules" / name for name in FILES]
    if not all(file.exists() for file in files):
        if not (npm := shutil.which("npm")):
            raise CannotRun("npm was not found. It is needed once, to fetch SurveyJS.")
        say(f"  Installing SurveyJS into {cache}")
        cache.mkdir(parents=True, exist_ok=True)
        command = [npm, "install", "--prefix", ".", "--ignore-scripts", "--no-audit", "--no-fund"]
        if subprocess.call([*command, f"survey-core@{VERSION}", f"survey-js-ui@{VERSION}"], cwd=cache):
            raise CannotRun("npm could not install SurveyJS.")
    return files


def _element(item):
    choices = [{"value": option.code, "text": plain(option.label)} for option in item.options]
    element = {"type": "radiogroup", "name": item.id, "title": plain(item.text), "choices": choices}
    if item.ask_if:
        element["visibleIf"] = _condition(item.ask_if)
    return element


def _condition(condition):
    if condition.item:
        return f"{{{condition.item}}} anyof {list(condition.codes)}"
    return f"({(' and ' if condition.all else ' or ').join(map(_condition, condition.all or condition.any))})"


def _section(page, hidden):
    item = page.items[0]
    rows = "".join(
        f'<p><label><input type="radio" name="{item.id}" value="{option.code}">'
        f"{escape(plain(option.label))}</label>"
        for option in item.options
    )
    return f'<section id="{item.id}"{" hidden" * hidden}><h1>{escape(plain(item.text))}</h1>{rows}</section>'


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        """Progress goes to the same stream."""


@contextmanager
def serving_peers(pages):
    """Yields the address under which surveyjs.html and bare.html are."""
    folder = settings.DATA_DIR / "peers"
    folder.mkdir()
    for file in _installed():
        shutil.copy(file, folder)
    survey = {"pages": [{"elements": [_element(item) for item in page.items]} for page in pages]}
    (folder / "surveyjs.html").write_text(HEAD + SURVEYJS % json.dumps(survey), "utf-8")
    sections = "".join(_section(page, n > 0) for n, page in enumerate(pages))
    (folder / "bare.html").write_text(HEAD + BARE % sections, "utf-8")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
