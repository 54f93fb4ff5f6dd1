"""The fields and the errors are those of LibreTranslate's `app.py`."""

import gzip
import json

import jsonschema
import pytest
import requests
from libretranslatepy import LibreTranslateAPI
from support.servers import DE_EN

GERMAN = "Die Katze hat den Käse gesehen, und heute schläft der Hund nicht."
ENGLISH = "The weather was fine, so we walked to the station with all of our friends."


def test_the_published_client_works(server):
    client = LibreTranslateAPI(server.address, api_key="ignored by a server without a key")
    assert client.translate("Der Bär schläft.", "de", "en") == "The bear sleeps."
    assert client.translate("Der Bär schläft.", "auto", "en") == "The bear sleeps."
    assert client.detect(GERMAN) == [{"confidence": 100, "language": "de"}]
    assert client.languages() == [
        {"code": "de", "name": "German", "targets": ["en"]},
        {"code": "en", "name": "English", "targets": ["pt-BR"]},
        {"code": "zh", "name": "Chinese", "targets": ["en"]},
        {"code": "pt-BR", "name": "Portuguese (Brazil)", "targets": []},
    ]


def test_weblate_can_save_a_server_that_lacks_its_trial_pair(server):
    trial = {"api_key": "", "source": "en", "target": "de"}
    assert server.translate(["test"], **trial) == {"translatedText": ["test"]}
    assert server.post_form("/translate", {"q": "test", **trial}).body == {"translatedText": "test"}
    assert server.post("/translate", {"q": ["test", "dog"], **trial}).status == 400


def test_weblates_stand_ins_for_placeholders_come_through(server):
    answer = server.translate("[X0X] hat den [X12X] gesehen.", alternatives=50)
    assert answer["translatedText"] == "[X0X] has seen the [X12X]."
    assert all("[X0X]" in text and "[X12X]" in text for text in answer["alternatives"])
    assert server.translate("{X1X} hund")["translatedText"] == "{X1X} dog"


def test_fields_come_as_json_in_forms_and_in_the_address(server):
    fields, address = {"q": "Der Bär schläft.", **DE_EN}, f"{server.address}/translate"
    packed = {"Content-Type": "application/json", "Content-Encoding": "gzip"}
    with requests.Session() as session:
        session.trust_env = False
        for request in (
            {"json": fields | {"format": None, "alternatives": None, "api_key": ""}},
            {"data": fields},
            {"files": {name: (None, value) for name, value in fields.items()}},
            {"params": fields},
            {"data": gzip.compress(json.dumps(fields).encode()), "headers": packed},
        ):
            assert session.post(address, **request).json() == {"translatedText": "The bear sleeps."}


@pytest.mark.parametrize("repeats", [1, 30], ids=["short", "shared by the threads"])
def test_paragraphs_keep_their_white_space(server, repeats):
    text = "  Der Hund schläft.  Die Katze frisst.\r\n\n\tDer Bär schläft.\n" * repeats
    expected = "  The dog sleeps.  The cat eats.\r\n\n\tThe bear sleeps.\n" * repeats
    assert server.translate(text) == {"translatedText": expected}
    assert server.post_form("/translate", {"q": text, **DE_EN}).body["translatedText"] == expected


@pytest.mark.parametrize("repeats", [1, 30])
def test_a_list_gives_lists(server, repeats):
    texts = ["Der Hund schläft.", "", " ", "Die Katze frisst."] * repeats
    answer = server.translate(texts, source="auto", alternatives=1)
    assert answer["translatedText"] == ["The dog sleeps.", "", " ", "The cat eats."] * repeats
    assert list(map(len, answer["alternatives"])) == [1, 0, 0, 1] * repeats
    assert [each["language"] for each in answer["detectedLanguage"]] == ["de"] * len(texts)
    assert server.translate(texts[:1]) == {"translatedText": ["The dog sleeps."]}
    repeated = server.post_form("/translate", {"q": texts, **DE_EN})
    assert repeated.body["translatedText"] == answer["translatedText"]


def test_html_keeps_its_elements_and_has_no_alternatives(server):
    html = '<p class="Hund">Der <b>Hund</b> schläft.</p>\n<script>Die Katze</script>'
    assert server.translate(html, format="html", alternatives=2) == {
        "translatedText": '<p class="Hund">The <b>dog</b> sleeps.</p>\n<script>Die Katze</script>',
        "alternatives": [],
    }


def test_the_alternatives_of_a_sentence_are_its_nbest_list(server, translator):
    ((best, *others),) = translator.nbest(["Heute frisst der Hund."], 4)
    assert server.translate("Heute frisst der Hund.", alternatives="3") == {
        "translatedText": best.text,
        "alternatives": [other.text for other in others],
    }
    assert "alternatives" not in server.translate("Hund", alternatives=-1)


def test_the_alternatives_of_a_text_change_the_sentence_that_loses_least(server, translator):
    sentences = ["Heute frisst der Hund.", "Die Katze schläft nicht."]
    first, second = translator.nbest(sentences, 5)
    pairs = [(a, second[0]) for a in first[1:]] + [(first[0], b) for b in second[1:]]
    pairs.sort(key=lambda pair: -pair[0].score - pair[1].score)
    answer = server.translate("\n\n".join(sentences) + " ", alternatives=4)
    assert answer["alternatives"] == [f"{a.text}\n\n{b.text} " for a, b in pairs[:4]]


