"""The product's settings, with a throwaway data folder and a quick password hash.

Servers that tests start use them too, and find the test's database through DATABASE_URL.
"""

import atexit
import os
import shutil
import tempfile

if not os.environ.get("QOLSITE_TEST_SERVER"):
    os.environ["QOLSITE_DATA_DIR"] = tempfile.mkdtemp(prefix="qolsite-test-")
    atexit.register(shutil.rmtree, os.environ["QOLSITE_DATA_DIR"], ignore_errors=True)
    # Or each test client would index every static file before its first request.
    WHITENOISE_AUTOREFRESH = True

from qolsite.settings import *  # noqa: F403
from qolsite.settings import DATA_DIR, DATABASES

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that threads and servers share it as they do in use.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}

if release := os.environ.get("QOLSITE_TEST_RELEASE"):
    RELEASE, STATIC_URL = release, f"/static/{release}/"

if os.environ.get("QOLSITE_TEST_BARE_VIEW"):
    ROOT_URLCONF = "tests.benchmarks.frame.bare_view"

if os.environ.get("QOLSITE_TEST_DOWNLOADS"):
    ROOT_URLCONF = "tests.server.downloads"

if seconds := os.environ.get("QOLSITE_TEST_SILENT_SECONDS"):
    SILENT_SECONDS = int(seconds)

if seconds := os.environ.get("QOLSITE_TEST_BUSY_SECONDS"):
    BUSY_SECONDS = int(seconds)
