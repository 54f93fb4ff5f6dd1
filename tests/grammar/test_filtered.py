"""A filtered table is the whole one, less the rows that cannot apply: bit for bit, and in order."""

from functools import cache
from random import Random

import pyarrow.parquet as pq
import pytest
from oracles.filtering import applies
from support.corpora import parse_corpus, read_rules, varied_corpus
from support.filtering import Filterable
from support.syntax import SOFT, random_example

from lrhiero import partitions
from lrhiero.config.base import Resources
from lrhiero.config.grammar import ReorderingSettings, ScoringSettings
from lrhiero.errors import LrhieroError
from lrhiero.grammar.filtered import census, grouping
from lrhiero.grammar.symbols import parse_side
from lrhiero.grammar.table import grammar_statistics

TEXT = [line.split() for line in ("a b c a d b", "", "d d new a", "c", "B A E C A U D", "b a c")]
SMOOTHINGS = ("none", "kneser-ney", "good-turing")
LABELLED = [
    SOFT,
    SOFT | {"labels": "strict", "labels_per_span": 2},
    SOFT | {"backoff": "all", "max_labelled_words": 1},
    SOFT | {"labels": "joint"},
    {"kind": "gnf", "labels": "soft"},
]


def scoring(smoothing):
    return ScoringSettings(smoothing=smoothing, count_features=True, shape_features=True)


@cache
def fits(source, max_span):
    return applies(parse_side(source), TEXT, max_span)


def assert_is_filtered(filtered, whole, max_span=None):
    rows = read_rules(whole)
    expected = [row for row in rows if fits(row["source"], max_span)]
    assert 0 < len(expected) < len(rows)
    assert read_rules(filtered) == expected
    assert pq.read_schema(filtered) == pq.read_schema(whole)
    return len(expected)


def assert_is_filtered_grammar(filtered, whole, max_span=None):
    kept = assert_is_filtered(filtered, whole, max_span)
    assert grammar_statistics(filtered) == grammar_statistics(whole) | {"kept": kept}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return Filterable(tmp_path_factory.mktemp("plain"), varied_corpus(3, 300, longest=7), TEXT)


@pytest.fixture(scope="module")
def parsed(tmp_path_factory):
    random = Random(5)
    corpus = [random_example(random, 6) for _ in range(60)]
    return Filterable(tmp_path_factory.mktemp("parsed"), corpus, TEXT)


@pytest.mark.parametrize("smoothing", SMOOTHINGS)
@pytest.mark.parametrize("kind", ["gnf", "gnf-brute-force", "hiero", "phrase"])
def test_each_kind_and_smoothing(plain, kind, smoothing):
    tables = (make(scoring(smoothing), kind=kind) for make in (plain.filtered, plain.whole))
    assert_is_filtered_grammar(*tables)


@pytest.mark.parametrize("smoothing", SMOOTHINGS)
@pytest.mark.parametrize("settings", LABELLED)
def test_labelled_grammars(parsed, settings, smoothing):
    tables = (make(scoring(smoothing), **settings) for make in (parsed.filtered, parsed.whole))
    assert_is_filtered_grammar(*tables)


@pytest.mark.parametrize("max_span", [1, 3, 4])
def test_a_rule_must_fit_the_span(plain, max_span):
    filtered = plain.filtered(max_span=max_span, kind="hiero")
    assert_is_filtered_grammar(filtered, plain.whole(kind="hiero"), max_span)


@pytest.mark.parametrize("limit", [100_000, 25, 6])
@pytest.mark.parametrize("settings", [{"kind": "gnf"}, {"kind": "hiero"}, SOFT])
def test_a_family_gives_each_member_its_own_counts(plain, parsed, settings, limit):
    """Also where the limit on rules cuts a sentence short for some members only."""
    corpus, smoothed = parsed if "labels" in settings else plain, scoring("kneser-ney")
    settings = settings | {"max_rules_per_sentence": limit}
    for gaps, table in corpus.family([3, 0, 1, 2], smoothed, **settings).items():
        assert_is_filtered_grammar(table, corpus.whole(smoothed, **settings | {"gaps": gaps}))


@pytest.mark.parametrize("neighbours", ["phrases", "words"])
@pytest.mark.parametrize("kind", ["gnf", "gnf-brute-force", "phrase"])
def test_the_reordering_model(plain, kind, neighbours):
    settings = ReorderingSettings(neighbours=neighbours, alpha=3)
    filtered = plain.filtered_reordering(settings, kind=kind)
    whole = plain.reorder(settings=settings, kind=kind)
    assert_is_filtered(filtered, whole)
    assert pq.read_schema(filtered).metadata == pq.read_schema(whole).metadata


def test_threads_rounds_and_spilling_change_nothing(tmp_path, monkeypatch):
    def tables(corpus):
        paths = [*corpus.family([1, 3], scoring("kneser-ney")).values()]
        return [path.read_bytes() for path in (*paths, corpus.filtered_reordering())]

    corpus = Filterable(tmp_path, varied_corpus(7, 800, longest=6), TEXT)
    expected, rounds, real = tables(corpus), set(), grouping._extraction.Round
    monkeypatch.setattr(grouping._extraction, "Round", lambda *n: rounds.add(n) or real(*n))
    monkeypatch.setattr(grouping, "_ROUND_BYTES", 100_000)
    monkeypatch.setattr(partitions, "_RECORDS_PER_PART", 2000)
    corpus.resources = Resources.model_construct(threads=3, memory_mb=0)
    assert tables(corpus) == expected
    assert max(rounds)[0] > 2
    assert not list(tmp_path.glob(".*"))


@pytest.mark.parametrize("memory_mb", [0, 200])
@pytest.mark.parametrize("kind", ["gnf", "hiero"])
def test_a_large_corpus_has_the_same_rules_and_an_estimate_of_the_rest(
    tmp_path, monkeypatch, kind, memory_mb
):
    corpus = Filterable(tmp_path, varied_corpus(7, 600, longest=7), TEXT)
    exact = corpus.family([1, 3], name="exact", kind=kind)
    smoothed = corpus.whole(scoring("kneser-ney"), kind=kind)
    monkeypatch.setattr(census, "_EXACT_UP_TO_WORDS", 1000)
    monkeypatch.setattr(census, "_SAMPLED_WORDS", 700)
    corpus.resources = Resources.model_construct(threads=2, memory_mb=memory_mb)
    for gaps, table in corpus.family([1, 3], kind=kind).items():
        assert read_rules(table) == [pytest.approx(r, abs=1e-6) for r in read_rules(exact[gaps])]
        found, counted = grammar_statistics(table), grammar_statistics(exact[gaps])
        assert found["is_estimated"] and "is_estimated" not in counted
        assert counted["rules"] != found["rules"] == pytest.approx(counted["rules"], rel=0.08)
    assert_is_filtered_grammar(corpus.filtered(scoring("kneser-ney"), kind=kind), smoothed)


def test_a_corpus_without_rules_is_refused_and_leaves_nothing(tmp_path):
    corpus = Filterable(tmp_path, parse_corpus("a | A | "), TEXT)
    before = set(tmp_path.iterdir())
    for make in (corpus.filtered, corpus.filtered_reordering):
        with pytest.raises(LrhieroError, match="no rules were extracted"):
            make()
    assert set(tmp_path.iterdir()) == before
