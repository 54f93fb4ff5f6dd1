"""A quantised model is the one that has the rounded scores as floats."""

import gzip
from random import Random

import numpy as np
import pytest
from support.models import LanguageModels, Toy, random_rules, random_sentences, random_weights
from support.stored_model import MODEL, SENTENCES, quantized_copy

from lrhiero import Translator, export_model, read_grammar
from lrhiero.config.grammar import ORIENTATIONS
from lrhiero.config.search import SearchSettings
from lrhiero.decode.decoder import Decoder
from lrhiero.model import quantizing, scores
from lrhiero.model.scores import Scores, write_quantized
from lrhiero.model.store import Model, assemble_model


def rounded(folder, *columns):
    values = np.array(columns, np.float32).T
    write_quantized(values, folder, "scores")
    return values, Scores(folder, "scores", *values.shape)[:]


def test_each_score_becomes_the_nearest_of_256_levels(tmp_path, monkeypatch):
    monkeypatch.setattr(scores, "_ROWS_AT_ONCE", 700)
    monkeypatch.setattr(scores, "_SAMPLE_ROWS", 1000)
    random = np.random.default_rng(1)
    skewed = np.append(-random.exponential(1, 4998), [-40, 0])
    values, found = rounded(tmp_path, skewed, random.normal(0, 1e6, 5000))
    for column, stored in zip(values.T, found.T, strict=True):
        levels, errors = np.unique(stored), np.abs(column - stored)
        assert len(levels) <= 256
        assert np.array_equal(errors, np.abs(column[:, None] - levels).min(axis=1))
        assert errors.max() <= np.ptp(column) / 254 * 1.001
    assert np.median(np.abs(values - found)[:, 0]) < 40 / 254 / 20
    assert list(found[-2:, 0]) == [-40, 0]


def test_up_to_256_values_stay_as_they_are(tmp_path):
    neighbours = np.float32(1) + np.arange(256) * np.finfo(np.float32).eps
    values, found = rounded(tmp_path, neighbours, np.arange(256) % 2, np.full(256, -3.3))
    assert np.array_equal(values, found)


def parts_quantized(toy, folder, search):
    quantizing.quantize_grammar(toy.directory / "grammar", folder / "grammar")
    quantizing.quantize_reordering(toy.directory / "reordering", folder / "reordering")
    parts = {name: folder / name for name in ("grammar", "reordering")}
    assemble_model(folder / "model", lm=toy.lms.words, search=SearchSettings(**search), **parts)
    return Model.load(folder / "model", verify=True)


@pytest.mark.parametrize(
    ("search", "offsets_below"),
    [
        ({"orientations": "shift-reduce"}, 1 << 32),
        ({"orientations": "previous-phrase", "decoder": "phrase"}, 1 << 32),
        ({"decoder": "cky"}, 100),
    ],
)
def test_search_reads_the_rounded_scores(tmp_path, monkeypatch, search, offsets_below):
    monkeypatch.setattr(quantizing, "_NARROW_OFFSETS_BELOW", offsets_below)
    random, lms = Random(1), LanguageModels(tmp_path)
    rules = [
        rule._replace(features=(("log_p", -random.random()), ("flag", seed % 2)))
        for seed in range(15)
        for rule in random_rules(seed)
    ]
    small = parts_quantized(Toy(tmp_path / "toy", rules, lms), tmp_path / "small", search)
    assert (small.path / "grammar/record_offsets.i64").exists() == (offsets_below == 100)
    stored = [small.rule(number).features for number in range(len(rules))]
    given = [dict(rule.features) for rule in rules]
    assert len({each["log_p"] for each in stored}) <= 256 < len(rules)
    assert stored == [pytest.approx(each, abs=1 / 254) for each in given]

    rules = [
        rule._replace(features=tuple(f.items())) for rule, f in zip(rules, stored, strict=True)
    ]
    floats = Model.load(Toy(tmp_path / "floats", rules, lms).assemble(**search))
    assert all(small.rule(n) == floats.rule(n) for n in range(len(rules)))
    assert len(small.rule(0).log_orientations) == len(ORIENTATIONS)
    weights, sentences = random_weights(1, small.feature_names), random_sentences(1, rules, 10)
    lists = (Decoder(model, weights).translate(sentences, nbest=5) for model in (small, floats))
    for one, other in zip(*lists, strict=True):
        assert one.texts == other.texts
        assert np.array_equal(one.features, other.features)


def test_a_grammar_without_rules_or_features(tmp_path):
    lms = LanguageModels(tmp_path)
    for name, rules in ("empty", []), ("bare", [random_rules(1)[0]._replace(features=())]):
        model = parts_quantized(Toy(tmp_path / name, rules, lms), tmp_path / f"small-{name}", {})
        assert next(Decoder(model).translate([["z"]])).texts == ["z"]
        assert len(read_grammar(model.path)) == len(rules)


def test_all_readers_take_a_quantised_model(tmp_path):
    """The stored model has so few scores that none is rounded."""
    small = quantized_copy(tmp_path / "small")
    assert not [*small.glob("*/features.f32"), *small.glob("*/scores.f32")]
    assert read_grammar(small).equals(read_grammar(MODEL))
    for model in (small, MODEL):
        export_model(model, tmp_path / f"{model.name}-out", format="moses")
    for name in ("rule-table.gz", "reordering-table.gz"):
        one, other = (gzip.decompress(path.read_bytes()) for path in tmp_path.glob(f"*-out/{name}"))
        assert one == other
    one, other = (Translator.load(model).explain(SENTENCES[0]) for model in (small, MODEL))
    assert (one.text, one.features) == (other.text, pytest.approx(other.features, abs=1e-4))
