import json

import pytest
from support.models import LanguageModels, Toy, random_rules, random_sentences, score

from lrhiero.config.base import Resources
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.corpus.reading.text import write_lines
from lrhiero.decode.decoder import Decoder
from lrhiero.evaluate.coverage import measure_coverage
from lrhiero.evaluate.effort import measure_effort
from lrhiero.model.store import Model


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy")
    return Toy(folder / "toy", random_rules(3), LanguageModels(folder))


@pytest.mark.parametrize("decoder", ["lr", "cky"])
def test_search_errors_are_found_where_no_reference_is_in_reach(toy, tmp_path, decoder):
    sentences = random_sentences(1, toy.rules, 40)
    path, dev = toy.assemble(decoder, decoder=decoder, pop_limit=1), PreparedSet(tmp_path)
    write_lines(dev.source, map(" ".join, sentences))
    write_lines(dev.reference(0), ["out of reach"] * len(sentences))
    coverage, output = tmp_path / "coverage", tmp_path / "effort"
    measure_coverage(path, tmp_path, coverage, Resources())
    measure_effort(path, tmp_path, coverage, output, Resources())

    model = Model.load(path)
    expected = []
    for words, found in zip(sentences, Decoder(model).translate(sentences), strict=True):
        derived = toy.derive(words, model.search).values()
        best = max(score(values, model.weights) for each in derived for _, values in each)
        expected.append(int(best > found.scores[0] + 1e-3))
    (search,) = json.loads(output.read_text())["searches"]
    assert search["search_errors"] == expected
    assert 0 < sum(expected) < len(expected)


def test_distinct_queries_do_not_depend_on_the_sentences_before(toy):
    model, sentences = Model.load(toy.assemble()), random_sentences(2, toy.rules, 10)

    def translate(batch):
        return list(Decoder(model, count_distinct_queries=True).translate(batch))

    together = translate(sentences)
    alone = [translate([words])[0].distinct_lm_queries for words in sentences]
    assert [each.distinct_lm_queries for each in together] == alone
    assert 0 < sum(alone) < sum(each.lm_queries for each in together)
    # An unknown word is asked for once, and so is the end of the sentence.
    assert translate([["z"]])[0].distinct_lm_queries == 2
