from datetime import timedelta

import pytest

from qolsite.participants.models import Visit
from tests import study


@pytest.fixture
def baseline(db):
    return Visit.objects.create(name="Baseline", days_late=14, instruments=["nhvqol", "eq5d3l"])


@pytest.fixture
def follow_up(db):
    """On time from day 90 to day 105."""
    return Visit.objects.create(name="Follow-up", day=100, days_early=10, days_late=5, instruments=["eq5d3l"])


@pytest.fixture
def on_day(site):
    def enrol(day, number=None, at=site, **values):
        return study.enrol(at, number or f"D{day}", enrolled_on=at.today() - timedelta(day), **values)

    return enrol
