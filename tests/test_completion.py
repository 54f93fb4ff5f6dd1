import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from support.exchange import pack
from support.raw_models import DECODERS, marked_sentences, train_models
from support.stored_model import CORPUS, MODEL, STORED

from benchmarks.keystrokes import keystrokes
from benchmarks.marks import marks_in
from lrhiero import Translator
from lrhiero.corpus.preparing.protecting.layout import Layout
from lrhiero.corpus.preparing.restoring.continuing import continued

SOURCE = "Anna hat den Hund gesehen."


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    return train_models(tmp_path_factory.mktemp("completion"))


@pytest.fixture(scope="module")
def translator(work):
    return Translator.load(work / "lr")


@pytest.mark.parametrize("decoder", DECODERS)
@pytest.mark.parametrize(
    ("prefix", "expected"),
    [
        ("", "Anna has seen the dog."),
        ("Anna has s", "Anna has seen the dog."),
        ("The d", "The dog Anna has seen."),
        ("Anna has seen the hound", "Anna has seen the hound."),
        ("Anna has seen the c", "Anna has seen the cat."),
        ("anna  has", "anna  has seen the dog."),
        ("Well, Anna ", "Well, Anna has seen the dog."),
        ("Anna has seen the dog. Really!", "Anna has seen the dog. Really!"),
    ],
)
def test_the_rest_fits_the_prefix(work, decoder, prefix, expected):
    found = Translator.load(work / decoder).complete(SOURCE, prefix)
    assert found.startswith(prefix)
    assert sorted(found.rstrip(".").split()) == sorted(expected.rstrip(".").split())


@pytest.mark.parametrize("decoder", DECODERS)
def test_it_is_the_best_entry_of_the_list_with_that_start(tmp_path, decoder):
    rules = [
        f"[X] ||| {source} ||| {target} ||| log_p={score}"
        for source, targets in {"a": ("one", "once"), "b": ("two", "twice too")}.items()
        for target, score in zip(targets, (-1, -1.5), strict=True)
    ]
    translator = Translator.load(pack(tmp_path, *rules, decoder=decoder)[0])
    texts = [entry.text for entry in translator.nbest(["a b"], 100)[0]]
    for prefix in ("onc", "once ", "one twi", "once twice", "once twice t"):
        best = next(text for text in texts if text.startswith(prefix))
        assert translator.complete("a b", prefix) == best


@pytest.mark.parametrize(
    ("source", "prefix", "expected"),
    [
        ("Der <b>Hund</b> schläft.", "Yes, the <", "Yes, the <b>dog</b> sleeps."),
        ("Der <b>Hund</b> schläft.", "Yes, the <b>d", "Yes, the <b>dog</b> sleeps."),
        ("Heute schläft %(name)s.", "Now %(n", "Now %(name)s sleeps."),
        ("Der Hund schläft.", "THE DO", "THE DOG sleeps."),
        ("Der <i><b>Hund</b></i> schläft.", "Yes, the <i><", "Yes, the <i><b>dog</b></i> sleeps."),
        ("Der <i><b>Hund</b></i> schläft.", "A <i><b>dog<", "A <i><b>dog</b></i> sleeps."),
        ("Der **Hund** schläft.", "Yes, the *", "Yes, the **dog** sleeps."),
        ("Der **Hund** schläft.", "Yes, the **", "Yes, the **dog** sleeps."),
        ("Der ~~Hund~~ schläft.", "Yes, the ~", "Yes, the ~~dog~~ sleeps."),
        ("Der <b>Hund</b> schläft.", "R&D says the ", "R&D says the <b>dog</b> sleeps."),
        ('Der "Hund" schläft.', "The «dog", "The «dog» sleeps."),
        ("DER HUND SCHLÄFT.", "The d", "The dog SLEEPS."),
        ("Der _Hund schläft", "_The ", "_The dog sleeps"),
        ("Der _Hund schläft", "The d_", "The d_og sleeps"),
        ("", "Anything", "Anything"),
    ],
)
def test_marks_and_case_go_on_as_typed(translator, source, prefix, expected):
    assert translator.complete(source, prefix) == expected