@pytest.mark.parametrize(
    ("text", "language", "is_translated"),
    [
        (GERMAN, "de", True),
        ("今天天气很好，我们去公园散步吧。 Hund", "zh", True),
        (f"{ENGLISH} Hund", "en", False),
        ("the Hund", "de", True),
    ],
)
def test_auto_leaves_only_what_clearly_is_in_the_target(server, text, language, is_translated):
    answer = server.translate(text, source="auto")
    assert answer["detectedLanguage"]["language"] == language
    assert (answer["translatedText"] != text) == is_translated


def test_a_text_without_words_is_detected_with_no_confidence(server):
    assert server.post("/detect", {"q": "1 + 1 😀"}).body == [{"confidence": 0, "language": "de"}]
    assert server.post("/detect", {"q": [ENGLISH, "x"]}).body[0]["language"] == "en"


@pytest.mark.parametrize(
    ("source", "target"),
    [("DE", "en-US"), ("de_AT", "eng"), ("zh-Hans", "en"), ("en", "pb"), ("en", "pt")],
)
def test_codes_may_be_spelt_otherwise(server, source, target):
    assert server.translate("hund", source=source, target=target) == {"translatedText": "dog"}


def test_a_text_in_the_target_language_comes_back(server):
    assert server.translate("Hund", source="en", target="en") == {"translatedText": "Hund"}


@pytest.mark.parametrize("text", ["\ud800", "a\x00b", "\u2028", "😀", "|||", "[X,1] <s>", "⟦¶⟧"])
def test_odd_characters_are_answered(server, text):
    assert "dog" in server.translate(f"{text} hund", alternatives=2)["translatedText"]
    assert server.translate(text, target="de") == {"translatedText": text}


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        ({"q": None}, "Invalid request: missing q parameter"),
        ({"q": ""}, "Invalid request: missing q parameter"),
        ({"q": []}, "Invalid request: missing q parameter"),
        ({"source": None}, "Invalid request: missing source parameter"),
        ({"target": ""}, "Invalid request: missing target parameter"),
        ({"q": 7}, "Invalid request: q parameter is not a string"),
        ({"q": ["a", None]}, "Invalid request: q parameter is not a list of strings"),
        ({"source": ["de"]}, "Invalid request: source parameter is not a string"),
        ({"alternatives": "many"}, "Invalid request: alternatives parameter is not a number"),
        ({"alternatives": float("inf")}, "Invalid request: alternatives parameter is not a number"),
        ({"alternatives": 1001}, "Invalid request: alternatives parameter must be <= 1000"),
        (
            {"q": "a" * 50_000, "alternatives": 21},
            "Invalid request: alternatives parameter must be <= 20",
        ),
        ({"q": ["a"] * 1001}, "Invalid request: request (1001) exceeds text limit (1000)"),
        ({"q": "😀" * 100_001}, "Invalid request: request (100001) exceeds text limit (100000)"),
        ({"source": "xx"}, "xx is not supported"),
        ({"source": "zt"}, "zt is not supported"),
        ({"target": "pt-PT"}, "pt-PT is not supported"),
        ({"source": "auto", "target": "auto"}, "auto is not supported"),
        ({"format": "pdf"}, "pdf format is not supported"),
        ({"target": "zh"}, "Chinese (zh) is not available as a target language from German (de)"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_fields_are_named(server, fields, error):
    assert server.post("/translate", {"q": "Hund", **DE_EN} | fields)[:2] == (400, {"error": error})


def test_other_routes(server):
    assert server.get("/health")[:2] == (200, {"status": "ok"})
    assert server.post("/detect", {})[:2] == (
        400,
        {"error": "Invalid request: missing q parameter"},
    )
    assert server.post("/suggest", {}).status == server.post("/translate_file", {}).status == 403
    assert server.get("/nothing")[:2] == (404, {"error": "Not Found"})
    refused = server.get("/translate")
    assert (refused.status, refused.headers["Allow"]) == (405, "POST")


def test_answers_fit_the_description(server):
    description = server.get("/openapi.json").body
    assert description == server.get("/spec").body
    unseen = set(description["paths"]) - {"/RPC2", "/RPC2/{pair}"}
    for text in ("Der Hund schläft.", ["Der Hund schläft."]):
        for path, methods in description["paths"].items():
            ((method, operation),) = methods.items()
            source = "auto" if path == "/translate" else "de"
            fields = {"q": text, "source": source, "target": "en", "alternatives": 2}
            answer = server.get(path) if method == "get" else server.post(path, fields)
            if schema := operation["responses"]["200"]["content"].get("application/json"):
                error = description["components"]["responses"]["Error"]["content"]
                schema = schema if answer.status == 200 else error["application/json"]
                jsonschema.validate(answer.body, description | schema["schema"])
                unseen -= {path} if answer.status == 200 else set()
    assert not unseen
