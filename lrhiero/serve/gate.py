"""What every request passes: the quick refusals on its way in, and the headers on its way out."""

import asyncio
import logging
import time
import traceback

from aiohttp import web
from aiohttp.typedefs import Handler

from lrhiero.errors import LrhieroError, describe_failure
from lrhiero.serve import refusals
from lrhiero.serve.access import Origins
from lrhiero.serve.refusals import Refusal
from lrhiero.serve.responses import json_response
from lrhiero.serve.settings import MAX_UPLOADS, Settings
from lrhiero.serve.workers import Workers

_log = logging.getLogger(__name__)

_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, POST",
    "Access-Control-Allow-Headers": "Authorization, Content-Type",
    "Access-Control-Max-Age": "3600",
}


class Gate:
    def __init__(self, settings: Settings, workers: Workers) -> None:
        self._settings, self._workers = settings, workers
        self._origins = Origins(settings.origins)
        self._most_inside = settings.threads + settings.queue + MAX_UPLOADS
        self._is_closed = False
        self.inside = 0

    async def close(self) -> None:
        """Let no further request in, and wait for those that are."""
        self._is_closed = True
        while self.inside:
            await asyncio.sleep(0.02)

    @web.middleware
    async def pass_through(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        started, allowed = time.perf_counter(), None
        self.inside += 1
        try:
            if origin := request.headers.get("Origin"):
                origin = origin.encode("ascii", "replace").decode()
                self._origins.check(origin, request.headers.get("Host", ""))
                allowed = origin
            self._admit(request)
            if allowed and request.method == "OPTIONS":
                response: web.StreamResponse = web.Response(status=204, headers=_PREFLIGHT)
            else:
                response = await handler(request)
        except Exception as error:
            response = self._failure(error)
        finally:
            self.inside -= 1
        response.headers.update({"X-Content-Type-Options": "nosniff", "Vary": "Origin"})
        if allowed:
            response.headers["Access-Control-Allow-Origin"] = allowed
        if self._settings.logs_requests:
            # The route and not the address, which can hold text and keys.
            resource = request.match_info.route.resource
            route, seconds = resource.canonical if resource else "-", time.perf_counter() - started
            details = request.remote, request.method, route, response.status, 1000 * seconds
            _log.info("%s %s %s %d %.0f ms", *details)
        return response

    def _admit(self, request: web.Request) -> None:
        if self._is_closed:
            raise Refusal("The server is stopping", 503)
        if (request.content_length or 0) > self._settings.body_bytes:
            raise self._too_large()
        if request.method == "POST" and (self._workers.is_full or self.inside > self._most_inside):
            raise refusals.busy()

    def _too_large(self) -> Refusal:
        limit = self._settings.body_bytes
        return Refusal(f"Invalid request: the body exceeds the limit of {limit} bytes", 413)

    def _failure(self, error: Exception) -> web.Response:
        if isinstance(error, web.HTTPRequestEntityTooLarge):
            error = self._too_large()
        if isinstance(error, web.HTTPException):
            response = json_response({"error": error.reason}, error.status)
            if methods := error.headers.get("Allow"):
                response.headers["Allow"] = methods
            return response
        refusal = error if isinstance(error, Refusal) else server_failure(error)
        response = json_response({"error": str(refusal)}, refusal.status)
        if refusal.status in (429, 503):
            response.headers["Retry-After"] = "1"
        return response


def server_failure(error: Exception) -> Refusal:
    """Logs it. The message of a bug is left out, since it may quote a user's text."""
    if isinstance(error, LrhieroError | OSError | MemoryError):
        _log.error("a request failed: %s", describe_failure(error))
    else:
        frames = "".join(traceback.format_tb(error.__traceback__))
        _log.error("a request failed with %s:\n%s", type(error).__name__, frames)
    return Refusal("Cannot translate text: see the server's log", 500)
