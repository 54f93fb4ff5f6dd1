import threading
import unicodedata
from queue import SimpleQueue

import pytest
from support.exchange import RESERVED, pack
from support.stored_model import MODEL, SENTENCES

import lrhiero
from lrhiero import LrhieroError, Translator
from lrhiero.decode.decoder import Decoder


@pytest.fixture(scope="module")
def translator():
    return Translator.load(MODEL)


def test_every_public_name_exists_and_no_other():
    assert all(hasattr(lrhiero, name) for name in lrhiero.__all__)
    assert not hasattr(lrhiero, "Translater")


def test_text_is_prepared_and_restored(translator):
    sentence = unicodedata.normalize("NFD", "\ufeffJa,\tder BÄR\nfrisst  Zoë.")
    assert translator.translate([sentence, "", " "]) == ["Yes, the bear eats Zoë.", "", ""]


def test_unknown_words_come_out_as_typed(tmp_path):
    translator = Translator.load(pack(tmp_path, "[X] ||| a ||| A ||| p=-1")[0])
    assert translator.translate(RESERVED) == RESERVED


def test_nbest_lists_are_distinct_ordered_and_add_up(translator):
    (found,) = translator.nbest(SENTENCES[:1], 20)
    assert len({entry.text for entry in found}) == 20
    assert [entry.score for entry in found] == sorted((e.score for e in found), reverse=True)
    for entry in found:
        weighted = (translator.weights[name] * value for name, value in entry.features.items())
        assert sum(weighted) == pytest.approx(entry.score, abs=1e-4)


def test_the_alignment_links_prepared_words_to_output_words(translator):
    best = translator.explain(SENTENCES[0])
    links = {(best.source[i], best.words[j]) for i, j in best.derivation.alignment}
    assert {("gesehen", "seen"), ("käse", "cheese"), ("katze", "cat")} <= links


def test_threads_change_no_result(translator):
    sentences = SENTENCES * 20
    assert Translator.load(MODEL, threads=3).nbest(sentences, 2) == translator.nbest(sentences, 2)


def test_threads_answer_before_the_next_sentence_and_end_with_their_reader():
    arriving, before = SimpleQueue(), set(threading.enumerate())
    answers = Translator.load(MODEL, threads=2).stream(iter(arriving.get, None))
    arriving.put("Der Hund schläft.")
    assert next(answers)[0].text == "The dog sleeps."
    answers.close()
    arriving.put("Anna")
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
    assert set(threading.enumerate()) <= before


def test_a_failure_of_the_input_comes_after_the_answers_before_it():
    def sentences():
        yield "Anna"
        raise OSError("gone")

    answers = Translator.load(MODEL, threads=2).stream(sentences())
    assert next(answers)[0].text == "Anna"
    with pytest.raises(OSError, match="gone"):
        next(answers)


def test_a_failed_search_leaves_its_sentence_and_goes_on(translator, monkeypatch, caplog):
    search = Decoder.translate

    def failing(decoder, sentences, *arguments):
        if "katze" in sentences[0]:
            raise MemoryError
        return search(decoder, sentences, *arguments)

    monkeypatch.setattr(Decoder, "translate", failing)
    assert translator.translate(["die katze", "der hund"]) == ["die katze", "the dog"]
    assert "sentence 1 is left as it is" in caplog.text


def test_a_very_long_line_is_translated_whole():
    (text,) = Translator.load(MODEL, pop_limit=5).translate(["Der Hund schläft. " * 1250])
    assert text.count("dog sleeps") == 1250


def test_a_model_with_labels_makes_them(tmp_path):
    rules = ["[X] ||| sieht [NP,1] ||| [NP,1] B ||| p=-1", "[NP] ||| den hund ||| A ||| p=-1"]
    translator = Translator.load(pack(tmp_path, *rules, labels="de")[0], threads=2)
    assert translator.translate(["sieht den hund", ""]) == ["A B", ""]


def test_given_weights_and_pop_limit_override_the_models():
    assert Translator.load(MODEL, weights={"words": 100}).weights["words"] == 100
    assert len(Translator.load(MODEL, pop_limit=1).nbest(SENTENCES[:1], 9)[0]) == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"threads": 0}, "threads must be from 1"),
        ({"pop_limit": -1}, "pop_limit is -1"),
        ({"weights": {"ln": 1}}, "the nearest is 'lm'"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(LrhieroError, match=message):
        Translator.load(MODEL, **options)


def test_one_string_is_not_taken_for_its_letters(translator):
    with pytest.raises(TypeError, match="a list of sentences"):
        translator.translate("Anna")
