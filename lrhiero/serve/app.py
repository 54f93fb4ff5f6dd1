"""The routes, put together behind the gate."""

from functools import cache
from pathlib import Path
from typing import Any

import yaml
from aiohttp import web

import lrhiero
from lrhiero.serve.editing import Editing
from lrhiero.serve.gate import Gate
from lrhiero.serve.libretranslate import LibreTranslate
from lrhiero.serve.moses import Moses
from lrhiero.serve.page import page_route
from lrhiero.serve.responses import json_response
from lrhiero.serve.service import Service


def make_app(service: Service, gate: Gate) -> web.Application:
    size = service.settings.body_bytes
    app = web.Application(middlewares=[gate.pass_through], client_max_size=size)
    for interface in (LibreTranslate, Editing, Moses):
        app.add_routes(interface(service).routes())
    # LibreTranslate has its description at the second.
    app.add_routes(
        [page_route(service), web.get("/openapi.json", _openapi), web.get("/spec", _openapi)]
    )
    return app


async def _openapi(_: web.Request) -> web.Response:
    return json_response(_description())


@cache
def _description() -> Any:
    description = yaml.safe_load(Path(__file__).with_name("openapi.yaml").read_text("utf-8"))
    description["info"]["version"] = lrhiero.__version__
    return description
