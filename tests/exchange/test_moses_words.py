"""Escaped and factored tables translate plain text."""

import math

import pytest
from support.exchange import pack
from support.texts import write

from lrhiero import LrhieroError, Translator, read_grammar
from lrhiero.exchange.language_model import import_lm

LN10 = math.log(10)
ESCAPED = [
    "l&apos; eau ||| water &apos;s ||| 0.5",
    "&#91; sel &#93; ||| &lt; salt &gt; ||| 0.5",
    "et &amp; ||| &quot; &#124; &amp;c ||| 0.5",
]
FACTORED = ["le|DET|le ||| the|DT ||| 0.5 ||| 0-0", "sel|NOM|sel ||| salt|NN ||| 0.5 ||| 0-0"]


def arpa(*words):
    unigrams = ["-9\t<unk>", "-99\t<s>", "-1\t</s>", *(f"-1\t{word}" for word in words)]
    return ["\\data\\", f"ngram 1={len(unigrams)}", "\\1-grams:", *unigrams, "\\end\\"]


def translate(model, *sentences):
    return Translator.load(model).translate(sentences)


def test_an_escaped_table_takes_and_gives_plain_text(tmp_path):
    model, _ = pack(tmp_path, *ESCAPED, decoder="phrase")
    found = translate(model, "l' eau", "[ sel ]", "et &", "x'y&z")
    assert found == ["water 's", "< salt >", '" | &c', "x'y&z"]


def test_escaped_input_is_answered_in_kind_and_not_escaped_twice(tmp_path):
    model, _ = pack(tmp_path, *ESCAPED, decoder="phrase")
    assert translate(model, "l&apos; eau", "et &amp;") == ["water &apos;s", "&quot; &#124; &amp;c"]


def test_a_rule_table_with_the_early_entities_is_read(tmp_path):
    rules = [
        "&bra; [X][X] &bar; [X] ||| [X][X] &ket; [X] ||| 1 ||| 1-0",
        "l'eau [X] ||| it's [X] ||| 1 ||| 0-0",
    ]
    assert translate(pack(tmp_path, *rules)[0], "[ l'eau |") == ["it's ]"]


def test_a_stray_entity_among_plain_words_is_a_word(tmp_path):
    model, _ = pack(tmp_path, "& ||| & ||| 1", "et ||| &amp; ||| 1", decoder="phrase")
    assert translate(model, "&", "et") == ["&", "&amp;"]


@pytest.mark.parametrize("in_table", ["'s", "&apos;s"])
@pytest.mark.parametrize("in_lm", ["'s", "&apos;s"])
def test_the_language_model_knows_a_word_in_either_spelling(tmp_path, caplog, in_table, in_lm):
    model, _ = pack(tmp_path, f"de ||| {in_table} ||| 1", decoder="phrase", lm=arpa(in_lm))
    best = Translator.load(model).explain("de")
    assert (best.text, best.features["lm"]) == ("'s", pytest.approx(-2 * LN10))
    assert "does not fit" not in caplog.text


def test_a_binary_in_the_other_spelling_is_named(tmp_path, caplog):
    import_lm(write(tmp_path / "arpa", *arpa("'s")), tmp_path / "binary")
    rules = ["de ||| &apos;s ||| 1", "du ||| &apos;s ||| 1"]
    pack(tmp_path, *rules, decoder="phrase", lm=tmp_path / "binary")
    assert 'binary: the language model does not fit: it has "\'s" where' in caplog.text


def test_other_grammars_keep_their_entities_unless_told(tmp_path, caplog):
    rule = "[X] ||| de ||| &apos;s ||| p=-1"
    assert translate(pack(tmp_path, rule)[0], "de") == ["&apos;s"]
    assert "or pack with `--words plain`" in caplog.text
    assert translate(pack(tmp_path, rule, words="plain")[0], "de") == ["'s"]
    with pytest.raises(LrhieroError, match="plain or as-written"):
        pack(tmp_path, rule, words="bare")


def test_words_can_be_taken_as_written(tmp_path):
    model, _ = pack(tmp_path, "de|P ||| &apos;s|POS ||| 1", decoder="phrase", words="as-written")
    assert translate(model, "de|P") == ["&apos;s|POS"]


def test_factors_are_dropped_from_tables_and_input(tmp_path, caplog):
    pairs = ["le|DET|le ||| the ||| 0.5 0.25 0.25 0.5 0.25 0.25"]
    model, _ = pack(tmp_path, *FACTORED, decoder="phrase", reordering=pairs, lm=arpa("the", "salt"))
    assert translate(model, "le sel", "le|DET|le sel|NOM|sel") == ["the salt"] * 2
    best = Translator.load(model).explain("le")
    assert best.features["previous_monotone"] == pytest.approx(math.log(0.5))
    assert "grammar, line 1: the source words have 3 factors, as in 'le|DET|le'" in caplog.text
    assert read_grammar(tmp_path / "grammar").target.tolist() == ["the", "salt"]


def test_the_gaps_of_a_factored_rule_table_stay(tmp_path):
    rules = [
        "ne [X][X] pas [X] ||| not|RB [X][X] [X] ||| 1 ||| 1-1",
        "dort [X] ||| &#124;|SYM sleep|VB [X] ||| 1 ||| 0-0",
    ]
    assert translate(pack(tmp_path, *rules)[0], "ne dort pas") == ["not | sleep"]


def test_one_word_with_a_bar_makes_no_factors(tmp_path):
    model, _ = pack(tmp_path, "a|b ||| A|B ||| 1", "a ||| A ||| 1", decoder="phrase")
    assert translate(model, "a|b") == ["A|B"]


def test_a_language_model_with_factors_is_named(tmp_path, caplog):
    words = [f"w{n}" for n in range(12)]
    rules = [f"{word} ||| {word}|NN ||| 1" for word in words]
    pack(tmp_path, *rules, decoder="phrase", lm=arpa(*(f"{word}|NN" for word in words)))
    assert "lm, line 7: the language model does not fit: it has factors" in caplog.text
