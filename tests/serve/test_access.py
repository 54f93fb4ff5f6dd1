import base64
import logging
from xmlrpc.client import Fault, ServerProxy

import pytest
from support.servers import DE_EN, answer_on, serving

from lrhiero import LrhieroError, Translator
from lrhiero.serve.access import Origins

FIELDS = {"q": "hund", **DE_EN}
KEY = "s3cret"


@pytest.fixture(scope="module")
def locked():
    with serving(
        api_key=KEY, origins=("HTTPS://Friend.example:443/",), logs_requests=True
    ) as server:
        yield server


@pytest.mark.parametrize("path", ["/translate", "/detect", "/page/sentences", "/page/choices"])
def test_a_key_is_needed_for_all_work(locked, path):
    error = {"error": "Please contact the server operator to get an API key"}
    assert locked.post(path, FIELDS)[:2] == (400, error)
    for wrong in ("s3cre", "schlüssel\ud800", 1, [KEY]):
        assert locked.post(path, FIELDS | {"api_key": wrong})[:2] == (
            403,
            {"error": "Invalid API key"},
        )
    assert locked.post(path, FIELDS | {"api_key": KEY}).status == 200


def test_the_key_may_come_in_a_header_or_the_address(locked):
    basic = base64.b64encode(f"anyone:{KEY}".encode()).decode()
    for header, status in {f"Bearer {KEY}": 200, f"Basic {basic}": 200, "Basic ä": 400}.items():
        assert locked.post("/translate", FIELDS, Authorization=header).status == status
    for address in (
        f"{locked.address}/RPC2?api_key={KEY}",
        f"http://me:{KEY}@127.0.0.1:{locked.port}/RPC2",
    ):
        with ServerProxy(address) as moses:
            assert moses.translate({"text": "hund"}) == {"text": "dog"}
    with ServerProxy(locked.address) as moses, pytest.raises(Fault, match="API key"):
        moses.translate({"text": "hund"})


def test_what_holds_no_text_needs_no_key(locked):
    assert {locked.get(path).status for path in ("/", "/languages", "/health", "/spec")} == {200}
    assert locked.get("/frontend/settings").body["keyRequired"]


@pytest.mark.parametrize(
    ("origin", "host", "is_allowed"),
    [
        ("http://127.0.0.1:5000", "127.0.0.1:5000", True),
        ("http://localhost:8000", "localhost:8000", True),
        ("http://[::1]:5000", "[::1]:5000", True),
        ("https://friend.example", "127.0.0.1:5000", True),
        ("http://localhost:3000", "localhost:5000", False),
        ("https://other.example", "127.0.0.1:5000", False),
        ("http://friend.example", "127.0.0.1:5000", False),
        ("https://friend.example.org", "127.0.0.1:5000", False),
        ("http://rebound.example:5000", "rebound.example:5000", False),
        ("null", "127.0.0.1:5000", False),
        ("http://[", "[", False),
    ],
)
def test_only_pages_of_allowed_sites_may_call(locked, origin, host, is_allowed):
    # A form needs no preflight, so it must be refused, and not just its answer withheld.
    answer = locked.post_form("/translate", FIELDS | {"api_key": KEY}, Origin=origin, Host=host)
    preflight = locked.request("OPTIONS", "/translate", None, {"Origin": origin, "Host": host})
    assert (answer.status, preflight.status) == ((200, 204) if is_allowed else (403, 403))
    for each in (answer, preflight):
        assert each.headers["Access-Control-Allow-Origin"] == (origin if is_allowed else None)


def test_other_clients_may_use_any_name_and_allowed_pages_can_read_errors(locked):
    assert locked.post("/translate", FIELDS | {"api_key": KEY}, Host="mt.internal").status == 200
    refused = locked.post("/translate", {}, Origin="https://friend.example")
    assert (refused.status, refused.headers["Access-Control-Allow-Origin"][-7:]) == (400, "example")


def test_a_star_allows_all_sites():
    with serving(origins=("*",)) as server:
        assert server.post("/translate", FIELDS, Origin="https://any.example").status == 200


@pytest.mark.parametrize("origin", ["example.org", "https://example.org/app", "https://*.org", ""])
def test_an_origin_that_no_browser_sends_is_refused(origin):
    with pytest.raises(LrhieroError, match="--allow-origin takes"):
        Origins([origin])


def test_no_text_and_no_key_is_logged(locked, caplog, monkeypatch):
    caplog.set_level(logging.DEBUG)
    private = "Vertraulich"
    locked.post(f"/translate?q={private}&api_key={KEY}", DE_EN)
    locked.get(f"/{private}")
    assert answer_on(locked.send(f"POST /?q={private} x HTTP/1.1\r\n\r\n".encode())).status == 400
    monkeypatch.setattr(Translator, "stream", lambda _, texts, *__, **___: {}[next(iter(texts))])
    failed = locked.post("/translate", FIELDS | {"q": private, "api_key": KEY})
    assert failed[:2] == (500, {"error": "Cannot translate text: see the server's log"})
    with (
        ServerProxy(f"{locked.address}/RPC2?api_key={KEY}") as moses,
        pytest.raises(Fault) as fault,
    ):
        moses.translate({"text": private})
    assert fault.value.faultCode == -500
    assert "POST /translate 200" in caplog.text and "failed with KeyError" in caplog.text
    assert private not in caplog.text and KEY not in caplog.text
