import pytest

from tests.server.launching import qolsite

pytestmark = pytest.mark.slow


@pytest.fixture
def run(tmp_path):
    """Runs a command that must leave no data folder."""
    yield lambda *arguments, **more: qolsite(*arguments, QOLSITE_DATA_DIR=str(tmp_path / "data"), **more)
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize("arguments", [[], ["--help"]])
def test_help_lists_our_commands_and_not_djangos(run, arguments):
    result = run(*arguments)
    assert result.returncode == 0
    assert "  serve " in result.stdout
    assert "  score " in result.stdout
    assert "migrate" not in result.stdout


def test_help_on_a_command_gives_its_options(run):
    assert "--port" in run("serve", "-h").stdout


def test_an_unknown_command_gets_the_list(run):
    result = run("srve")
    assert result.returncode == 1
    assert "There is no command 'srve'" in result.stderr
    assert "  serve " in result.stderr


def test_scoring_needs_no_study(run, tmp_path):
    (tmp_path / "answers.csv").write_text("participant,q1\n001017,5\n")
    result = run("score", "nhvqol", tmp_path / "answers.csv")
    assert result.returncode == 0, result.stderr
    assert result.stdout.splitlines()[1].startswith("001017,")


@pytest.mark.parametrize(
    "url", ["study:hidden@127.0.0.1/trial", "postgres://study:hidden/word@127.0.0.1/trial"]
)
def test_a_malformed_database_url_is_refused_and_not_repeated(run, url):
    result = run("serve", DATABASE_URL=url)
    assert result.returncode == 1
    assert result.stderr.startswith("DATABASE_URL must look like")
    assert "hidden" not in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["--port", "70000"], "from 1 to 65535"), (["--dem"], "unrecognized arguments")],
)
def test_a_bad_option_starts_nothing(tmp_path, arguments, message):
    result = qolsite("serve", *arguments, QOLSITE_DATA_DIR=str(tmp_path))
    assert result.returncode == 2
    assert message in result.stderr
    assert list(tmp_path.iterdir()) == []
