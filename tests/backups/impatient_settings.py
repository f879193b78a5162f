"""For a server that gives up on a locked SQLite file at once, not after half a minute."""

from tests.settings import *  # noqa: F403
from tests.settings import DATABASES

DATABASES["default"]["OPTIONS"]["timeout"] = 0.2
