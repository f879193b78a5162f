"""Between the web server's ASGI and Django's WSGI. A thread never waits for the network.

The event loop takes in the whole request, a thread answers it into a spool, and the loop sends that at the
client's pace. Django's ASGI handler would open a database connection for each request and gather a download
in memory. asgiref's and a2wsgi's adapters keep the thread while the client is not reading.
"""

import asyncio
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from io import BytesIO
from tempfile import SpooledTemporaryFile
from typing import IO, Any
from urllib.parse import unquote
from wsgiref.types import WSGIApplication, WSGIEnvironment

from django.conf import settings

from qolsite.base import busy, request_size
from qolsite.server.replies import IN_MEMORY, Receive, Reply, Send

KEPT_FOR_PAGES = 2
"""Threads that no post may take, since posts may all be waiting for the database."""


class Gateway:
    def __init__(self, application: WSGIApplication, threads: int) -> None:
        self.application = application
        self.threads = ThreadPoolExecutor(threads)
        self.turns_to_post = asyncio.Semaphore(threads - KEPT_FOR_PAGES)

    async def __call__(self, scope: dict[str, Any], receive: Receive, send: Send) -> None:
        environ = _environ(scope)
        with SpooledTemporaryFile(IN_MEMORY) as body, Reply() as reply:
            is_whole = await self._take_body(environ, receive, body)
            working = asyncio.create_task(self._answer(environ, body, reply))
            try:
                await reply.deliver(receive, send, keep_alive=is_whole)
            finally:
                reply.abandon()
                await working

    async def _take_body(self, environ: WSGIEnvironment, receive: Receive, body: IO[bytes]) -> bool:
        """A body that is not whole is left shorter than its stated length, so Django refuses it."""
        is_chunked = environ.pop("HTTP_TRANSFER_ENCODING", None)
        stated = 0 if is_chunked else int(environ.get("CONTENT_LENGTH", 0))
        if not is_chunked and not stated:
            return True
        limit, has_asked, more = settings.DATA_UPLOAD_MAX_MEMORY_SIZE, False, True
        with suppress(TimeoutError):
            while more:
                if (size := max(stated, body.tell())) > limit and not has_asked:
                    limit, has_asked = await self._limit_for(environ, size), True
                if size > limit:
                    break
                async with asyncio.timeout(settings.SILENT_SECONDS):
                    message = await receive()
                if message["type"] == "http.disconnect":
                    break
                body.write(message["body"])
                more = message["more_body"]
        environ["CONTENT_LENGTH"] = str(max(stated, body.tell() + 1) if more else body.tell())
        body.seek(0)
        return not more

    async def _limit_for(self, environ: WSGIEnvironment, size: int) -> int:
        """Only some users may send a large file. Django, in refusing it with no body, notes how large."""
        trial: WSGIEnvironment = environ | {"CONTENT_LENGTH": str(size), "wsgi.input": BytesIO()}
        with Reply() as unsent:
            await self._in_thread(trial, unsent)
        return trial.get(request_size.LIMIT, 0)

    async def _answer(self, environ: WSGIEnvironment, body: IO[bytes], reply: Reply) -> None:
        environ["wsgi.input"] = body
        has_turn = False
        if environ["REQUEST_METHOD"] not in ("GET", "HEAD"):
            with suppress(TimeoutError):
                async with asyncio.timeout(settings.BUSY_SECONDS):
                    has_turn = await self.turns_to_post.acquire()
            environ[busy.NO_TURN] = not has_turn
        try:
            await self._in_thread(environ, reply)
        finally:
            if has_turn:
                self.turns_to_post.release()

    async def _in_thread(self, environ: WSGIEnvironment, reply: Reply) -> None:
        await asyncio.wrap_future(self.threads.submit(reply.make, self.application, environ))


def _environ(scope: dict[str, Any]) -> WSGIEnvironment:
    environ = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote(scope["raw_path"].decode("latin-1"), "latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "SERVER_NAME": scope["server"][0],
        "SERVER_PORT": str(scope["server"][1]),
        "REMOTE_ADDR": scope["client"][0],
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.errors": sys.stderr,
        "wsgi.multithread": True,
        "wsgi.multiprocess": False,
        "wsgi.run_once": False,
    }
    for name, value in scope["headers"]:
        # X_Forwarded_For would pass a proxy untouched, and here become X-Forwarded-For.
        if b"_" in name:
            continue
        key, text = name.decode("latin-1").upper().replace("-", "_"), value.decode("latin-1")
        if key in ("CONTENT_TYPE", "CONTENT_LENGTH"):
            environ[key] = text
        elif (key := f"HTTP_{key}") in environ:
            environ[key] += f"; {text}" if key == "HTTP_COOKIE" else f",{text}"
        else:
            environ[key] = text
    return environ
