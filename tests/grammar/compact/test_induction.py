from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from oracles import compact as oracle
from support.compact import Workspace
from support.corpora import parse_corpus, random_corpus, read_counts, read_rules

from lrhiero.config.compact import InductionSettings
from lrhiero.config.grammar import GrammarSettings
from lrhiero.errors import InputError
from lrhiero.grammar.compact.derivations import Derivations
from lrhiero.grammar.compact.greedy import greedy_cover

ONE_GAP = GrammarSettings(kind="hiero", gaps=1)
GRAMMARS = {
    "paper": ONE_GAP,
    "narrow": GrammarSettings(kind="hiero", gaps=1, max_initial_length=6, max_source_length=3),
    "two gaps": GrammarSettings(kind="hiero", gaps=2, max_terminal_length=3),
    "gnf": GrammarSettings(kind="gnf", gaps=3),
    "narrow gnf": GrammarSettings(kind="gnf", gaps=2, max_source_length=4, max_terminal_length=3),
    "brute-force gnf": GrammarSettings(kind="gnf-brute-force"),
}
each_grammar = pytest.mark.parametrize("grammar", GRAMMARS.values(), ids=GRAMMARS)


@pytest.fixture(scope="module")
def corpus():
    return random_corpus(1, sentences=25)


@pytest.fixture(scope="module")
def workspace(tmp_path_factory, corpus):
    return Workspace(tmp_path_factory.mktemp("compact"), corpus)


def initial_pairs(corpus, grammar):
    return [x for sentence in corpus for x in oracle.occurrences(sentence, grammar)]


def spell_derivations(derivations):
    """Each derivation's rules with their counts, by giving a share to it alone."""
    for shares in np.eye(derivations.graph.derivation_count):
        (table,) = derivations.count_rules(shares)
        counts = Counter()
        for rule in table.select(["source", "target", "count"]).to_pylist():
            counts[tuple(rule["source"].split()), tuple(rule["target"].split())] += rule["count"]
        yield counts


def as_lists(graph):
    derivations = [graph.rules[a:b].tolist() for a, b in pairwise(graph.derivation_offsets)]
    return [derivations[a:b] for a, b in pairwise(graph.pair_offsets)]


def test_an_unaligned_source_word_attaches_above_and_below(tmp_path):
    workspace = Workspace(tmp_path, parse_corpus("a u b | B A | 0-1 2-0"))
    found = spell_derivations(Derivations(workspace.bitext, workspace.phrases, ONE_GAP))
    assert sorted(sorted(f"{' '.join(f)} > {' '.join(e)}" for f, e in d) for d in found) == [
        ["[X,1] b > B [X,1]", "a u > A"],
        ["[X,1] u b > B [X,1]", "a > A"],
        ["a > A"],
        ["a [X,1] > [X,1] A", "u b > B"],
        ["a u [X,1] > [X,1] A", "b > B"],
        ["a u b > B A"],
        ["b > B"],
    ]


@each_grammar
def test_derivations_equal_a_literal_enumeration(tmp_path, grammar):
    corpus = random_corpus(2, sentences=8)
    workspace = Workspace(tmp_path, corpus)
    data = initial_pairs(corpus, grammar)
    frequencies = Counter((x.pair, x.pair_links) for x in data)
    distinct = {(x.pair, x.pair_links): x.derivations for x in data}
    expected = [
        sorted(Counter(derivation * frequencies[pair]).items())
        for pair, derivations in distinct.items()
        for derivation in derivations
    ]
    found = spell_derivations(Derivations(workspace.bitext, workspace.phrases, grammar))
    assert sorted(sorted(counts.items()) for counts in found) == sorted(expected)


