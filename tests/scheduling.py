"""Which tests a run has, in which order, and on how many workers."""

import os

import pytest

# A test that needs one of these is slow, with no mark of its own.
SLOW_FIXTURES = {"playwright", "display", "server", "rscript", "demo_forms", "opened", "own_study"}
# Even importing these takes seconds, so a quick run enters them only if it is told to.
SLOW_FOLDERS = {"analysis", "browser", "webkit"}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the tests that are marked slow")


@pytest.hookimpl(wrapper=True)
def pytest_xdist_auto_num_workers(config):
    """Slow tests often wait for a browser or a server, so a whole run has two workers to a core."""
    cores = yield
    is_chosen = "PYTEST_XDIST_AUTO_NUM_WORKERS" in os.environ
    return cores if is_chosen or config.getoption("quick") else 2 * cores


def pytest_ignore_collect(collection_path, config):
    return (config.getoption("quick") and collection_path.name in SLOW_FOLDERS) or None


def pytest_itemcollected(item):
    if SLOW_FIXTURES.intersection(item.fixturenames):
        item.add_marker(pytest.mark.slow)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    def marked(name):
        return [item for item in items if item.get_closest_marker(name)]

    if config.getoption("quick"):
        config.hook.pytest_deselected(items=marked("slow"))
        items[:] = [item for item in items if not item.get_closest_marker("slow")]
    # A worker takes a file at a time. With the long ones first, the workers end together.
    with_browser, with_slow = ({item.path for item in marked(name)} for name in ("browser", "slow"))
    items.sort(key=lambda item: (item.path not in with_browser, item.path not in with_slow))


def pytest_terminal_summary(terminalreporter, config):
    if config.getoption("quick"):
        terminalreporter.write_line(
            "--quick left out the slow tests: browsers, servers, statistics, upgrades, the whole demo, "
            "sweeps such as every role at every URL, and the heaviest files. `scripts/test` runs them."
        )
