"""A selected table is the whole one, less the rows that the oracle drops, and in its order."""

from collections import Counter
from functools import cache
from random import Random

import pyarrow.parquet as pq
import pytest
from oracles.extraction import rule_counts
from oracles.selection import phrase_pair, select
from oracles.syntax import labelled_counts
from support.corpora import parse_corpus, read_rules, rows_by_sides, varied_corpus
from support.filtering import Filterable
from support.syntax import SOFT, random_example, rows_by_rule

from lrhiero import partitions
from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings, ReorderingSettings, ScoringSettings
from lrhiero.config.selection import SelectionSettings
from lrhiero.errors import LrhieroError
from lrhiero.grammar.selected import candidates, rules
from lrhiero.grammar.selected.reordering import select_reordering

SMOOTHED = ScoringSettings(smoothing="kneser-ney", count_features=True, shape_features=True)
SELECTION = SelectionSettings(spared_length=1, per_source=5)


def selected(corpus, selection=SELECTION, scoring=SMOOTHED, **grammar):
    output = corpus.directory / "selected.parquet"
    rest = GrammarSettings(**grammar), scoring, selection, corpus.resources, corpus.labels
    rules.select_grammar(corpus.bitext, output, *rest)
    return output


def selected_reordering(corpus, table, settings, **grammar):
    output = corpus.directory / "selected-reordering.parquet"
    rest = GrammarSettings(**grammar), settings, corpus.resources
    select_reordering(corpus.bitext, table, output, *rest)
    return output


@cache
def sentences_by_rule(workspace, settings):
    def rules_of(pair):
        is_plain = settings.labels == "none"
        return rule_counts([pair], settings) if is_plain else labelled_counts(*pair, settings)

    return Counter(rule for pair in workspace.corpus for rule in rules_of(pair))


def with_sentences(table, workspace, settings):
    rows = rows_by_sides(table) if settings.labels == "none" else rows_by_rule(table)
    sentences = sentences_by_rule(workspace, settings)
    return [row | {"sentences": sentences[rule]} for rule, row in rows.items()]


def assert_is_selected(corpus, selection=SELECTION, scoring=SMOOTHED, **grammar):
    whole, table = corpus.whole(scoring, **grammar), selected(corpus, selection, scoring, **grammar)
    rows = with_sentences(whole, corpus, GrammarSettings(**grammar))
    expected = select(rows, selection)
    assert 0 < len(expected) < len(rows)
    assert read_rules(table) == expected
    assert [f for f in pq.read_schema(table) if f.name != "sentences"] == [*pq.read_schema(whole)]
    return len(expected)


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return Filterable(tmp_path_factory.mktemp("plain"), varied_corpus(3, 80, longest=6), [])


@pytest.mark.parametrize(
    ("kind", "smoothing"),
    [
        ("gnf", "none"),
        ("gnf", "kneser-ney"),
        ("gnf-brute-force", "good-turing"),
        ("hiero", "kneser-ney"),
        ("phrase", "kneser-ney"),
    ],
)
def test_each_kind_and_smoothing(plain, kind, smoothing):
    assert_is_selected(plain, scoring=ScoringSettings(smoothing=smoothing), kind=kind)


@pytest.mark.parametrize("settings", [SOFT, SOFT | {"labels": "strict", "labels_per_span": 2}])
def test_labelled_grammars(tmp_path, settings):
    random = Random(5)
    corpus = Filterable(tmp_path, [random_example(random, 6) for _ in range(25)], [])
    assert_is_selected(corpus, **settings)


@pytest.mark.parametrize(
    "limits",
    [
        {"min_sentences": 1, "min_sentences_with_gaps": 3, "per_source": None},
        {"min_sentences": 4, "min_sentences_with_gaps": 1, "spared_length": 3},
        {"min_sentences": 1, "min_sentences_with_gaps": 1, "per_source": 1},
    ],
)
def test_each_limit(plain, limits):
    assert_is_selected(plain, SelectionSettings(**limits))


@pytest.mark.parametrize(("max_rules", "size"), [(1, None), (60, 60), (93, 93)])
def test_the_rarest_rules_go_but_each_word_keeps_its_best(plain, max_rules, size):
    words = {word for source, *_ in plain.corpus for word in source}
    assert assert_is_selected(plain, SelectionSettings(max_rules=max_rules)) == (size or len(words))


def test_the_mistakes_of_the_filters_change_nothing(plain, monkeypatch):
    monkeypatch.setattr(candidates, "_SEEN_PER_WORD", 60)
    monkeypatch.setattr(candidates, "_REPEATED_PER_WORD", 60)
    assert_is_selected(plain)


@pytest.mark.parametrize(("kind", "neighbours"), [("gnf", "phrases"), ("phrase", "words")])
def test_the_reordering_model_has_the_pairs_of_the_rules(plain, kind, neighbours):
    settings, table = ReorderingSettings(neighbours=neighbours, alpha=3), selected(plain, kind=kind)
    whole = plain.reorder(settings=settings, kind=kind)
    used, rows = set(map(phrase_pair, read_rules(table))), read_rules(whole)
    expected = [row for row in rows if phrase_pair(row) in used]
    assert len(used) == len(expected) < len(rows)
    reordering = selected_reordering(plain, table, settings, kind=kind)
    assert read_rules(reordering) == expected
    assert pq.read_schema(reordering).equals(pq.read_schema(whole), check_metadata=True)


def test_words_that_look_like_gaps_keep_their_orientations(tmp_path):
    corpus = Filterable(tmp_path, parse_corpus(*["[X,1] b | B [x] | 0-1 1-0"] * 2), [])
    reordering = selected_reordering(corpus, selected(corpus), ReorderingSettings())
    assert read_rules(reordering) == read_rules(corpus.reorder())


def test_threads_and_spilling_change_nothing(tmp_path, monkeypatch):
    def tables():
        table = selected(corpus, SelectionSettings(max_rules=400))
        reordering = selected_reordering(corpus, table, ReorderingSettings())
        return table.read_bytes(), reordering.read_bytes()

    corpus = Filterable(tmp_path, varied_corpus(7, 560, longest=4), [])
    assert_is_selected(corpus, kind="phrase")
    expected = tables()
    monkeypatch.setattr(rules, "_BATCHES_AT_ONCE", 1)
    monkeypatch.setattr(partitions, "_RECORDS_PER_PART", 2000)
    corpus.resources = Resources.model_construct(threads=3, memory_mb=0)
    assert tables() == expected
    assert not list(tmp_path.glob(".*"))


@pytest.mark.parametrize(
    ("line", "cause"),
    [("a | A | ", "no rules were extracted"), ("a b | A | 0-0 1-0", "no rule is frequent enough")],
)
def test_an_empty_selection_is_refused_and_leaves_nothing(tmp_path, line, cause):
    corpus = Filterable(tmp_path, parse_corpus(line), [])
    before = set(tmp_path.iterdir())
    with pytest.raises(LrhieroError, match=cause):
        selected(corpus)
    assert set(tmp_path.iterdir()) == before
