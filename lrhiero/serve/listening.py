"""The server's life: it listens, and when it is stopped it finishes what it has begun."""

import asyncio
import errno
import gc
import ipaddress
import logging
import os
import resource
import signal
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from aiohttp import web

from lrhiero.errors import LrhieroError
from lrhiero.serve.app import make_app
from lrhiero.serve.gate import Gate
from lrhiero.serve.pairs import Pairs
from lrhiero.serve.service import Service
from lrhiero.serve.settings import IDLE_SECONDS, Settings
from lrhiero.serve.workers import Workers

_log = logging.getLogger(__name__)

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_SENDING_SECONDS = 10
"""For a client to take its last answer."""


def serve_until_stopped(pairs: Pairs, settings: Settings, host: str, port: int) -> None:
    _allow_many_connections()
    asyncio.run(_serve(pairs, settings, host, port))


@asynccontextmanager
async def listening(pairs: Pairs, settings: Settings, host: str, port: int) -> AsyncIterator[str]:
    """Gives the server's address. Port 0 is any that is free."""
    if not 0 <= port <= 65535:
        raise LrhieroError(f"--port must be from 0 to 65535, not {port}")
    if not host:
        raise LrhieroError("--host is empty. For all addresses, give 0.0.0.0")
    workers = Workers(settings.threads, settings.queue)
    gate = Gate(settings, workers)
    # The library's own log quotes malformed requests, with whatever text they hold.
    silent = logging.Logger(__name__, logging.CRITICAL + 1)
    runner = web.AppRunner(
        make_app(Service(pairs, settings, workers), gate),
        access_log=None,
        logger=silent,
        handler_cancellation=True,
        keepalive_timeout=IDLE_SECONDS,
        shutdown_timeout=_SENDING_SECONDS,
    )
    await runner.setup()
    try:
        site = web.TCPSite(runner, host, port, backlog=1024)
        try:
            await site.start()
        except (OSError, UnicodeError) as error:
            raise LrhieroError(f"can't listen on {host}, port {port}: {_cause(error)}") from None
        yield f"http://{f'[{host}]' if ':' in host else host}:{runner.addresses[0][1]}"
        # The runner would stop reading at once, even the rest of a request's body.
        await site.stop()
        await gate.close()
    finally:
        await runner.cleanup()
        await asyncio.to_thread(workers.close)


async def _serve(pairs: Pairs, settings: Settings, host: str, port: int) -> None:
    loop, is_stopped = asyncio.get_running_loop(), asyncio.Event()

    def stop() -> None:
        is_stopped.set()
        for number in _STOP_SIGNALS:
            signal.signal(number, signal.SIG_DFL)

    for number in _STOP_SIGNALS:
        loop.add_signal_handler(number, stop)
    async with listening(pairs, settings, host, port) as address:
        for pair in pairs.all:
            hint = "" if pair.is_named else f" (to name its languages, serve de-en={pair.path})"
            _log.info("%s: %s%s", pair.name, pair.path, hint)
        if settings.api_key is None and not _is_loopback(host):
            _log.warning("Anyone who can reach this machine can use the server: see --api-key")
        gc.freeze()  # Or each full collection would walk the models' dictionaries, and all wait.
        _log.info("Listening on %s", address)
        await is_stopped.wait()
        _log.info("Finishing open requests. Ctrl-C stops at once")


def _cause(error: OSError | UnicodeError) -> str:
    if isinstance(error, socket.gaierror | UnicodeError):
        return "there is no such host"
    if error.errno == errno.EADDRINUSE:
        return "it is in use. Choose another with --port"
    return os.strerror(error.errno) if error.errno else "it is no address of this machine"


def _is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"


def _allow_many_connections() -> None:
    """Each is an open file, and the usual limit of 256 or 1,024 is soon reached by idle ones."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 10_000 if hard == resource.RLIM_INFINITY else min(10_000, hard)
    if 0 < soft < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
