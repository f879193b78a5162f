"""What the operating system must be told, so that silent connections do not crowd out the others."""

import socket
import sys
from contextlib import suppress
from pathlib import Path

MOST_CONNECTIONS = 4000
FILES_FOR_EACH = 2
"""Its socket, and the spool of a long request or reply."""
OTHER_FILES = 128


def make_room() -> int:
    """Raise the limit on open files, which starts at 256 on macOS. Returns how many connections fit."""
    if sys.platform == "win32":
        return MOST_CONNECTIONS
    import resource

    wanted = MOST_CONNECTIONS * FILES_FOR_EACH + OTHER_FILES
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    allowed, most = (wanted if each == resource.RLIM_INFINITY else min(each, wanted) for each in limits)
    if allowed < most:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (most, limits[1]))
            allowed = most
    return max(1, (allowed - OTHER_FILES) // FILES_FOR_EACH)


def drop_those_not_reading(port: int, seconds: int) -> None:
    """Have Linux end a connection to this port that takes none of its reply for so long.

    granian has no deadline for writing, and does not show its sockets. New ones take after the listener.
    """
    if sys.platform != "linux":
        return
    for path in Path("/proc/self/fd").glob("*"):
        with suppress(OSError):
            # Borrowed, never copied: closing a copy of a database file would release SQLite's locks on it.
            borrowed = socket.socket(fileno=int(path.name))
            try:
                if borrowed.family in (socket.AF_INET, socket.AF_INET6) and borrowed.getsockname()[1] == port:
                    borrowed.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, seconds * 1000)
            finally:
                borrowed.detach()
