"""Many clients, bad ones, and the end."""

import gc
import gzip
import logging
import random
import select
import socket
import struct
import sys
from concurrent.futures import ThreadPoolExecutor
from xmlrpc.client import dumps

import pytest
from support.servers import DE_EN, answer_on, raw_request, serving, wait_until
from support.stored_model import CORPUS

from lrhiero.serve import listening, service, settings

LONG = " ".join(f"Der Hund schläft {number} Tage." for number in range(100))


@pytest.fixture(autouse=True)
def nothing_is_logged(caplog):
    yield
    gc.collect(0)
    assert [each for each in caplog.get_records("call") if each.levelno >= logging.WARNING] == []


def drop(server, connection):
    """With a reset. The server has seen it once it has answered a later request."""
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    connection.close()
    assert server.get("/health").status == 200


def test_sixteen_clients_get_their_own_answers(server, translator, monkeypatch):
    monkeypatch.setattr(service, "_REMEMBERED_CHARACTERS", 100)  # Caches go in mid-search.
    generator, words = random.Random(1), [w for f, _, _ in CORPUS for w in f[:-1].split()]
    lines = [" ".join(generator.choices(words, k=6)) for _ in range(160)]
    with ThreadPoolExecutor(16) as clients:
        answers = [answer["translatedText"] for answer in clients.map(server.translate, lines)]
    assert answers == translator.translate(lines)


@pytest.mark.parametrize("text", ["Hund", LONG], ids=["two requests", "one long request"])
def test_two_threads_search_at_once(server, held, text):
    connections = [server.send(raw_request(text)) for _ in range(1 if text is LONG else 2)]
    held.wait_for(2)
    held.release()
    assert {answer_on(connection).status for connection in connections} == {200}


def test_a_full_queue_refuses_at_once_and_then_recovers(held):
    with serving(threads=1, queue=2) as server:
        connections = [server.send(raw_request("hund")) for _ in range(10)]
        wait_until(lambda: len(select.select(connections, [], [], 0)[0]) == 7)
        assert server.get("/health").status == 200
        refused = server.request("POST", "/RPC2", dumps(({"text": "a"},), "translate"))
        assert refused[:2] == (429, {"error": "Slowdown: the queue is full"})
        assert refused.headers["Retry-After"] == "1"
        held.release()
        assert sorted(answer_on(each).status for each in connections) == [200] * 3 + [429] * 7
        assert server.translate("hund") == {"translatedText": "dog"}


def test_a_short_request_passes_a_long_one(held):
    with serving(threads=1) as server:
        long = server.send(raw_request(LONG))
        held.wait_for(1)
        short = server.send(raw_request("katze"))
        assert server.get("/health").status == 200
        held.release(4)
        assert answer_on(short).body == {"translatedText": "cat"}
        held.release()
        assert answer_on(long).body["translatedText"].count("dog") == 100


def test_work_for_a_client_that_has_gone_is_dropped(held):
    with serving(threads=1) as server:
        long = server.send(raw_request(LONG))
        held.wait_for(1)
        waiting = server.send(raw_request("katze"))
        assert server.get("/health").status == 200
        drop(server, long), drop(server, waiting)
        held.release()
        assert server.translate("hund") == {"translatedText": "dog"}
    assert len(held.begun) <= 3 and "katze" not in held.begun


def test_a_connection_may_end_at_any_byte():
    request = raw_request("hund")
    with serving(threads=1, queue=1) as server:
        for length in range(0, len(request) + 1, 3):
            drop(server, server.send(request[:length]))
            server.send(request[:length]).close()
        wait_until(lambda: server.post("/translate", {"q": "hund", **DE_EN}).status == 200)


