"""What each feature of a model is worth: the model is tuned again without it."""

import statistics
import tempfile
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from sacrebleu import corpus_bleu

from benchmarks.tables import Row
from lrhiero.config.tuning import TuningSettings
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.corpus.reading.text import read_sentences
from lrhiero.decode.decoder import Decoder
from lrhiero.decode.results import NBestList
from lrhiero.model.store import Model
from lrhiero.tune.checkpoints import Checkpoints
from lrhiero.tune.history import best_of
from lrhiero.tune.loop import tune
from lrhiero.tune.optimize import Weights
from lrhiero.tune.references import read_references


def measure(
    model: Model, dev: PreparedSet, test: PreparedSet, without: Sequence[str], runs: int
) -> Row:
    """Tuning starts from the model's own weights, and has its own settings if it names them."""
    zeros = dict.fromkeys(without, 0.0)
    settings = TuningSettings(**model.provenance.get("tuning", {}).get("settings", {}))
    tuned = [_tune(model, dev, zeros, settings.for_run(run)) for run in range(runs)]
    references = list(map(list, zip(*read_references(test.references), strict=True)))
    scores = []
    for weights, _ in tuned:
        found = Decoder(model, weights | zeros).translate(read_sentences(test.source))
        texts = [nbest.texts[0] for nbest in found]
        scores.append(corpus_bleu(texts, references, tokenize="none", force=True).score)
    return {
        "without": " ".join(without) or "nothing",
        "dev_bleu": statistics.mean(bleu for _, bleu in tuned),
        "test_bleu": statistics.mean(scores),
        "deviation": statistics.stdev(scores) if runs > 1 else None,
    }


def _tune(
    model: Model, dev: PreparedSet, without: Collection[str], settings: TuningSettings
) -> tuple[Weights, float]:
    start = {name: weight for name, weight in model.weights.items() if name not in without}
    columns = list(map(model.feature_names.index, start))
    sentences, search = list(read_sentences(dev.source)), settings.narrow(model.search)

    def decode(weights: Weights) -> Iterator[NBestList]:
        decoder = Decoder(model, weights | dict.fromkeys(without, 0.0), search)
        for nbest in decoder.translate(sentences, settings.nbest):
            yield replace(nbest, features=nbest.features.take(columns, axis=1))

    with tempfile.TemporaryDirectory() as scratch:
        checkpoints, references = Checkpoints(Path(scratch), "0"), read_references(dev.references)
        best = best_of(tune(decode, references, start, settings, checkpoints).iterations)
    return best.weights, best.dev_bleu
