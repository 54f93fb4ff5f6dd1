import pytest
from support.documents import Scripted, dictionary, tiny_translator
from support.texts import write

import lrhiero
from lrhiero.documents import translate_html

WORDS = {"hund": "dog", "katze": "cat", "und": "and", "tür": "door", "der": "the"}


@pytest.mark.parametrize(
    "frame",
    [
        "{0}",
        "<!DOCTYPE html>\r\n<HTML lang=en><title>{0}</title><P CLASS = a>{0}<p>{0}</HTML>",
        "<p title='hund > katze' data-x=\"<b>\">\n  {0}\n</p><!-- <p>hund</p> -->",
        "<script>if (a<b) hund('</p>')</script>{0}<style>p > hund {{}}</style>",
        "<script><!-- write('<script>hund</script>') hund --></script>{0}",
        "<pre>hund <b>hund</b></pre>{0} <code>hund <i>hund</i></code> {0}<textarea>hund</textarea>",
        "<div translate=no>hund<p translate=yes>{0}</p>hund</div>{0}",
        "<p translate=NO>hund<p>{0}<ul><li class='a notranslate'>hund<li>{0}</ul>",
        "{0} <span lang=fr>hund</span> <span lang=de-AT>{0}</span>",
        "{0} <svg><title>hund</title><path/></svg> {0} <img alt=hund>",
        "<b>{0}<p>{0}</b></i>{0}<u>",
        "<b><i>{0}</b> {0}</i>",
        "{0} <?php echo $a > 'hund' ?> {0}",
        "{{% if a > b %}}{0} {{{{ hund }}}}{{% endif %}}",
        "{0} &copy; {0} &amp; {0} &#x26; {0} &own; {0} &lt;name&gt;",
        "{0} &lt;/g&gt; <b>{0}</b> {{x1}} <x/>",
        "{0} <a href='hund",
        "{0} <!-- hund",
        "<b>" * 200 + "{0}" + "</b>" * 200,
    ],
)
def test_only_text_changes(frame):
    assert translate_html(dictionary(**WORDS), frame.format("hund")) == frame.format("dog")


@pytest.mark.parametrize("frame", ["Der {}", "Der <b>{}</b>"])
def test_the_signs_of_a_term_are_escaped_once(frame):
    translator = tiny_translator().with_glossary({"Hund": "R&D <dog>"})
    found = translate_html(translator, frame.format("Hund") + " schläft.")
    assert frame.format("R&amp;D &lt;dog&gt;").replace("Der", "The") in found


def test_elements_follow_their_words_through_real_search():
    link = f'<a href="{"x" * 6000}">'
    html = f"<p>Anna hat den <em>Hund</em> {link}gesehen</a>. Der B&auml;r frisst.</p>"
    expected = f"<p>Anna has {link}seen</a> the <em>dog</em>. The bear eats.</p>"
    assert translate_html(tiny_translator(), html) == expected


def test_a_wrapped_sentence_is_translated_whole_and_wrapped_again():
    html = "<p>Anna hat den\r\n   Hund gesehen.</p>"
    assert translate_html(tiny_translator(), html) == "<p>Anna has\r\n   seen the dog.</p>"


def test_sentences_in_one_element_and_the_links_of_a_menu_go_singly():
    translator = dictionary(**WORDS)
    translate_html(translator, "<b><i>Der Hund. Die Tür.</i></b><p><a>Hund</a> | <a>Katze</a>")
    assert translator.seen == ["Der Hund.", "Die Tür.", "Hund", "Katze"]


def test_new_signs_are_escaped_once():
    translator = dictionary(**WORDS | {"und": "&"})
    assert translate_html(translator, "hund und katze<p><b>hund</b> und katze") == (
        "dog&amp;cat<p><b>dog</b>&amp;cat"
    )


def test_a_sentence_that_would_leave_an_element_empty_is_translated_in_pieces():
    translator = Scripted(lambda words: [(WORDS.get(words[0], words[0]), 0)])
    assert translate_html(translator, "<b>hund</b> <i>katze</i>") == "<b>dog</b> <i>cat</i>"


def test_a_model_that_does_not_protect_never_sees_markup(tmp_path):
    files = write(tmp_path / "de", "der hund"), write(tmp_path / "en", "the dog")
    lrhiero.estimate_lm(files[1], tmp_path / "lm", order=2)
    lrhiero.extract_grammar(
        *files, write(tmp_path / "links", "0-0 1-1"), tmp_path / "rules", grammar="hiero"
    )
    lrhiero.pack_model(tmp_path / "rules", tmp_path / "lm", tmp_path / "model", decoder="cky")
    translator = lrhiero.Translator.load(tmp_path / "model")
    assert translator.languages is None
    assert translate_html(translator, "<p>der <b id=a>hund</b>") == "<p>the <b id=a>dog</b>"
