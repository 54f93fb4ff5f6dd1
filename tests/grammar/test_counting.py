from collections import Counter

import pytest
from oracles.extraction import weighted_cuts
from support.corpora import (
    Workspace,
    parse_corpus,
    read_counts,
    read_rules,
    rows_by_sides,
    varied_corpus,
)

from lrhiero.config.grammar import MAX_GAPS, GrammarSettings
from lrhiero.grammar.table import grammar_statistics

FIGURE_4 = parse_corpus(
    "schuler ihre arbeit noch nicht gemacht haben . | students have not yet done their work . | "
    "0-0 1-5 2-6 3-3 4-2 5-4 6-1 7-7"
)


def monotone(length):
    words = [f"w{at}" for at in range(length)]
    return words, words, [(at, at) for at in range(length)]


def with_distinct_words(corpus):
    """So that no fault can hide behind another occurrence of its rule."""
    return [
        (*([f"{word}{number}.{at}" for at, word in enumerate(side)] for side in sides), links)
        for number, (*sides, links) in enumerate(corpus)
    ]


def assert_equal_to_brute_force(workspace, **settings):
    counts, occurrences = Counter(), Counter()
    for cut, sentence, count in weighted_cuts(workspace.corpus, GrammarSettings(**settings)):
        counts[cut.rule(sentence)] += count
        occurrences[cut.rule(sentence)] += 1
    rows = rows_by_sides(workspace.extract(**settings))
    assert {rule: row["occurrences"] for rule, row in rows.items()} == occurrences
    assert not [r for r, row in rows.items() if abs(row["count"] / counts[r] - 1) > 1e-6]
    assert all(row["gaps"] == row["source"].count("[X,") for row in rows.values())
    return Counter(row["gaps"] for row in rows.values())


@pytest.mark.parametrize("gaps", [1, 2, 3, 4])
def test_the_dynamic_program_equals_brute_force(tmp_path, gaps):
    corpus = with_distinct_words(varied_corpus(gaps, 200))
    # Four gaps that don't touch take a long or well shuffled sentence, and few are so by chance.
    corpus += parse_corpus(
        "a b c d e f g h | B D F A u C E G H | 0-3 1-0 2-5 3-1 4-6 5-2 6-7 7-8",
        "a u b u c u d u e f | F E u D C u B A | 0-7 2-6 4-4 6-3 8-1 9-0",
    )
    rules = assert_equal_to_brute_force(Workspace(tmp_path, corpus), kind="gnf", gaps=gaps)
    assert set(rules) == set(range(gaps + 1))


@pytest.mark.parametrize(
    "settings",
    [
        {"kind": "gnf", "gaps": 0},
        {"kind": "gnf", "gaps": 2},
        {"kind": "gnf", "gaps": 3, "max_source_length": 5},
        {"kind": "gnf", "gaps": 2, "max_source_length": 3, "max_terminal_length": 2},
        {"kind": "gnf", "gaps": 2, "max_initial_length": 5},
        {"kind": "gnf-brute-force"},
        {"kind": "gnf-brute-force", "gaps": 3, "max_source_length": 5, "max_initial_length": 7},
        {"kind": "gnf", "loose_terminals": False},
        {"kind": "hiero"},
        {"kind": "hiero", "loose_terminals": True},
        {"kind": "hiero", "gaps": 1},
        {"kind": "hiero", "gaps": 3, "max_source_length": 5, "max_initial_length": 7},
        {"kind": "phrase"},
    ],
    ids=lambda settings: "-".join(map(str, settings.values())),
)
def test_each_kind_and_limit_equals_brute_force(tmp_path, settings):
    workspace = Workspace(tmp_path, varied_corpus(str(settings), 40, longest=13))
    assert assert_equal_to_brute_force(workspace, **settings).total() > 200


@pytest.mark.parametrize(
    ("kind", "gaps", "expected"),
    [("gnf", 1, 15), ("gnf", 2, 26), ("gnf", 3, 28), ("gnf", 4, 28), ("hiero", 2, 159)],
)
def test_the_rules_with_gaps_of_figure_4(tmp_path, kind, gaps, expected):
    statistics = grammar_statistics(Workspace(tmp_path, FIGURE_4).extract(kind=kind, gaps=gaps))
    assert statistics["rules"] - statistics["by_gaps"]["0"] == expected


def test_an_inner_part_needs_no_word_of_its_own(tmp_path):
    workspace = Workspace(tmp_path, parse_corpus("a x u y | b X Y | 0-0 1-1 3-2"))
    rule = ("a", "[X,1]", "u", "[X,2]"), ("b", "[X,1]", "[X,2]")
    assert rule in read_counts(workspace.extract(kind="gnf"))


def test_a_gap_swallows_the_unaligned_target_words_to_its_right(tmp_path):
    workspace = Workspace(tmp_path, parse_corpus("x a y | A X u Y | 0-1 1-0 2-3"))
    rule = ("[X,1]", "a", "[X,2]"), ("A", "[X,1]", "[X,2]")
    assert rule in read_counts(workspace.extract(kind="gnf"))
    assert rule not in read_counts(workspace.extract(kind="gnf-brute-force"))


def test_a_rule_holds_as_many_gaps_as_the_core(tmp_path):
    length = 2 * MAX_GAPS - 1
    order = [*range(1, length, 2), *range(0, length, 2)]
    words = monotone(length)[0]
    sentence = words, [words[i] for i in order], sorted((i, j) for j, i in enumerate(order))
    rules = assert_equal_to_brute_force(
        Workspace(tmp_path, [sentence]), kind="gnf", gaps=MAX_GAPS, max_source_length=length
    )
    assert rules[MAX_GAPS] == 1


@pytest.mark.parametrize("kind", ["gnf", "hiero"])
def test_a_long_monotone_sentence_stops_at_the_limit_and_keeps_its_words(tmp_path, kind):
    workspace = Workspace(tmp_path, [monotone(300), *FIGURE_4])
    rules = read_rules(workspace.extract(kind=kind, gaps=4, max_rules_per_sentence=5000))
    of_long = [rule for rule in rules if "w" in rule["source"]]
    assert 5000 <= sum(rule["occurrences"] for rule in of_long) < 5500
    assert {rule["source"] for rule in of_long} >= set(monotone(300)[0])
    alone = Workspace(tmp_path / "alone", FIGURE_4).extract(kind=kind, gaps=4)
    assert rules[len(of_long) :] == read_rules(alone)
