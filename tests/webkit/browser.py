"""WebKit, which every iPad runs: WebKitGTK's MiniBrowser, on a screen of its own."""

import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from selenium import webdriver

# Both shortcuts, HTTPS alone and no page cache, hide pages that are frozen in the middle of their work.
ARGUMENTS = ["--automation", "--enable-page-cache=true"]

# To WebKit, localhost and 127.0.0.1 are secure contexts even on plain HTTP. This name is not.
NETWORK_NAME = "study.test"


def programs():
    """The path of each, or None."""
    return {
        "MiniBrowser": next(map(str, Path("/usr/lib").glob("*/webkit2gtk-4.1/MiniBrowser")), None),
        "WebKitWebDriver": shutil.which("WebKitWebDriver"),
        "Xvfb": shutil.which("Xvfb"),
    }


@contextmanager
def screen():
    """Gives the name of a free display, which Xvfb chooses."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x1400x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as xvfb:
        try:
            number = xvfb.stdout.readline().strip()
            assert number, "Xvfb ended as it started."
            yield f":{number}"
        finally:
            xvfb.terminate()


@contextmanager
def launched(display, folder, url):
    """A browser with empty storage, for the server at that address."""
    found, options = programs(), webdriver.WebKitGTKOptions()
    options.binary_location, options.accept_insecure_certs = found["MiniBrowser"], True
    options.timeouts = {"pageLoad": 60_000}
    for argument in ARGUMENTS:
        options.add_argument(argument)
    if urlsplit(url).hostname == NETWORK_NAME:
        # With the server as its own proxy, the name is never looked up.
        options.proxy = webdriver.Proxy({"httpProxy": f"127.0.0.1:{urlsplit(url).port}"})
    own = {"DISPLAY": display, "GDK_BACKEND": "x11", "NO_AT_BRIDGE": "1"}
    # Without a graphics card, plain painting is much quicker than OpenGL.
    own |= {"WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
    own |= {f"XDG_{kind}_HOME": str(folder / kind.lower()) for kind in ("CACHE", "CONFIG", "DATA")}
    service = webdriver.WebKitGTKService(found["WebKitWebDriver"], env=os.environ | own)
    with webdriver.WebKitGTK(options=options, service=service) as driver:
        yield driver
