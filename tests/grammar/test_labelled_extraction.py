from collections import Counter
from itertools import product
from random import Random

import pyarrow.parquet as pq
import pytest
from oracles.syntax import labelled_counts
from pydantic import ValidationError
from support.syntax import SOFT, Example, example, random_example, rows_by_rule, train

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings, ScoringSettings
from lrhiero.errors import InputError
from lrhiero.grammar.build import build_grammar

FIGURE_1 = example(
    "(TOP (NP (NE Musharrafs) (ADJA letzter) (NN Akt)) (PUNC ?))",
    "Musharraf's Last Act ?",
    "0-0 1-1 2-2 3-3",
)


def random_corpus(seed, sentences=25, max_length=6):
    random = Random(seed)
    return [random_example(random, max_length) for _ in range(sentences)]


def spelled(grammar):
    return {f"{r['lhs']} → {r['source']} # {r['target']}" for r in rows_by_rule(grammar).values()}


@pytest.mark.parametrize(
    "changes",
    [
        {"backoff": "none", "labels_per_span": 4},
        {"backoff": "words", "gaps": 2, "max_initial_length": 4},
        {"backoff": "phrases", "gaps": 5, "max_terminal_length": 2},
        {"backoff": "all", "labels_per_span": 2, "max_source_length": 4},
        {"backoff": "all", "max_labelled_words": 0, "max_source_length": 7},
        {"backoff": "all", "max_labelled_words": 1},
        {"labels": "strict", "backoff": "none", "labels_per_span": 2},
        {"labels": "strict", "backoff": "words"},
        {"labels": "strict", "backoff": "all"},
    ],
    ids=str,
)
def test_rules_and_counts_equal_the_oracles(tmp_path, changes):
    corpus, settings = random_corpus(str(changes)), SOFT | changes
    expected = Counter()
    for sentence in corpus:
        expected.update(labelled_counts(*sentence, GrammarSettings(**settings)))
    rows = rows_by_rule(train(tmp_path, corpus, **settings))
    assert len(expected) > 50
    assert {rule: row["count"] for rule, row in rows.items()} == pytest.approx(expected, abs=1e-5)


def test_the_rules_listed_for_figure_1_are_extracted(tmp_path):
    assert spelled(train(tmp_path, [FIGURE_1], **SOFT)) >= {
        "NP → Musharrafs letzter Akt # Musharraf's Last Act",
        "NP → [NE,1] letzter Akt # [X,1] Last Act",
        "NP → [NE,1] [ADJA,2] Akt # [X,1] [X,2] Act",
        "NP → [NE,1] letzter [NN,2] # [X,1] Last [X,2]",
        "TOP → [NE,1] [ADJA,2] Akt ? # [X,1] [X,2] Act ?",
        "X → letzter Akt # Last Act",
        "X → letzter [X,1] # Last [X,1]",
        "TOP → [NP,1] [PUNC,2] # [X,1] [X,2]",
        "NP → [NE,1] [ADJA,2] [NN,3] # [X,1] [X,2] [X,3]",
        "X → [ADJA,1] Akt # [X,1] Act",
        "NP → [NE,1] [X,2] # [X,1] [X,2]",
        "TOP → [NE,1] letzter [X,2] # [X,1] Last [X,2]",
    }


@pytest.mark.parametrize("labels", ["soft", "strict"])
def test_text_without_parses_gives_hieros_grammar(tmp_path, labels):
    corpus = [sentence._replace(labels=[]) for sentence in random_corpus(1, max_length=12)]
    hiero = pq.read_table(train(tmp_path, corpus, kind="hiero"))
    assert pq.read_table(train(tmp_path, corpus, kind="hiero", labels=labels)).equals(hiero)


