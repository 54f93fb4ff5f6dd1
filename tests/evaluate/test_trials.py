import numpy as np
import pytest
from support.models import LanguageModels, Toy, random_rules, random_sentences, random_weights

from lrhiero.config.base import Resources
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.corpus.reading.text import write_lines
from lrhiero.decode.decoder import Decoder
from lrhiero.evaluate.metrics import score_output
from lrhiero.evaluate.trials import read_trials, try_weights
from lrhiero.model.store import Model, revise_model


@pytest.fixture
def untuned(tmp_path):
    rules = random_rules(1)
    sentences = [*random_sentences(1, rules, 15, longest=3), []]
    folder = PreparedSet(tmp_path / "test")
    write_lines(folder.source, map(" ".join, sentences))
    write_lines(folder.reference(0), ["A B A C"] * len(sentences))
    return Toy(tmp_path / "toy", rules, LanguageModels(tmp_path)).assemble(), sentences


def test_reranking_gives_what_decoding_under_each_weights_does(tmp_path, untuned):
    model, sentences = untuned
    own = Model.load(model).weights
    shifts = (random_weights(seed, list(own)) for seed in range(4))
    resampled = [{name: own[name] + 0.2 * shift[name] for name in own} for shift in shifts]
    revise_model(model, tmp_path / "tuned", provenance={"tuning": {"resampled_weights": resampled}})
    try_weights(tmp_path / "tuned", tmp_path / "test", tmp_path / "trials.json", Resources())

    trials = read_trials(tmp_path / "trials.json")
    assert len(np.unique(trials.bleu.sum(axis=0), axis=0)) > 1
    for index, weights in enumerate(resampled):
        decoder = Decoder(Model.load(model), weights)
        decoded = list(decoder.translate(sentences))
        texts, references = [best.texts[0] for best in decoded], [["A B A C"] * len(sentences)]
        expected = score_output(texts, references, ["bleu"])["bleu"].statistics
        assert trials.bleu[:, index].tolist() == expected.tolist()
        assert trials.lm_queries[:, index, 0].tolist() == [best.lm_queries for best in decoded]
    assert trials.glue.shape == (len(sentences), 4, 1)


def test_a_model_without_resampled_weights_has_no_trials(tmp_path, untuned):
    assert read_trials(tmp_path / "trials.json") is None
    try_weights(untuned[0], tmp_path / "test", tmp_path / "trials.json", Resources())
    assert read_trials(tmp_path / "trials.json") is None
