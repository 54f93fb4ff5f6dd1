"""Receiving a file from a server that may fail, stall or hang up, from where it was left."""

import logging
import re
import time
import urllib.request
from http import HTTPStatus
from http.client import HTTPException, InvalidURL
from pathlib import Path
from typing import Any
from urllib.error import HTTPError, URLError

from lrhiero.corpus.reading.space import format_size, require_room
from lrhiero.errors import InputError, LrhieroError

logger = logging.getLogger(__name__)

PAUSES_SECONDS = (1, 2, 4, 8, 16, 32)
"""Between attempts. One that gets further than all before it starts the series again."""

_MAX_PAUSE_SECONDS = 300
_TIMEOUT_SECONDS = 60
_PROGRESS_SECONDS = 5
_CHUNK_BYTES = 1 << 20
_PASSING_FAULTS = (408, 425, 429, 500, 502, 503, 504)


class _Setback(Exception):
    """A failure that another attempt may not meet."""

    def __init__(self, cause: object, pause: int = 0) -> None:
        super().__init__(str(cause) or type(cause).__name__)
        self.pause = min(pause, _MAX_PAUSE_SECONDS)


class Transfer:
    """Completes the file `partial`. That its start is of the same file is the caller's to check."""

    def __init__(self, url: str, partial: Path, size: int | None) -> None:
        self._url, self._partial, self._size = url, partial, size
        self.has_resumed = False
        """Whether the file is joined from several answers."""

    def run(self) -> None:
        pauses, furthest = iter(PAUSES_SECONDS), self._held
        while True:
            try:
                return self._attempt()
            except _Setback as setback:
                if self._held > furthest:
                    pauses, furthest = iter(PAUSES_SECONDS), self._held
                if (pause := next(pauses, None)) is None:
                    raise self._failure(setback) from None
                pause = max(pause, setback.pause)
                logger.warning("%s: %s; trying again in %d s", self._url, setback, pause)
                time.sleep(pause)

    @property
    def _held(self) -> int:
        return self._partial.stat().st_size

    def _attempt(self) -> None:
        if (response := self._request()) is None:
            self.has_resumed = True
            return
        with response:
            start, total = self._extent(response)
            if self._size and total is not None and total != self._size:
                raise self._other_size(f"{total:,}")
            total = self._size or total
            self.has_resumed = start > 0
            with self._partial.open("ab") as file:
                file.truncate(start)
            if total:
                require_room(self._partial.parent, total - start, f"the rest of {self._url}")
            self._receive(response, total)
        if total and self._held < total:
            raise _Setback(f"the answer ended at {format_size(self._held)} of {format_size(total)}")

    def _request(self) -> Any:
        """None if the server's file is no longer than ours."""
        headers = {"User-Agent": "lrhiero"}
        if self._held:
            headers["Range"] = f"bytes={self._held}-"
        try:
            request = urllib.request.Request(self._url, headers=headers)
            return urllib.request.urlopen(request, timeout=_TIMEOUT_SECONDS)
        except HTTPError as error:
            error.close()
            if error.code == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE and self._held:
                return None
            if error.code in _PASSING_FAULTS:
                raise _Setback(error, _number(error.headers["Retry-After"]) or 0) from None
            raise self._failure(error) from None
        except (OSError, ValueError, HTTPException) as error:
            cause = error.reason if isinstance(error, URLError) else error
            is_lasting = isinstance(cause, str | ValueError | InvalidURL)
            if is_lasting or self._url.startswith("file:"):
                raise self._failure(cause) from None
            raise _Setback(cause) from None

    def _extent(self, response: Any) -> tuple[int, int | None]:
        """Where in the file the answer starts, and the file's size if the server tells it."""
        if response.status != HTTPStatus.PARTIAL_CONTENT:
            if self._held:
                logger.info("%s cannot be resumed, so it starts again", self._url)
            return 0, _number(response.headers["Content-Length"])
        given = re.fullmatch(r"bytes (\d{1,18})-\d+/(.*)", response.headers["Content-Range"] or "")
        if not given or int(given[1]) > self._held:
            self._partial.write_bytes(b"")
            raise _Setback("the server sent another part than was asked for")
        return int(given[1]), _number(given[2])

    def _receive(self, response: Any, total: int | None) -> None:
        progress = _Progress(self._url.rpartition("/")[2], self._held, total)
        try:
            with self._partial.open("ab") as file:
                while chunk := _read(response):
                    if self._size and file.tell() + len(chunk) > self._size:
                        file.truncate(0)
                        raise self._other_size("more")
                    file.write(chunk)
                    file.flush()
                    progress.show(file.tell())
        except OSError as error:
            raise self._failure(f"{self._partial.parent}: {error.strerror}") from None

    def _other_size(self, found: str) -> LrhieroError:
        cause = f"the config's `size` is {self._size:,} bytes, but the server's file has {found}"
        return InputError(f"{cause}: it has changed, or the address is wrong", self._url)

    def _failure(self, cause: object) -> LrhieroError:
        kept = f"; the next run goes on from {format_size(self._held)}" if self._held else ""
        return InputError(f"the download failed: {cause}{kept}", self._url)


def _read(response: Any) -> bytes:
    try:
        # Unlike `read`, this loses nothing of what came before a failure.
        return response.read1(_CHUNK_BYTES)
    except (OSError, ValueError, HTTPException) as error:
        raise _Setback(error) from None


def _number(header: str | None) -> int | None:
    return int(header) if header and re.fullmatch(r"\s*[0-9]{1,18}\s*", header) else None


class _Progress:
    def __init__(self, name: str, start: int, total: int | None) -> None:
        self._name, self._start, self._total = name, start, total
        self._began = self._shown = time.monotonic()

    def show(self, held: int) -> None:
        if (now := time.monotonic()) - self._shown < _PROGRESS_SECONDS:
            return
        self._shown = now
        speed = (held - self._start) / max(now - self._began, 1e-6)
        done, left = format_size(held), ""
        if self._total:
            minutes, seconds = divmod(round((self._total - held) / speed), 60)
            done, left = f"{done} of {format_size(self._total)}", f", {minutes}:{seconds:02} left"
        logger.info("%s: %s, %s/s%s", self._name, done, format_size(speed), left)
