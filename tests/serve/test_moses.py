"""The fields are those of `TranslationRequest.cpp` in Moses, and the faults those of xmlrpc-c."""

from xmlrpc.client import Fault, ProtocolError, ServerProxy, dumps, loads

import pytest

from lrhiero.serve.omegat import as_typed
from lrhiero.serve.xml_rpc import write_answer


@pytest.fixture
def moses(server):
    with ServerProxy(f"{server.address}/RPC2") as proxy:
        yield proxy


def post(server, body):
    answer = server.request("POST", "/RPC2", body, {"Content-Type": "text/xml"})
    assert (answer.status, answer.headers.get_content_type()) == (200, "text/xml")
    return loads(answer.body)[0][0]


def call(value):
    member = f"<struct><member><name>text</name><value>{value}</value></member></struct>"
    arguments = f"<params><param><value>{member}</value></param></params>"
    return f"<methodCall><methodName>translate</methodName>{arguments}</methodCall>"


def linked_words(source, target, links):
    source, target = source.split(), target.split()
    return [(source[link["source-word"]], target[link["target-word"]]) for link in links]


def test_omegat_tests_its_connection_and_translates(moses, server):
    assert "translate" in moses.system.listMethods()
    # It lowercases, and puts a space after every token, spaces included.
    text = "der   bär   schläft . "
    assert moses.translate({"text": text}) == {"text": "the bear sleeps."}
    # Its library, Apache's, gives a string no element of its own.
    typed = f'<?xml version="1.0" encoding="UTF-8"?>{call(text)}'
    assert post(server, typed.encode()) == {"text": "the bear sleeps."}
    assert moses.translate({"text": "der   <g0> bär </g0>"}) == {"text": "the <g0>bear</g0>"}


def test_placeholders_that_omegat_has_cut_up_are_whole_again(moses):
    sent = "% s   hat   den   { name }   gesehen . "
    assert moses.translate({"text": sent}) == {"text": "%s has seen the {name}."}


@pytest.mark.parametrize(
    ("sent", "typed"),
    [
        ("a    ( b ) \n c ", "a  (b)\nc"),
        ("der hund . ", "der hund . "),
        ("der   hund schläft . ", "der   hund schläft . "),
        ("Der   Hund . ", "Der   Hund . "),
        ("der   hund .", "der   hund ."),
    ],
)
def test_only_omegats_spaces_are_taken_out(sent, typed):
    assert as_typed(sent) == typed


def test_positions_count_the_words_between_spaces(moses):
    text = "Anna hat den <b>Hund</b> gesehen."
    answer = moses.translate({"text": text, "word-align": "true", "align": True})
    assert answer["text"] == "Anna has seen the <b>dog</b>."
    assert linked_words(text, answer["text"], answer["word-align"]) == [
        ("Anna", "Anna"),
        ("hat", "has"),
        ("gesehen.", "seen"),
        ("den", "the"),
        ("<b>Hund</b>", "<b>dog</b>."),
        ("gesehen.", "<b>dog</b>."),
    ]
    for link in answer["word-align"]:
        assert any(
            phrase["src-start"] <= link["source-word"] <= phrase["src-end"]
            and phrase["tgt-start"] <= link["target-word"] <= phrase["tgt-end"]
            for phrase in answer["align"]
        )
    assert list(moses.translate({"text": text, "align": "false", "word-align": False})) == ["text"]


def test_an_nbest_list_has_scores_and_alignments(moses, translator):
    text = "heute frisst der hund"
    options = {"nbest": 5, "nbest-distinct": "true", "add-score-breakdown": "1", "word-align": True}
    answer, (expected,) = moses.translate({"text": text, **options}), translator.nbest([text], 5)
    assert answer["text"] == expected[0].text
    words = {"heute": "today", "frisst": "eats", "der": "the", "hund": "dog"}
    for entry, own in zip(answer["nbest"], expected, strict=True):
        assert (entry["hyp"], entry["totalScore"]) == (own.text, own.score)
        assert entry["scores"]["lm"] == [[own.features["lm"]], {}]
        assert " words= 4 " in entry["fvals"]
        assert dict(linked_words(text, entry["hyp"], entry["word-align"])) == words
    assert moses.translate({"text": text, "nbest": 1})["nbest"] == [
        {"hyp": expected[0].text, "totalScore": expected[0].score}
    ]


def test_an_empty_text_has_an_empty_translation(moses):
    answer = moses.translate({"text": "", "align": True, "word-align": True, "nbest": 2})
    empty = {"align": [], "word-align": []}
    assert answer == {"text": "", **empty, "nbest": [{"hyp": "", "totalScore": 0, **empty}]}


def test_each_pair_has_an_address(server):
    with ServerProxy(f"{server.address}/RPC2/zh-en") as proxy:
        assert proxy.translate({"text": "hund"}) == {"text": "dog"}
    with (
        ServerProxy(f"{server.address}/RPC2/x") as proxy,
        pytest.raises(ProtocolError, match="404"),
    ):
        proxy.translate({"text": "hund"})


BOMB = '<!DOCTYPE a [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>'
FAULTS = {
    "no text": (dumps(({},), "translate"), -503, "Missing source text"),
    "no struct": (dumps(("Hund",), "translate"), -501, "one struct"),
    "a number": (call("<int>1</int>"), -501, "text parameter is not a string"),
    "nbest": (dumps(({"text": "a", "nbest": "x"},), "translate"), -501, "nbest parameter"),
    "long list": (dumps(({"text": "a", "nbest": 1001},), "translate"), -509, "<= 1000"),
    "long text": (call("a" * 100_001), -509, "exceeds text limit"),
    "graph": (dumps(({"text": "a", "sg": True},), "translate"), -507, "sg is not supported"),
    "method": (dumps((), "updater"), -506, "'updater' not defined"),
    "empty": ("", -503, "Invalid XML"),
    "cut": (call("Hund")[:-5], -503, "Invalid XML"),
    "no call": ("<html/>", -503, "not a methodCall"),
    "no name": ("<methodCall/>", -503, "no methodName"),
    "bad number": (call("<int>x</int>"), -503, "not valid"),
    "bad decimal": (call("<bigdecimal>x</bigdecimal>"), -503, "not valid"),
    "bad struct": (call("<struct><member><name>a</name></member></struct>"), -503, "not valid"),
    "unknown type": (call("<x/>"), -503, "not valid"),
    "encoding": ('<?xml version="1.0" encoding="nothing"?>' + call("a"), -503, "valid"),
    "entities": (BOMB + call("&b;"), -503, "DOCTYPE"),
    "deep": (call("<array><data><value>" * 10_000), -509, "nested over 32"),
    "wide": (call(f"<array><data>{'<value/>' * 10_000}</data></array>"), -509, "elements"),
}


@pytest.mark.parametrize(("body", "code", "cause"), FAULTS.values(), ids=FAULTS)
def test_a_bad_call_gets_a_fault(server, body, code, cause):
    with pytest.raises(Fault, match=cause) as raised:
        post(server, body.encode())
    assert raised.value.faultCode == code


def test_other_encodings_are_read_and_answers_are_always_xml(server):
    body = f'<?xml version="1.0" encoding="ISO-8859-1"?>{call("bär")}'.encode("latin-1")
    assert post(server, body) == {"text": "bear"}
    assert loads(write_answer("<a\x08&\ud800")) == (("<a\ufffd&\ufffd",), None)