@pytest.mark.parametrize("grammar", [ONE_GAP, GRAMMARS["gnf"]], ids=["paper", "gnf"])
def test_the_threshold_spares_only_non_decomposable_pairs(corpus, workspace, grammar):
    data = initial_pairs(corpus, grammar)
    seen = Counter(x.pair for x in data)
    kept = [x for x in data if seen[x.pair] >= 3 or x.is_non_decomposable]
    assert any(seen[x.pair] < 3 for x in kept) and len(kept) < len(data)
    derivations = Derivations(workspace.bitext, workspace.phrases, grammar, min_frequency=3)
    (table,) = derivations.count_rules(np.ones(derivations.graph.derivation_count))
    assert derivations.graph.frequencies.sum() == len(kept)
    assert {(r["source"], r["target"]) for r in table.to_pylist()} == {
        (" ".join(f), " ".join(e)) for x in kept for d in x.derivations for f, e in d
    }


@each_grammar
def test_greedy_equals_algorithm_1(tmp_path, grammar):
    workspace = Workspace(tmp_path, random_corpus(3))
    graph = Derivations(workspace.bitext, workspace.phrases, grammar).graph
    chosen = np.flatnonzero(greedy_cover(graph)) - graph.pair_offsets[:-1]
    assert chosen.tolist() == oracle.greedy_cover(as_lists(graph))


@each_grammar
def test_the_greedy_grammar_covers_every_phrase_pair(corpus, workspace, grammar):
    rules = read_counts(workspace.induce(grammar, InductionSettings(method="greedy")))
    data = initial_pairs(corpus, grammar)
    assert all(any(rules.keys() >= set(d) for d in x.derivations) for x in data)
    assert rules.keys() < {rule for x in data for d in x.derivations for rule in d}
    # Each occurrence of a pair counts once for its top rule, and once for each gap's filler.
    gaps = {rule: sum(symbol.startswith("[") for symbol in rule[0]) for rule in rules}
    assert sum(count * (1 - gaps[rule]) for rule, count in rules.items()) == len(data)


@pytest.mark.parametrize("name", ["paper", "narrow", "gnf"])
@pytest.mark.parametrize(("iterations", "alpha"), [(1, 0.5), (2, 3.0), (10, 0.5)])
def test_variational_bayes_equals_equations_3_and_4(corpus, workspace, name, iterations, alpha):
    settings = InductionSettings(method="vb", iterations=iterations, alpha=alpha)
    found = read_counts(workspace.induce(GRAMMARS[name], settings))
    expected = oracle.variational_bayes(corpus, GRAMMARS[name], settings)
    assert found.keys() <= expected.keys()
    assert {rule: found.get(rule, 0) for rule in expected} == pytest.approx(
        dict(expected), rel=1e-3, abs=1e-5
    )


def test_a_normalized_base_measure_underflows_nowhere_and_prefers_whole_pairs(corpus, workspace):
    settings = InductionSettings(method="vb", normalize_base_measure=True)
    rules = read_rules(workspace.induce(ONE_GAP, settings))
    pairs = len(initial_pairs(corpus, ONE_GAP))
    assert sum(r["count"] * (1 - r["gaps"]) for r in rules) == pytest.approx(pairs)
    assert sum(r["count"] for r in rules if r["gaps"]) < 0.1 * pairs


@pytest.mark.parametrize("method", ["greedy", "vb"])
def test_the_grammar_depends_on_neither_shards_nor_threads(tmp_path, method):
    corpus, settings = random_corpus(4, sentences=600), InductionSettings(method=method)
    whole = Workspace(tmp_path / "whole", corpus).induce(ONE_GAP, settings)
    split = Workspace(tmp_path / "split", corpus, shards=4).induce(ONE_GAP, settings, threads=3)
    assert read_rules(whole) == read_rules(split)


def test_a_corpus_without_links_is_refused(tmp_path):
    workspace = Workspace(tmp_path, parse_corpus("a b | A B | "))
    with pytest.raises(InputError, match="no aligned phrase pairs"):
        workspace.induce(ONE_GAP, InductionSettings(method="vb"))
