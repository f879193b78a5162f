"""The product's URLs, and downloads that are larger than any network buffer with no study to match."""

import itertools
import time

from django.conf import settings
from django.urls import path

from qolsite import urls
from qolsite.base.pages import download

BLOCK, BLOCKS = 64 * 1024, 256


def large():
    return (bytes([n]) * BLOCK for n in range(BLOCKS))


def failing(blocks):
    yield from itertools.islice(large(), blocks)
    raise ValueError("Testname Private")


def endless(name):
    try:
        while True:
            yield b"x" * BLOCK
            time.sleep(0.05)
    finally:
        (settings.DATA_DIR / name).touch()


def _view(chunks):
    return lambda request, **given: download(chunks(**given), "download", "application/octet-stream")


urlpatterns = [
    path("large/", _view(large)),
    path("failing/<int:blocks>/", _view(failing)),
    path("endless/<slug:name>/", _view(endless)),
    *urls.urlpatterns,
]
