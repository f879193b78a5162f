import os
import shutil
import uuid
from contextlib import contextmanager, nullcontext
from urllib.parse import urlsplit

import psycopg
import pytest
from django.db import connection

from tests.browser.conftest import browser_type_launch_args  # noqa: F401
from tests.release.installation import RELEASES, Installation

ON_POSTGRESQL = connection.vendor == "postgresql"
SOURCES = ["backup"] if ON_POSTGRESQL else ["database", "backup"]


@pytest.fixture(scope="module", params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    """The folder of a release's fixtures."""
    return request.param


@contextmanager
def _empty_postgresql():
    url, name = os.environ["DATABASE_URL"], f"test_release_{uuid.uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(url)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def _served(release, source, folder):
    with _empty_postgresql() if ON_POSTGRESQL else nullcontext("") as database_url:
        study = Installation(folder, database_url)
        if source == "backup":
            study.run("restore", release / "study.qolsite")
        else:
            study.data.mkdir()
            shutil.copy(release / "study.sqlite3", study.data / "qolsite.sqlite3")
        with study.serving() as serving:
            study.url = serving.ready().url
            yield study


@pytest.fixture(scope="module", params=SOURCES)
def opened(release, request, tmp_path_factory):
    """The release's database or its backup, as today's `qolsite serve` serves it. A module shares it."""
    with _served(release, request.param, tmp_path_factory.mktemp("opened")) as study:
        yield study


@pytest.fixture
def own_study(release, tmp_path):
    """The same for one test, which may change it."""
    with _served(release, SOURCES[0], tmp_path) as study:
        yield study
