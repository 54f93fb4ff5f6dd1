import random
import re

import pytest
from support.raw_models import DECODERS, marked_sentences, train_models
from support.restoring import learned
from support.stored_model import CORPUS, MODEL, STORED
from support.texts import write

from benchmarks.marks import is_well_formed, marks_in
from lrhiero import InputError, LrhieroError, Translator
from lrhiero.corpus.preparing.terms import Glossary

MODELS = [*DECODERS, MODEL, STORED / "version-1"]
IDS = [*DECODERS, "stored", "released"]


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    return train_models(tmp_path_factory.mktemp("terms"))


@pytest.fixture(scope="module")
def translator(work):
    return Translator.load(work / "lr")


def translated(translator, terms, sentence):
    return translator.with_glossary(terms).translate([sentence])[0]


@pytest.mark.parametrize("decoder", DECODERS)
def test_a_term_is_reordered_like_the_words_that_it_stands_for(work, decoder):
    translator = Translator.load(work / decoder, glossary={"den Hund": "the Great Dane"})
    best = translator.explain("Anna hat den Hund gesehen.")
    assert best.text == "Anna has seen the Great Dane."
    linked = {best.words[j].lower() for i, j in best.derivation.alignment if i in (2, 3)}
    assert linked == {"the", "great", "dane"}


def test_the_language_model_sees_a_term(translator):
    def score(target):
        return (
            translator.with_glossary({"Hund": target}).explain("Der Hund schläft.").features["lm"]
        )

    assert score("dog") > score("has")


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ([("Hund", "X"), ("Hund schläft", "Y")], "The Y."),
        ([("Hund schläft", "X"), ("Heute der Hund", "Y")], "The X."),
        ([("hund", "X"), ("Hund", "Y")], "The Y sleeps."),
        ([("Hund", "X"), ("Hund", "Y")], "The X sleeps."),
        ([("hund", "X")], "The X sleeps."),
        ([("HUND", "X")], "The dog sleeps."),
        ([("Hun", "X"), ("und", "Y")], "The dog sleeps."),
        ([("der  Hund", "my iDog")], "My iDog sleeps."),
        ([("der Hund", "iDog")], "iDog sleeps."),
    ],
)
def test_the_rule_for_overlaps_and_case(translator, terms, expected):
    assert translated(translator, terms, "Der Hund schläft.") == expected


def test_of_two_overlapping_terms_of_one_length_the_left_wins(translator):
    assert translated(translator, {"bb cc": "Y", "aa bb": "X"}, "aa bb cc") == "X cc"


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("歌剧院", "悉尼 Q 在 北京大学"),
        ("北京", "悉尼歌剧院 在 北京大学"),
        ("院", "悉尼歌剧院 在 北京大学"),
    ],
)
def test_a_chinese_word_is_cut_at_a_term_only_if_the_model_lacks_it(term, expected):
    preparation = learned([("他在北京大学。", "He is at Peking University.")], ("zh", "en"))
    glossary = Glossary([(term, "Q")], preparation.source_side.letters)
    passage = preparation.read("悉尼歌剧院在北京大学", glossary)
    words = list(passage.words)
    for (start, end), target in passage.terms.items():
        words[start:end] = [target]
    assert " ".join(words) == expected


def test_a_term_is_text_and_placeholders_are_no_terms(translator):
    terms = {"Hund": "R&D <dog>", "name": "X"}
    found = translated(translator, terms, "Der <b>Hund</b> &amp; {name} schläft.")
    assert "<b>R&amp;D &lt;dog&gt;</b>" in found
    assert "{name}" in found


def test_a_copy_adds_to_the_terms_and_leaves_the_original_alone(translator):
    first = translator.with_glossary({"Hund": "hound", "schläft": "naps"})
    assert translated(first, {"Hund": "cur"}, "Der Hund schläft.") == "The cur naps."
    assert first.translate(["Der Hund schläft."]) == ["The hound naps."]
    assert translator.translate(["Der Hund schläft."]) == ["The dog sleeps."]


def test_a_table_is_read_by_the_models_languages(work, tmp_path):
    table = write(tmp_path / "terms.csv", "en,de", "hound,Hund")
    found = Translator.load(work / "lr", glossary=table).translate(["Der Hund schläft."])
    assert found == ["The hound sleeps."]
    with pytest.raises(InputError, match=r"none\.csv"):
        Translator.load(work / "lr", glossary=tmp_path / "none.csv")


def test_bad_pairs_are_refused(translator):
    with pytest.raises(LrhieroError, match="term 2 has an empty side"):
        translator.with_glossary([("a", "b"), ("c", " ")])
    with pytest.raises(TypeError, match="term 1 is not a pair"):
        translator.with_glossary(["ab"])


def test_a_long_sentence_is_not_cut_within_a_term(translator):
    for before in range(95, 101):
        found = translated(
            translator, {"der Bär frisst": "Yum"}, "Anna " * before + "der Bär frisst"
        )
        assert found.split().count("Yum") == 1


@pytest.mark.parametrize("model", MODELS, ids=IDS)
def test_every_term_appears_once_in_every_entry(work, model):
    translator, generator = Translator.load(work / model, pop_limit=10), random.Random(1)
    targets = ["Qq", "the Qq", "Qq's cat", "C++ Qq", "Qq, Inc.", "Qq 3.5", "Qq-ß", "Qq (dog)"]
    for _ in range(200):
        words = " ".join(pair[0] for pair in generator.sample(CORPUS, 2)).split()
        start = generator.randrange(len(words))
        end = start + generator.randint(1, 3)
        source, target = " ".join(words[start:end]).strip(".,"), generator.choice(targets)
        sentence = " ".join(words)
        (entries,) = translator.with_glossary({source: target}).nbest([sentence], 3)
        case = re.IGNORECASE if source.islower() else 0
        places = len(re.findall(rf"\b{re.escape(source)}\b", sentence, case))
        for entry in entries:
            assert entry.text.replace("The Qq", "the Qq").count(target) == places, (source, entry)


def test_marks_survive_beside_terms(translator):
    sentences = marked_sentences(100)
    own = translator.with_glossary({"Hund": "big hound", "die Katze": "a puss", "hat": "hath"})
    for source, found in zip(sentences, own.translate(sentences), strict=True):
        assert marks_in(found) == marks_in(source)
        assert is_well_formed(source, found), (source, found)
        assert found.lower().count("hath") == len(re.findall(r"\bhat\b", source))
