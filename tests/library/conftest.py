import pytest

from tests.library.uploading import NAPS, publish


@pytest.fixture
def admin(administrator, as_user):
    return as_user(administrator)


@pytest.fixture
def naps(admin):
    publish(admin, NAPS)
