"""Export and pack give back the same model, whatever its words look like."""

import gzip
import re
from random import Random
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.exchange import RESERVED, stored_rules
from support.models import LanguageModels, Toy, random_rules, random_sentences, random_weights

from lrhiero import Translator, export_model, pack_model
from lrhiero.exchange.escaping import (
    Format,
    escape_label,
    escape_word,
    unescape_label,
    unescape_word,
)
from lrhiero.exchange.grammars import lines, unpacking
from lrhiero.model.store import Model, revise_model

FORMATS = get_args(Format)
ORIENTATIONS = {"lr": "shift-reduce", "phrase": "previous-phrase", "cky": "none"}
PIECES = [*"|[]<>&#x;,\\S1", "#x7C;", "#x26;", "#x53;", "&#124;", "<s>", "|||", "X"]


@pytest.fixture(scope="module")
def lms(tmp_path_factory):
    return LanguageModels(tmp_path_factory.mktemp("lms"))


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=5).map("".join))
def test_any_word_or_label_is_spelt_so_that_no_format_takes_it_for_syntax(word):
    for format in FORMATS:
        spelling = escape_word(word, format)
        assert unescape_word(spelling) == word
        assert not re.search(r"\|\|\||^\[.+\]$", spelling)
    assert "|" not in escape_word(word, "moses")
    assert unescape_label(escape_label(word)) == word
    assert not re.search(r"[,|\[\]]|^S$", escape_label(word))


@pytest.mark.parametrize("format", FORMATS)
def test_the_entities_of_moses_are_not_escaped_again(format):
    entities = ["&apos;s", "&#124;", "&amp;", "&#91;X&#93;", "&lt;s&gt;"]
    assert [escape_word(word, format) for word in entities] == entities


def respelt(rules, spellings):
    def side(symbols):
        return tuple(spellings.get(symbol, symbol) for symbol in symbols)

    return [rule._replace(source=side(rule.source), target=side(rule.target)) for rule in rules]


def packed_again(folder, decoder, **options):
    tables = [path for path in folder.iterdir() if re.match("g|rule|phrase", path.name)]
    reordering = folder / "reordering-table.gz" if decoder != "cky" else None
    output = folder.with_name("again")
    weights = options.pop("weights", folder / "weights")
    options |= {"weights": weights, "reordering": reordering, "decoder": decoder}
    pack_model(tables, folder / "lm.kenlm", output, **options)
    return output


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(("seed", "decoder"), list(enumerate(["lr", "cky", "phrase"] * 2)))
def test_a_model_comes_back_from_each_format(tmp_path, monkeypatch, lms, format, seed, decoder):
    for module in (lines, unpacking):
        monkeypatch.setattr(module, "BATCH_RULES", 16)
    words = Random(0).sample(RESERVED, len(RESERVED))[seed * 6 :] + RESERVED
    spellings = dict(zip("abcdEF", words, strict=False))
    rules = random_rules(seed)
    if decoder == "phrase":
        rules = [rule for rule in rules if all(isinstance(s, str) for s in rule.source)]
    toy = Toy(tmp_path / "toy", respelt(rules, spellings), lms)
    first = toy.assemble(decoder=decoder, orientations=ORIENTATIONS[decoder])
    weights = random_weights(seed, Model.load(first).feature_names)
    revise_model(first, model := tmp_path / "model", provenance={}, weights=weights)

    export_model(model, tmp_path / "exported", format=format)
    again = packed_again(tmp_path / "exported", decoder)

    sign = -1 if format == "joshua" else 1
    for old, new in zip(stored_rules(model), stored_rules(again), strict=True):
        assert (new.source, new.target) == (old.source, old.target)
        assert sorted(new.alignment) == sorted(old.alignment)
        values = [sign * value for value in new.features.values()]
        assert values == pytest.approx(list(old.features.values()), abs=1e-6)
        if decoder != "cky":
            assert new.log_orientations == pytest.approx(old.log_orientations, abs=1e-6)

    sentences = random_sentences(seed, rules, 5)
    texts = [" ".join(spellings.get(word, word) for word in words) for words in sentences]
    before, after = (Translator.load(path).nbest(texts, 1) for path in (model, again))
    assert [best.score for (best,) in after] == pytest.approx(
        [best.score for (best,) in before], abs=1e-4
    )


@pytest.mark.parametrize("format", FORMATS)
def test_labels_come_back_even_those_that_name_a_goal(tmp_path, lms, format):
    rules = [
        "[&#x53;] ||| [&#x53;,1] [X,2] ||| [X,1] [X,2] ||| p=-1",
        "[NP] ||| [$&#x2C;,1] a [&#x53;,2] ||| [X,2] A [X,1] ||| p=-2",
    ]
    (tmp_path / "rules").write_text("\n".join(rules))
    pack_model(tmp_path / "rules", lms.arpa, tmp_path / "model", decoder="cky", labels="de")
    export_model(tmp_path / "model", tmp_path / "exported", format=format)
    again = stored_rules(packed_again(tmp_path / "exported", "cky", labels="de"))
    assert list(map(str, again)) == [
        "[S] ||| [S,1] [X,2] ||| [X,1] [X,2]",
        "[NP] ||| [$,,1] a [S,2] ||| [X,2] A [X,1]",
    ]
    if format == "joshua":
        text = gzip.decompress((tmp_path / "exported/grammar.gz").read_bytes()).decode()
        assert "||| [&#x53;,2] A [$&#x2C;,1] ||| 2 |||" in text