@pytest.mark.parametrize("decoder", DECODERS)
def test_final_punctuation_comes_last(tmp_path, decoder):
    rules = {"a": "one", "b": "two", "b .": "two .", ".": ".", "c": "three", "c .": "third"}
    rules = (f"[X] ||| {source} ||| {target} ||| log_p=-1" for source, target in rules.items())
    translator = Translator.load(
        pack(tmp_path, *rules, decoder=decoder)[0], weights={"log_p": 10.0, "distortion": 0.0}
    )
    assert translator.complete("a b .", "two ") == "two one ."
    assert translator.complete("a c .", "third ") == "third one ."


def test_a_word_that_restoring_adds_does_not_shift_the_rest():
    whole = "The PDFs PDFs are not there."
    assert continued("The PDFs are no", whole, "", Layout.plain) == "The PDFs are not there."


def test_a_prefix_may_have_more_breaks_than_its_source(translator):
    own = translator.with_glossary({"Hund": "hound"})
    prefix = "Anna sleeps.<br/>Today<br/>the "
    found = own.complete("Anna schläft.<br/>Heute schläft der Hund", prefix)
    assert found.startswith(prefix)
    assert found.count("hound") == 1


def test_terms_hold_in_the_rest(translator):
    own = translator.with_glossary({"Hund": "Great Dane"})
    assert own.complete(SOURCE, "Well, Anna ") == "Well, Anna has seen the Great Dane."
    assert own.complete("Der Hund schläft.", "A Gre") == "A Great Dane sleeps."
    assert "Dane" not in translator.complete(SOURCE, "Well, Anna ")


@pytest.mark.parametrize("prefix", ["Well, ", "Anna ", "Oh well, Anna really has s"])
def test_a_long_term_of_unknown_words_is_not_lost(translator, prefix):
    assert "Aa Bb Cc Dd" in translator.with_glossary({"Hund": "Aa Bb Cc Dd"}).complete(
        SOURCE, prefix
    )


def random_prefix(generator):
    text = generator.choice(CORPUS)[1] + " " + generator.choice(CORPUS)[1]
    noise = ["", "", "", *" \t\n\0ßİ😀", "<b>", "%s", "e\u0301", "|||", "<s>"]
    words = [word + generator.choice(noise) for word in text.split() if generator.random() < 0.8]
    typed = " ".join(words)
    return typed[: generator.randint(0, len(typed))]


@pytest.mark.parametrize(
    "model", [*DECODERS, MODEL, STORED / "version-1"], ids=[*DECODERS, "stored", "released"]
)
def test_every_completion_starts_with_its_prefix(work, model):
    translator, generator = Translator.load(work / model, pop_limit=10), random.Random(1)
    for source in [*marked_sentences(100), *(generator.choice(CORPUS)[0] for _ in range(100))]:
        prefix = random_prefix(generator)
        assert translator.complete(source, prefix).startswith(prefix)


def test_placeholders_that_are_not_typed_yet_still_come(translator):
    source = "{a} hat %(b)s gesehen."
    for prefix in ("Well, ", "Has ", "{a} saw ", "%(b)s was s", "The dog has seen "):
        assert marks_in(translator.complete(source, prefix)) == marks_in(source)


def test_long_and_several_sentences(translator):
    source = " ".join(["Der Hund schläft. Heute schläft Anna."] * 20)
    found = translator.complete(source, "The dog sleeps. Now ")
    assert found.startswith("The dog sleeps. Now ")
    assert found.count("dog") == found.count("Anna") == 20


def test_threads_and_earlier_calls_change_no_answer(work):
    generator = random.Random(2)
    tasks = [(generator.choice(CORPUS)[0], random_prefix(generator)) for _ in range(40)]
    alone = [Translator.load(work / "lr").complete(*task) for task in tasks]
    shared = Translator.load(work / "lr")
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda task: shared.complete(*task), tasks)) == alone


def test_the_simulated_user_takes_right_words_and_types_the_others():
    assert keystrokes("one two", lambda prefix: "one two") == 2
    assert keystrokes("one two", lambda prefix: prefix) == 7
    assert keystrokes("one two", lambda prefix: "one twenty") == 4
    assert keystrokes("one three", lambda p: "one three" if "th" in p else "one two") == 4
