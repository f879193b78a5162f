"""The package as users get it. To be quick and work offline, each install borrows our dependencies."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.reference import ROOT
from tests.server.launching import Serving, Visitor, user_environment

pytestmark = [
    pytest.mark.slow,
    pytest.mark.install,
    pytest.mark.skipif(os.name == "nt", reason="These use POSIX paths."),
]


def run(*command, cwd):
    result = subprocess.run(command, cwd=cwd, env=user_environment(), capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def wheel(folder):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, cwd=ROOT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    """A repository of the files as they are now, committed or not."""
    if not shutil.which("git"):
        pytest.skip("git is not installed.")
    run("git", "init", cwd=folder)
    git = ["git", "--git-dir", folder / ".git", "--work-tree", ROOT, "-c", "commit.gpgsign=false"]
    run(*git, "add", "--all", cwd=ROOT)
    run(*git, "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "Test", cwd=ROOT)
    return f"git+{folder.as_uri()}"


def install(source, folder):
    venv.create(folder, symlinks=True)
    packages = next(folder.glob("lib/python*/site-packages"))
    # Python does not follow the .pth files of a borrowed folder, so the checkout stays out of reach.
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = folder / "bin" / "python"
    options = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    run(python, "-m", "pip", "install", *options, source, cwd=folder)
    paths = run(python, "-c", "import sys; print(*sys.path, sep='\\n')", cwd=folder)
    assert ROOT not in map(Path, paths.splitlines())
    return folder / "bin" / "qolsite"


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """Shared, so that the demo is seeded once."""
    return tmp_path_factory.mktemp("home")


@pytest.mark.parametrize("source", [wheel, git_url])
def test_the_installed_package_serves_the_demo_with_styled_pages(source, tmp_path_factory, home):
    command = install(source(tmp_path_factory.mktemp("source")), tmp_path_factory.mktemp("installed"))
    with Serving(home, "--demo", command=[command]) as serving:
        visitor = Visitor(serving.ready().url)
        password = re.search(r"Password: (\S+)", serving.output)[1]
        page = visitor.submit("/accounts/login/", username="interviewer", password=password)
        assert (page.status, page.url) == (200, f"{serving.url}/")
        assert "Resume" in page.text
        visitor.assert_is_styled(page)
