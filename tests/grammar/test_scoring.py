import gzip
import math
from collections import Counter, defaultdict

import numpy as np
import pyarrow.parquet as pq
import pytest
from oracles.extraction import weighted_cuts
from oracles.scoring import lexical_weight, probabilities, word_probabilities
from support.corpora import (
    MOSES,
    Workspace,
    moses_corpus,
    parse_corpus,
    read_rules,
    rows_by_sides,
    varied_corpus,
)
from support.texts import needs_shared_data

from lrhiero.config.grammar import GrammarSettings, ScoringSettings
from lrhiero.grammar.smoothing import good_turing_shares, kneser_ney_discounts
from lrhiero.grammar.table import feature_names

DIRECTIONS = {"e_given_f": 0, "f_given_e": 1}


@pytest.fixture(scope="module", params=["gnf", "hiero"])
def counted(request, tmp_path_factory):
    """A corpus of two batches, and the oracle's counts of each rule under each alignment."""
    workspace = Workspace(tmp_path_factory.mktemp("scoring"), varied_corpus(5, 300, longest=5))
    alignments, occurrences = defaultdict(Counter), Counter()
    for cut, sentence, count in weighted_cuts(
        workspace.corpus, GrammarSettings(kind=request.param)
    ):
        rule = cut.rule(sentence)
        alignments[rule][cut.links(sentence)] += count
        occurrences[rule] += 1

    def score(**scoring):
        return rows_by_sides(
            workspace.extract(scoring=ScoringSettings(**scoring), kind=request.param)
        )

    return workspace.corpus, score, alignments, occurrences


@pytest.mark.parametrize("method", ["none", "good-turing", "kneser-ney"])
def test_probabilities_equal_the_oracles(counted, method):
    _, score, alignments, occurrences = counted
    counts = {rule: seen.total() for rule, seen in alignments.items()}
    rows = score(smoothing=method)
    for name, given in DIRECTIONS.items():
        expected = probabilities(counts, occurrences, given, method)
        found = [rows[rule][f"log_p_{name}"] for rule in expected]
        assert abs(found - np.log(list(expected.values()))).max() < 1e-5


def test_lexical_weights_are_those_of_the_most_frequent_alignment(counted):
    corpus, score, alignments, _ = counted
    w, overruled = word_probabilities(corpus), 0
    for rule, row in score().items():
        seen = alignments[rule]
        links = tuple(tuple(map(int, link.split("-"))) for link in row["alignment"].split())
        assert seen[links] > max(seen.values()) - 1e-6
        overruled += links != next(iter(seen))
        for name, given in DIRECTIONS.items():
            assert (
                abs(row[f"log_lex_{name}"] - math.log(lexical_weight(rule, links, given, w))) < 1e-5
            )
    assert overruled > 5


def test_indicators_tell_a_rules_frequency_and_shape(counted):
    _, score, _, occurrences = counted
    seen = set()
    for rule, row in score(count_features=True, shape_features=True).items():
        gaps = [symbol for symbol in rule[1] if symbol.startswith("[X,")]
        expected = {
            "seen_once": occurrences[rule] == 1,
            "seen_twice": occurrences[rule] == 2,
            "one_gap": len(gaps) == 1,
            "more_gaps": len(gaps) > 1,
            "gaps_reordered": gaps != sorted(gaps),
        }
        assert {name: row[name] for name in expected} == expected
        seen.update(expected.items())
    assert len(seen) == 10


def test_a_worked_example(tmp_path):
    corpus = parse_corpus("a b | A B | 0-0 1-1", "a u | A | 0-0", "a | C D | 0-0 0-1")
    rows = rows_by_sides(Workspace(tmp_path, corpus).extract(kind="gnf"))
    found = {
        " ".join([*f, "→", *e]): [math.exp(v) for name, v in row.items() if name.startswith("log_")]
        for (f, e), row in rows.items()
    }
    # p(e|f), p(f|e), lex(e|f) and lex(f|e). Of the four links of `a`, two go to `A`.
    assert found == {
        "a → A": pytest.approx([2 / 3, 2 / 3, 1 / 2, 1]),
        "a u → A": pytest.approx([1, 1 / 3, 1 / 2, 1]),
        "a → C D": pytest.approx([1 / 3, 1, 1 / 16, 1]),
        "b → B": pytest.approx([1, 1, 1, 1]),
        "a b → A B": pytest.approx([1, 1, 1 / 2, 1]),
        "a [X,1] → A [X,1]": pytest.approx([1, 1, 1 / 2, 1]),
    }


def test_the_first_of_equally_frequent_alignments_wins(tmp_path):
    lines = ["a a | A A | 0-1 1-0", "a a | A A | 0-0 1-1"]
    for corpus in (lines, lines[::-1]):
        rows = rows_by_sides(Workspace(tmp_path, parse_corpus(*corpus)).extract(kind="phrase"))
        assert corpus[0].endswith(rows[("a", "a"), ("A", "A")]["alignment"])


def test_direct_features_are_one_probability(tmp_path):
    workspace = Workspace(tmp_path, parse_corpus("a | A | 0-0"))
    grammar = workspace.extract(scoring=ScoringSettings(features="direct"))
    assert feature_names(pq.read_schema(grammar)) == ["log_p_e_given_f"]


@pytest.mark.parametrize("method", ["good-turing", "kneser-ney"])
@pytest.mark.parametrize("copies", [1, 2, 3, 4, 12])
def test_the_smallest_corpora_get_probabilities(tmp_path, method, copies):
    workspace = Workspace(tmp_path, parse_corpus("a b | A B | 0-0 1-1", "a | C | 0-0") * copies)
    for row in read_rules(workspace.extract(scoring=ScoringSettings(smoothing=method))):
        assert all(-10 < row[f"log_p_{name}"] < 1e-6 for name in DIRECTIONS)


def test_discounts_stay_in_range_whatever_the_counts_of_counts():
    for rules_seen in np.random.default_rng(1).integers(1, 50, (100, 12)) ** 2.0:
        shares, discounts = good_turing_shares(rules_seen)[1:], kneser_ney_discounts(rules_seen)
        assert shares[0] > 0 and shares[-1] == 1 and (np.diff(shares) >= 0).all()
        assert (discounts >= 0).all() and (discounts[1:] < [1, 2, 3]).all()


@needs_shared_data
def test_phrase_probabilities_equal_moses(tmp_path):
    rules = read_rules(Workspace(tmp_path, moses_corpus()).extract(kind="phrase"))
    with gzip.open(MOSES / "phrase-table.gz", "rt", encoding="utf-8") as lines:
        table = {(f, e): values.split() for f, e, values, *_ in (x.split(" ||| ") for x in lines)}
    assert len(rules) == len(table)
    expected = np.array([table[rule["source"], rule["target"]][::2] for rule in rules], float)
    found = [[rule["log_p_f_given_e"], rule["log_p_e_given_f"]] for rule in rules]
    assert abs(found - np.log(expected)).max() < 1e-5
