"""On its own text, no search can tell a filtered model from the whole one."""

import json
from dataclasses import replace
from random import Random

import pytest
from support.corpora import parse_corpus, random_corpus
from support.filtering import Filterable
from support.syntax import SOFT, random_example
from support.texts import lines_of

from lrhiero import Translator, export_model
from lrhiero.config.grammar import ScoringSettings
from lrhiero.config.search import SearchSettings
from lrhiero.decode.decoder import Decoder
from lrhiero.model.store import revise_model
from lrhiero.workflow import grammars

CKY = {"decoder": "cky"}
SYSTEMS = [
    ({"gaps": 3}, {"orientations": "shift-reduce", "right_boundary": "abc"}),
    ({"kind": "gnf-brute-force"}, {"orientations": "nguyen-vogel", "max_sentence_length": 4}),
    ({"kind": "phrase"}, {"decoder": "phrase", "orientations": "previous-phrase"}),
    ({"kind": "hiero"}, CKY | {"max_span": 4}),
    (SOFT, CKY),
    (SOFT | {"labels": "joint"}, CKY | {"max_span": 5}),
]


def answers(model, sentences, references=None, labels=None):
    decoder = Decoder(model)
    lists = [
        replace(found, features=found.features.tolist(), scores=list(found.scores), cpu_seconds=0)
        for found in decoder.translate(sentences, 20, True, labels)
    ]
    return lists, list(decoder.force(sentences, references, labels)) if references else []


@pytest.mark.parametrize(("grammar", "search"), SYSTEMS)
def test_lists_derivations_queries_and_reach_are_the_same(tmp_path, grammar, search):
    random = Random(1)
    corpus = [random_example(random, 7, "abcdefg") for _ in range(120)]
    text = [random_example(random, 7, "abcdefgh") for _ in range(12)]
    sentences = [each.source for each in text]
    # With few translations kept, ties between rules decide which.
    search = SearchSettings(**search, pop_limit=20, translations_per_source=2)
    scoring = ScoringSettings(smoothing="kneser-ney")
    whole, filtered = Filterable(tmp_path, corpus, sentences).models(search, scoring, **grammar)
    given = sentences, [[each.target] for each in text], [each.labels for each in text]
    lists, reaches = answers(whole, *given)
    assert answers(filtered, *given) == (lists, reaches)
    assert {reach.reachable for reach in reaches} == {True, False}
    assert filtered.rule_count < whole.rule_count
    if search.decoder == "lr" or "labels" in grammar:
        nodes = [(m.path / "grammar/filter.u64").read_bytes() for m in (whole, filtered)]
        assert nodes[0] == nodes[1]


def test_matching_stops_at_the_same_place_where_it_reaches_its_limit(tmp_path, monkeypatch):
    def matches(model):
        decoder = Decoder(model)  # `rules` would take seconds to spell them all.
        return [match[1:] for match in decoder._searcher.match(decoder._sentence(sentence, ()))]

    sentence = Random(2).choices("abc", k=48)
    corpus = Filterable(tmp_path, random_corpus(1, 1500, longest=12, disorder=4), [sentence])
    search = SearchSettings(translations_per_source=1)
    whole, filtered = corpus.models(search, gaps=4)
    expected = matches(whole)
    assert matches(filtered) == expected
    monkeypatch.setattr(grammars, "can_reach_match_limit", lambda *_: False)
    assert matches(corpus.models(search, gaps=4)[1]) != expected


@pytest.mark.parametrize("grammar", [{}, SOFT | {"labels": "joint"}])
def test_a_word_is_unknown_only_if_the_whole_grammar_lacks_it(tmp_path, grammar):
    """No rule fits this text at all."""
    corpus = parse_corpus("[a] b | A | 0-0 1-0")
    sentences = [["[a]"], ["A"], ["new"]]
    models = Filterable(tmp_path, corpus, sentences).models(SearchSettings(**CKY), **grammar)
    expected, found = (answers(model, sentences, [[["Z"]]] * 3) for model in models)
    assert found == expected and models[1].rule_count == 0
    assert [reach.obstacle for reach in found[1]] == [*["missing rule"] * 2, "unknown word"]


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    corpus = Filterable(tmp_path_factory.mktemp("m"), random_corpus(1), [["a", "b", "c"], ["d"]])
    return corpus.models(SearchSettings())


def test_the_manifest_says_that_it_is_filtered(models, tmp_path):
    whole, filtered = models
    revise_model(filtered.path, tmp_path / "tuned", provenance={})
    manifest = json.loads((tmp_path / "tuned/manifest.json").read_text())
    assert manifest["filtered"] == {
        "sets": ["dev", "test"],
        "all_rules": whole.rule_count,
        "is_estimated": False,
    }
    assert "filtered" not in json.loads((whole.path / "manifest.json").read_text())


def test_other_text_gets_one_warning(models, caplog):
    whole, filtered = (Translator.load(model.path) for model in models)
    whole.translate(["c b"])
    filtered.translate(["d", "a b c", "", "b c"])
    assert not caplog.messages
    filtered.translate(["d", "c d", "c b"])
    filtered.rules("b a")
    (message,) = caplog.messages
    assert "filtered" in message and "(dev, test), and sentence 2 is not" in message


def test_an_export_says_so_and_holds_the_text(models, tmp_path, caplog):
    for _ in range(2):
        export_model(models[1].path, tmp_path / "export", format="cdec")
    assert "this model is filtered" in caplog.text
    assert lines_of(tmp_path / "export/filtered-to.txt") == ["a b c", "d"]
