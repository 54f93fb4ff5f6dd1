"""A server in a thread of the test's process, on a free port of the loopback address."""

import asyncio
import http.client
import json
import socket
import threading
import time
from concurrent.futures import Future
from contextlib import closing, contextmanager
from typing import Any, NamedTuple
from urllib.parse import urlencode

from support.stored_model import MODEL

from lrhiero import Translator
from lrhiero.serve.listening import listening
from lrhiero.serve.pairs import load_pairs
from lrhiero.serve.settings import Settings

PATIENCE = 60
DE_EN = {"source": "de", "target": "en"}


class Answer(NamedTuple):
    status: int
    body: Any
    headers: Any


class Server:
    def __init__(self, address):
        self.address, self.port = address, int(address.rpartition(":")[2])

    def request(self, method, path, body=None, headers=()):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, PATIENCE)) as connection:
            connection.request(method, path, body, dict(headers))
            return answer_of(connection.getresponse())

    def get(self, path, **headers):
        return self.request("GET", path, None, headers)

    def post(self, path, fields, **headers):
        headers["Content-Type"] = "application/json"
        return self.request("POST", path, json.dumps(fields), headers)

    def post_form(self, path, fields, **headers):
        headers["Content-Type"] = "application/x-www-form-urlencoded"
        return self.request("POST", path, urlencode(fields, doseq=True), headers)

    def translate(self, text, **fields):
        answer = self.post("/translate", {"q": text, **DE_EN, **fields})
        assert answer.status == 200, answer.body
        return answer.body

    def send(self, data):
        """A connection on which just these bytes were sent."""
        connection = socket.create_connection(("127.0.0.1", self.port), PATIENCE)
        connection.sendall(data)
        return connection


def raw_request(text):
    body = json.dumps({"q": text, **DE_EN}).encode()
    head = "POST /translate HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
    return f"{head}Content-Length: {len(body)}\r\n\r\n".encode() + body


def answer_on(connection):
    with connection:
        response = http.client.HTTPResponse(connection)
        response.begin()
        return answer_of(response)


def answer_of(response):
    body, is_json = response.read(), response.headers["Content-Type"] == "application/json"
    return Answer(response.status, json.loads(body) if is_json else body, response.headers)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@contextmanager
def serving(*models, glossaries=(), **settings):
    pairs = load_pairs(list(map(str, models or [MODEL])), list(map(str, glossaries)))
    started, stopped = Future(), Future()

    async def serve():
        try:
            async with listening(pairs, Settings(**settings), "127.0.0.1", 0) as address:
                started.set_result(Server(address))
                await asyncio.wrap_future(stopped)
        except Exception as error:
            started.set_exception(error)

    thread = threading.Thread(target=asyncio.run, args=[serve()], daemon=True)
    thread.start()
    server = started.result(PATIENCE)
    server.stop = lambda: stopped.done() or stopped.set_result(None)
    try:
        yield server
    finally:
        server.stop()
        thread.join(PATIENCE)
        assert not thread.is_alive()


class HeldSearch:
    """Each sentence waits for a permit, so that a test decides what is under way."""

    def __init__(self, monkeypatch):
        self.begun, self._permits, stream = [], threading.Semaphore(0), Translator.stream

        def held(translator, sentences, *arguments, **options):
            sentences = list(sentences)
            for sentence in sentences:
                self.begun.append(sentence)
                assert self._permits.acquire(timeout=PATIENCE)
            return stream(translator, sentences, *arguments, **options)

        monkeypatch.setattr(Translator, "stream", held)

    def wait_for(self, count):
        wait_until(lambda: len(self.begun) >= count)

    def release(self, count=10_000):
        self._permits.release(count)