JSON, FORM = {"Content-Type": "application/json"}, "application/x-www-form-urlencoded"
PARTS = {"Content-Type": "multipart/form-data; boundary=x"}
MALFORMED = {
    "no JSON": (b"{", JSON, 400),
    "no object": (b"[]", JSON, 400),
    "deep JSON": (b"[" * 100_000, JSON, 400),
    "long number": (b'{"q":' + b"1" * 10_000 + b"}", JSON, 400),
    "no UTF-8": (b'{"q":"\xff"}', JSON, 400),
    "form that is no UTF-8": (b"q=\xff", {"Content-Type": FORM}, 400),
    "unknown charset": (b"q=a", {"Content-Type": f"{FORM}; charset=x"}, 400),
    "no boundary": (b"x", {"Content-Type": "multipart/form-data"}, 400),
    "cut part": (b"--x\r\nContent-Disposition: form-data; name=q\r\n\r\nHund", PARTS, 400),
    "file": (
        b"--x\r\nContent-Disposition: form-data; name=q; filename=a\r\n\r\nHund\r\n--x--\r\n",
        PARTS,
        400,
    ),
    "no gzip": (b"Hund und Katze", JSON | {"Content-Encoding": "gzip"}, 400),
    "unpacks to too much": (gzip.compress(b" " * 9**7), JSON | {"Content-Encoding": "gzip"}, 413),
    "too many chunks": ([b" " * 500_000] * 3, JSON, 413),
    "too large": (None, JSON | {"Content-Length": str(10**12)}, 413),
}


@pytest.mark.parametrize(("body", "headers", "status"), MALFORMED.values(), ids=MALFORMED)
def test_a_malformed_body_is_refused(server, body, headers, status):
    answer = server.request("POST", "/translate", body, headers)
    assert (answer.status, list(answer.body)) == (status, ["error"])
    assert server.translate("hund") == {"translatedText": "dog"}


def test_no_change_to_a_body_is_a_failure_of_the_server(server):
    generator = random.Random(1)
    bodies = {
        "/translate": b'{"q":["Hund"],"source":"auto","target":"en-US","alternatives":12}',
        "/RPC2": dumps(({"text": "Hund", "nbest": 2, "align": True},), "translate").encode(),
    }
    for path, body in [*bodies.items()] * 150:
        start, other = generator.randrange(len(body)), generator.randrange(len(body))
        changed = body[:start] + body[other:][: generator.randrange(9)] + body[start + 1 :]
        assert server.request("POST", path, changed, JSON).status in (200, 400), changed


def test_slow_clients_are_let_go(monkeypatch):
    monkeypatch.setattr(settings, "BODY_SECONDS", 0.05)
    monkeypatch.setattr(listening, "IDLE_SECONDS", 0.5)
    with serving() as server, server.send(b"POST /translate HT") as silent:
        assert answer_on(server.send(raw_request("hund")[:-1])).status == 408
        assert silent.recv(1) == b""


def test_requests_leave_nothing_behind(server, monkeypatch):
    monkeypatch.setattr(service, "_REMEMBERED_CHARACTERS", 1000)

    def blocks_after(numbers):
        for number in numbers:
            server.translate([f"Der Hund{number} schläft{number}."], alternatives=2)
            server.post("/translate", {"q": "Hund", "source": f"x{number}", "target": "en"})
        gc.collect()
        return sys.getallocatedblocks()

    before = blocks_after(range(100))
    assert blocks_after(range(100, 400)) - before < 1000


def test_a_stopped_server_finishes_its_requests(held):
    with serving(threads=1) as server:
        searching, waiting = (server.send(raw_request("hund")) for _ in range(2))
        arriving, idle = server.send(raw_request("hund")[:-5]), server.send(b"")
        held.wait_for(1)
        assert server.get("/health").status == 200
        server.stop()

        def is_closed():
            with socket.socket() as late:
                return late.connect_ex(("127.0.0.1", server.port)) != 0

        wait_until(is_closed)
        idle.sendall(raw_request("hund"))
        assert answer_on(idle)[:2] == (503, {"error": "The server is stopping"})
        arriving.sendall(raw_request("hund")[-5:])
        held.release()
        for connection in (searching, waiting, arriving):
            assert answer_on(connection).body == {"translatedText": "dog"}
