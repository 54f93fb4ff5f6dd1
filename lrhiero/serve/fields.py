"""A request's fields, whether they came as JSON, as a form or in the address."""

import asyncio
import json
from collections.abc import Awaitable, Mapping
from typing import Any

from aiohttp import web

from lrhiero.parallel import Result
from lrhiero.serve import refusals, settings
from lrhiero.serve.refusals import Refusal


class Fields:
    def __init__(self, values: Mapping[str, Any]) -> None:
        self._values = values

    def get(self, name: str) -> Any:
        return self._values.get(name)

    def text(self, name: str, default: str | None = None) -> str:
        """Without a default it is required, and not empty."""
        value = self.get(name)
        if value is None or value == "":
            if default is None:
                raise refusals.missing(name)
            return default
        if not isinstance(value, str):
            raise refusals.invalid(f"{name} parameter is not a string")
        return value

    def texts(self, name: str) -> list[str]:
        """From one text or a list."""
        value = self.get(name)
        if not isinstance(value, list):
            return [self.text(name)]
        if not value:
            raise refusals.missing(name)
        if not all(isinstance(text, str) for text in value):
            raise refusals.invalid(f"{name} parameter is not a list of strings")
        refusals.check_size(len(value), settings.MAX_TEXTS)
        return value

    def count(self, name: str) -> int:
        """0 if it is absent or negative."""
        try:
            return max(0, int(self.get(name) or 0))
        except (ValueError, TypeError, OverflowError):
            raise refusals.invalid(f"{name} parameter is not a number") from None


async def read_fields(request: web.Request) -> Fields:
    kind = request.content_type
    if kind == "application/json" or kind.endswith("+json"):
        return Fields({**request.query, **json_object(await read_body(request))})
    form = await _received(request, request.post())
    values: dict[str, Any] = {}
    for given in (request.query, form):
        for name in set(given):
            each = given.getall(name)
            values[name] = each if len(each) > 1 and name == "q" else each[0]
    return Fields(values)


async def read_body(request: web.Request) -> bytes:
    return await _received(request, request.read())


def json_object(text: str | bytes) -> dict[str, Any]:
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, dict):
        raise Refusal("Invalid JSON format")
    return value


async def _received(request: web.Request, reading: Awaitable[Result]) -> Result:
    try:
        if request.content.is_eof():  # As most are. A timer costs more than their parsing.
            return await reading
        async with asyncio.timeout(settings.BODY_SECONDS):
            return await reading
    except TimeoutError:
        raise Refusal(f"The body took over {settings.BODY_SECONDS:g} seconds", 408) from None
    except web.HTTPException:
        raise
    except Exception:  # Forms, charsets, chunks and compression each fail in ways of their own.
        raise refusals.invalid("the body is malformed") from None
