import pytest
from support.servers import DE_EN

CHEESE = "Die Katze hat den Käse gesehen."


def complete(server, prefix, text=CHEESE, route="/complete", **fields):
    return server.post(route, {"q": text, "prefix": prefix, **DE_EN, **fields})


@pytest.mark.parametrize(
    ("prefix", "whole"),
    [
        (None, "The cat has seen the cheese."),
        ("The cat has s", "The cat has seen the cheese."),
        ("The kitten ", "The kitten has seen the cheese."),
    ],
)
def test_a_begun_translation_is_finished(server, prefix, whole):
    assert complete(server, prefix)[:2] == (200, {"translatedText": whole})
    form = {"q": CHEESE, "prefix": prefix or "", **DE_EN}
    assert server.post_form("/complete", form).body == {"translatedText": whole}


@pytest.mark.parametrize("text", [CHEESE, f"{CHEESE}\nDer <b>Hund</b> schläft.", " ", "<p>"])
@pytest.mark.parametrize(
    "prefix", [" ", "😀 x", "\ud800", "a\nb", "<b", "⟦¶⟧ |||", "so " * 99, "The dog. The"], ids=len
)
def test_any_prefix_is_kept(server, translator, text, prefix):
    whole = translator.complete(text.replace("\n", " "), prefix)
    assert whole.startswith(prefix)
    assert complete(server, prefix, text).body == {"translatedText": whole}
    assert complete(server, prefix, text, "/page/completion").body["text"] == whole


@pytest.mark.parametrize("prefix", ["The c", "😀 The kitten h"])
def test_the_page_is_told_the_source_of_each_suggested_word(server, prefix):
    answer = complete(server, prefix, route="/page/completion").body
    units = answer["text"].replace("😀", "..")  # As JavaScript counts.
    linked = {units[slice(*target)]: CHEESE[slice(*source)] for source, target in answer["links"]}
    assert linked.items() >= {"has": "hat", "seen": "gesehen", "cheese": "Käse"}.items()


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        ({"text": ""}, "missing q parameter"),
        ({"text": [CHEESE]}, "q parameter is not a string"),
        ({"prefix": 1}, "prefix parameter is not a string"),
        ({"text": "a" * 5001}, "request (5001) exceeds text limit (5000)"),
        ({"prefix": "a" * 5002}, "request (5002) exceeds text limit (5000)"),
        ({"source": "auto"}, "auto is not supported"),
        ({"target": "de"}, "not available as a target language"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_fields_are_named(server, fields, error):
    answer = complete(server, **{"prefix": "The"} | fields)
    assert answer.status == 400 and error in answer.body["error"]
