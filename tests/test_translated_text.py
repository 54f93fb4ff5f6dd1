"""Marks come through real search, on every path that gives text."""

import pytest
from support.raw_models import DECODERS, marked_sentences, train_models
from support.stored_model import STORED
from support.texts import lines_of, write

from benchmarks.marks import is_well_formed, marks_in, measure
from lrhiero import Translator
from lrhiero.config.base import Resources
from lrhiero.config.corpus import EvaluationSet
from lrhiero.corpus.preparing.evaluation import prepare_set
from lrhiero.evaluate.scoring import score_readable
from lrhiero.evaluate.translation import translate_set

TRANSLATIONS = {
    "{Wer} hat <i>{Wen}</i> **gesehen**.": "{Wer} has **seen** <i>{Wen}</i>.",
    "Heute <b>schläft</b> %(A)s.<br>DER HUND": "Today %(A)s <b>sleeps</b>.<br>THE DOG",
}


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    return train_models(tmp_path_factory.mktemp("marks"))


@pytest.mark.parametrize("decoder", DECODERS)
def test_marks_follow_their_words(work, decoder):
    translator = Translator.load(work / decoder)
    assert translator.translate(list(TRANSLATIONS)) == list(TRANSLATIONS.values())
    assert [translator.explain(line).text for line in TRANSLATIONS] == list(TRANSLATIONS.values())


@pytest.mark.parametrize("model", [*DECODERS, STORED / "version-1"], ids=[*DECODERS, "released"])
def test_every_entry_of_a_list_has_each_mark_once_and_is_well_formed(work, model):
    totals, faults = measure(Translator.load(work / model, pop_limit=20), marked_sentences(40), 4)
    assert faults == []
    assert totals["survived"] == totals["marks"] > totals["translations"] > 100


@pytest.mark.parametrize(
    "translation", ["<b>a %s", "<b></b>a %s", "</b>a<b> %s", "<b>a</b> %s &", "<b>a</b> %s %s"]
)
def test_the_benchmark_sees_each_kind_of_fault(translation):
    source = "<b>a</b> %s"
    assert marks_in(translation) != marks_in(source) or not is_well_formed(source, translation)
    assert not is_well_formed("*a* b", "* a* b")


def test_the_workflow_writes_what_the_translator_gives(work, tmp_path):
    sources = [*TRANSLATIONS, *marked_sentences(20)]
    expected = Translator.load(work / "lr").translate(sources)
    files = {
        "source": write(tmp_path / "de", *sources),
        "references": write(tmp_path / "en", *expected),
    }
    text, details, readable, scores = (
        tmp_path / name for name in ("test", "details", "text", "scores")
    )
    prepare_set("test", EvaluationSet(**files), work / "prepared", text)
    translate_set(work / "lr", text, tmp_path / "out", details, Resources())
    score_readable(details, text, work / "prepared", readable, scores)
    assert lines_of(readable) == expected


def test_a_released_model_keeps_its_tokens_and_gets_what_needs_no_training():
    best = Translator.load(STORED / "version-1").explain("Der <b>Hund</b> frisst %(Was)s NICHT.")
    assert best.source == ("der", "hund", "frisst", "%(was)s", "nicht", ".")
    assert best.text == "The <b>dog</b> eats %(Was)s DOES NOT."
