"""The operator's glossaries, and the terms of one request."""

import json
from xmlrpc.client import Fault, ServerProxy

import pytest
from support.servers import DE_EN, serving
from support.stored_model import MODEL
from support.texts import write

TEXT = "Der Hund hat den Käse gesehen."


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("glossaries")
    own = write(folder / "own.tsv", "de\ten", "Hund\thound")
    shared = write(folder / "shared.csv", "en,zh,de", "cur,Hund,Hund", "brie,奶酪,Käse")
    with serving(MODEL, f"zh-en={MODEL}", glossaries=[f"de-en={own}", shared]) as running:
        yield running


def test_each_pair_has_its_terms_and_the_first_file_counts_first(server):
    assert server.translate("Hund Käse") == {"translatedText": "Hound brie"}
    assert server.translate("Hund", source="zh") == {"translatedText": "Cur"}


@pytest.mark.parametrize("terms", [{}, {"Hund": "puppy"}], ids=["the files'", "the request's"])
def test_every_route_uses_the_terms(server, terms):
    dog, fields = terms.get("Hund", "hound"), {"q": TEXT, **DE_EN, "glossary": terms}
    expected = f"The {dog} has seen the brie."
    answer = server.post("/translate", fields | {"alternatives": 3}).body
    assert answer["translatedText"] == expected
    others = [other.lower() for other in answer["alternatives"]]
    assert [dog in other and "brie" in other for other in others] == [True] * 3
    form = fields | {"glossary": json.dumps(terms), "q": f"<p>{TEXT}</p>" * 20, "format": "html"}
    assert server.post_form("/translate", form).body["translatedText"] == f"<p>{expected}</p>" * 20
    completed = server.post("/complete", fields | {"prefix": "My "}).body
    assert completed == {"translatedText": f"My {dog} has seen the brie."}
    choices = server.post("/page/choices", fields).body["choices"]
    assert all(dog in choice["text"].lower() and choice["derivation"] for choice in choices)
    with ServerProxy(f"{server.address}/RPC2") as moses:
        answer = moses.translate({"text": TEXT, "glossary": terms, "word-align": True, "nbest": 2})
    assert answer["text"] == expected
    assert {"source-word": 1, "target-word": 1} in answer["nbest"][0]["word-align"]
    assert server.translate(TEXT) == {"translatedText": "The hound has seen the brie."}


def test_a_term_stays_text_in_html(server):
    answer = server.translate("<p>der Hund</p>", format="html", glossary={"Hund": "<i>R&D"})
    assert answer == {"translatedText": "<p>the &lt;i&gt;R&amp;D</p>"}


@pytest.mark.parametrize(
    ("terms", "error"),
    [
        ("terms.tsv", "glossary parameter is not an object of strings"),
        ([["Hund", "hound"]], "glossary parameter is not an object of strings"),
        ({"Hund": 1}, "glossary parameter is not an object of strings"),
        ({"Hund": " "}, "term 1 has an empty side"),
        ({"Hund": "a" * 101}, "101 characters in a term exceed the limit (100)"),
        (dict.fromkeys(map(str, range(1001)), "a"), "1001 terms in the glossary exceed"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_terms_are_refused_and_not_logged(server, caplog, terms, error):
    answer = server.post("/translate", {"q": TEXT, **DE_EN, "glossary": terms})
    assert answer.status == 400 and error in answer.body["error"]
    with ServerProxy(f"{server.address}/RPC2") as moses, pytest.raises(Fault) as raised:
        moses.translate({"text": TEXT, "glossary": terms})
    assert error in raised.value.faultString and not caplog.records