def test_a_joint_grammar_holds_both_with_features_of_their_own(tmp_path):
    corpus, scoring = random_corpus(2), ScoringSettings(features="direct", smoothing="good-turing")
    hiero = rows_by_rule(train(tmp_path, corpus, scoring, **SOFT | {"labels": "none", "gaps": 2}))
    strict = SOFT | {"labels": "strict", "backoff": "none"}
    syntax = rows_by_rule(train(tmp_path, corpus, scoring, **strict))
    joint = pq.read_table(train(tmp_path, corpus, scoring, **SOFT | {"labels": "joint"}))
    name = "log_p_e_given_f"
    assert joint.to_pylist() == [
        *(row | {f"syntax_{name}": 0, "syntax_rules": 0} for row in hiero.values()),
        *(
            row | {name: 0, f"syntax_{name}": row[name], "syntax_rules": 1}
            for row in syntax.values()
        ),
    ]


@pytest.mark.parametrize("kind", ["gnf", "gnf-brute-force"])
def test_gnf_rules_take_every_labelling_of_their_gaps(tmp_path, kind):
    # Each word tells its sentence and position, and so the span of a gap between two words.
    corpus = [
        sentence._replace(source=[f"{number}.{at}" for at in range(len(sentence.source))])
        for number, sentence in enumerate(random_corpus(3, 60, 7))
    ]
    plain = rows_by_rule(train(tmp_path, corpus, kind=kind, gaps=3))
    rules = rows_by_rule(
        train(tmp_path, corpus, kind=kind, gaps=3, labels="soft", labels_per_span=2)
    )

    def unlabelled(source):
        return tuple(s if isinstance(s, str) else ("X", s.number) for s in source)

    assert {("X", unlabelled(source), target) for _, source, target in rules} == set(plain)
    assert {lhs for lhs, _, _ in rules} == {"X"}
    between_words = [
        (source, target)
        for _, source, target in plain
        if isinstance(source[0], str) and isinstance(source[-1], str)
    ]
    assert sum(len(set(map(type, source))) == 2 for source, _ in between_words) > 10
    for source, target in between_words:
        choices = []
        for at, symbol in enumerate(source):
            if isinstance(symbol, str):
                choices.append([symbol])
                continue
            (number, before), (_, after) = (map(int, source[at + d].split(".")) for d in (-1, 1))
            names = [n for *span, n in corpus[number].labels if span == [before + 1, after]]
            choices.append([(name, symbol.number) for name in names or ["X"]])
        found = {s for _, s, t in rules if t == target and unlabelled(s) == source}
        assert found == set(product(*choices))


def test_a_sentence_that_would_explode_stops_at_the_limit(tmp_path):
    words = [f"w{at}" for at in range(60)]
    labels = [(a, b, name) for a in range(60) for b in range(a + 1, 61) for name in "ABCD"]
    sentence = Example(words, words, [(at, at) for at in range(60)], labels)
    settings = SOFT | {"labels_per_span": 4, "max_rules_per_sentence": 5000}
    table = pq.read_table(train(tmp_path, [sentence], **settings))
    assert 5000 <= sum(table["occurrences"].to_pylist()) <= 5000 + 4**4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "labels for 0 of 1 sentences"),
        ("0:1:NE\n\n", "line 2: the text has only 1 sentences"),
        ("0:5:S\n", "line 1: the span 0:5 leaves the sentence"),
        ("1:1:S\n", "line 1: expected a span such as 0:2:NP, not '1:1:S'"),
    ],
)
def test_labels_that_do_not_fit_the_text_are_refused(tmp_path, text, message):
    grammar = train(tmp_path, [FIGURE_1], **SOFT)
    (tmp_path / "labels").write_text(text)
    files = [tmp_path / name for name in ("source", "target", "alignment")]
    with pytest.raises(InputError, match=message):
        settings = GrammarSettings(**SOFT), ScoringSettings(), Resources()
        build_grammar(*files, grammar, *settings, tmp_path / "labels")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"kind": "phrase", "labels": "soft"}, "no non-terminals"),
        ({"kind": "gnf", "labels": "joint"}, "needs `kind: hiero`"),
        (SOFT | {"max_labelled_words": 1}, "needs `backoff: all`"),
        (SOFT | {"gaps": 9, "max_source_length": 9}, "at most 8 gaps"),
    ],
)
def test_settings_that_cannot_work_are_refused(settings, message):
    with pytest.raises(ValidationError, match=message):
        GrammarSettings(**settings)
