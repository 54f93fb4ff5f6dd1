import pytest
from support.documents import dictionary, tiny_translator

from lrhiero.documents import translate_text


def test_a_model_knows_its_languages():
    assert tiny_translator().languages == ("de", "en")


@pytest.mark.parametrize(
    "frame",
    [
        "{} {}",
        "\n  {}  {} \r\n\r\n",
        "{}\t{}\n",
        "- {}\r- {}",
        "<p>{}</p>\u2028<p>{}</p>",
        "{}\n\n12:30\n{}",
    ],
)
def test_white_space_and_line_ends_are_kept(frame):
    text = frame.format("Der Hund schläft.", "Der Bär frisst.")
    assert translate_text(tiny_translator(), text) == frame.format(
        "The dog sleeps.", "The bear eats."
    )


@pytest.mark.parametrize("text", ["", " \n", "1,000", "{x1} </g>"])
def test_what_has_no_words_comes_back(text):
    assert translate_text(tiny_translator(), text) == text


def test_a_choice_may_have_several_lines():
    frame = "{{n, plural,\n  one {{{}\n{}}}\n  other {{# {}}}}}"
    translator = dictionary(ein="one", hund="dog", hunde="dogs")
    expected = frame.format("one", "dog", "dogs")
    assert translate_text(translator, frame.format("ein", "hund", "hunde")) == expected


def test_sentences_get_the_space_that_chinese_lacks():
    translator = dictionary(("zh", "en"), **{"你好": "hello", "再见": "bye", "。": "."})
    assert (
        translate_text(translator, "你好。再见。\n<b>你好。</b>再见").lower()
        == "hello. bye.\n<b>hello.</b> bye"
    )


def test_a_repeated_sentence_is_translated_once():
    translator = dictionary(ja="yes")
    assert translate_text(translator, "Ja!\nJa! Ja!") == "Yes!\nYes! Yes!"
    assert translator.seen == ["Ja!"]
