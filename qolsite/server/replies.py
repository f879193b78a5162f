"""A reply on its way. A thread writes it at once, and the event loop sends it as the client takes it."""

import asyncio
import logging
import threading
from collections.abc import Awaitable, Callable
from contextlib import suppress
from tempfile import SpooledTemporaryFile
from typing import Any, Self
from wsgiref.types import WSGIApplication, WSGIEnvironment

from django.conf import settings

from qolsite.base import errors
from qolsite.base.logs import DownloadFailed

Receive = Callable[[], Awaitable[dict[str, Any]]]
Send = Callable[[dict[str, Any]], Awaitable[None]]

BLOCK = 64 * 1024
IN_MEMORY = 256 * 1024
"""A longer body is kept in a temporary file that has no name."""


class Reply:
    def __init__(self) -> None:
        self._loop, self._news = asyncio.get_running_loop(), asyncio.Event()
        self._lock = threading.Lock()
        self._spool = SpooledTemporaryFile(IN_MEMORY)  # noqa: SIM115 (closed by __exit__)
        self._status = 500
        self._headers: list[tuple[str, str]] = []
        self._written = self._taken = 0
        self._has_ended = self._has_failed = self._is_abandoned = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._spool.close()

    def make(self, application: WSGIApplication, environ: WSGIEnvironment) -> None:
        """Run the application to its end in one thread, whose database connection a download reads from."""
        try:
            chunks = application(environ, self._start)
            try:
                for chunk in chunks:
                    if self._is_abandoned:
                        break
                    self._write(chunk)
            finally:
                getattr(chunks, "close", lambda: None)()
        except BaseException as error:
            self._has_failed = True
            if not isinstance(error, DownloadFailed):
                logging.getLogger(__name__).exception("")
        self._has_ended = True
        self._loop.call_soon_threadsafe(self._news.set)

    def _start(self, status: str, headers: list[tuple[str, str]], error: Any = None) -> Any:
        self._status, self._headers = int(status[:3]), headers
        return self._write

    def _write(self, chunk: bytes) -> None:
        with self._lock:
            self._spool.seek(self._written)
            self._written += self._spool.write(chunk)
        if self._written - self._taken > BLOCK:
            self._loop.call_soon_threadsafe(self._news.set)

    def abandon(self) -> None:
        self._is_abandoned = True

    async def deliver(self, receive: Receive, send: Send, *, keep_alive: bool) -> None:
        """Returning before the last block makes the web server break the connection, as a failure should."""
        block, more = await self._next_block()
        status, headers = self._status, self._headers
        if self._has_failed:
            page = errors.failure_page()
            status, headers, block, more = page.status_code, list(page.items()), page.content, False
        if not keep_alive:
            headers = [*headers, ("Connection", "close")]
        encoded = [(name.encode("latin-1"), value.strip().encode("latin-1")) for name, value in headers]
        await send({"type": "http.response.start", "status": status, "headers": encoded})
        if more:
            await self._stream(block, receive, send)
        else:
            await send({"type": "http.response.body", "body": block})

    async def _stream(self, block: bytes, receive: Receive, send: Send) -> None:
        leaving, more = asyncio.create_task(_disconnection(receive)), True
        with suppress(TimeoutError):
            while not self._has_failed and not leaving.done():
                async with asyncio.timeout(settings.SILENT_SECONDS):
                    await send({"type": "http.response.body", "body": block, "more_body": more})
                if not more:
                    break
                block, more = await self._next_block()
        leaving.cancel()

    async def _next_block(self) -> tuple[bytes, bool]:
        """A block, and whether more follow."""
        while not (has_ended := self._has_ended) and self._written - self._taken <= BLOCK:
            await self._news.wait()
            self._news.clear()
        with self._lock:
            self._spool.seek(self._taken)
            block = self._spool.read(BLOCK)
            self._taken += len(block)
        return block, not has_ended or self._taken < self._written


async def _disconnection(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass
