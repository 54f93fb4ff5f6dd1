"""The job that trains the network, in rounds. Each ends with a held-out loss and a checkpoint."""

import hashlib
import io
import json
import logging
import math
import time
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from zipfile import BadZipFile

import numpy as np
import torch
from numpy.typing import NDArray

from lrhiero.config.base import Resources
from lrhiero.config.neural import NeuralSettings
from lrhiero.errors import InputError, LrhieroError
from lrhiero.files import atomic_file, write_json
from lrhiero.grammar.bitext import Bitext
from lrhiero.model.manifest import checksum
from lrhiero.model.neural import write_network
from lrhiero.neural.examples import Examples
from lrhiero.neural.learner import BATCH_WORDS, Learner
from lrhiero.progress import skip, track

_log = logging.getLogger(__name__)

_HELD_OUT_SHARE, _MOST_HELD_OUT = 0.01, 500
_FEWEST_ROUNDS, _MOST_BATCHES_IN_ROUND = 10, 1000
_PATIENCE = 3
"""Rounds in a row without a lower held-out loss, after which training stops."""
_GRACE = 0.1
"""The share of the time that passes before the clock can hurry the schedule."""


@dataclass
class History:
    rounds: list[dict[str, float]] = field(default_factory=list)
    best_round: int = 0
    stopped: str = ""

    @property
    def cpu_seconds(self) -> float:
        return self.rounds[-1]["cpu_seconds"] if self.rounds else 0


def train_network(
    bitext_dir: Path, output: Path, history: Path, settings: NeuralSettings, resources: Resources
) -> None:
    """A folder beside `history` holds the last finished round until training is complete."""
    torch.set_num_threads(resources.threads)
    examples = Examples(Bitext(bitext_dir), settings.vocabulary)
    sentences = np.random.default_rng(settings.seed).permutation(examples.usable())
    if len(sentences) < 2:
        raise InputError("a neural network needs at least two sentence pairs", bitext_dir)
    held = min(_MOST_HELD_OUT, math.ceil(_HELD_OUT_SHARE * len(sentences)))
    held_out = [examples.batch(each) for each in examples.cut(sentences[:held], BATCH_WORDS)]
    epochs = settings.epochs_for(examples.lengths.sum())
    batches = list(_schedule(examples, sentences[held:], epochs, settings.seed))
    size = min(_MOST_BATCHES_IN_ROUND, math.ceil(len(batches) / _FEWEST_ROUNDS))

    learner = Learner(examples, settings)
    checkpoint = _Checkpoint(history.with_name("checkpoints"), bitext_dir, settings)
    past, best = checkpoint.load(learner)
    began, budget = time.process_time() - past.cpu_seconds, 60 * settings.cpu_minutes
    skip(min(1, len(past.rounds) * size / len(batches)))
    while not past.stopped:
        number = len(past.rounds) + 1
        # Seeded anew, so that a resumed run draws the same numbers.
        random = np.random.default_rng([settings.seed, 0, number])
        torch.manual_seed(int(random.integers(2**62)))
        steps = range((number - 1) * size, min(number * size, len(batches)))
        for step in track(steps, f"round {number}", "batches", share=len(steps) / len(batches)):
            by_clock = ((time.process_time() - began) / budget - _GRACE) / (1 - _GRACE)
            progress = min(1, max(step / len(batches), by_clock))
            learner.learn(examples.batch(batches[step]), progress, random)
            if progress == 1:
                past.stopped = "the time is up"
                break
        losses = learner.losses(held_out)
        loss = sum(value for name, value in losses.items() if name.startswith("neural_"))
        if not math.isfinite(loss):
            raise LrhieroError("training the neural network diverged: try another `neural.seed`")
        done = {"epochs": epochs * (step + 1) / len(batches), "loss": loss}
        past.rounds.append(done | losses | {"cpu_seconds": time.process_time() - began})
        _log.info("after %.1f of %.1f epochs, held-out loss %.3f", done["epochs"], epochs, loss)
        if loss <= min(each["loss"] for each in past.rounds):
            past.best_round, best = number, learner.averaged.arrays()
        if step + 1 == len(batches):
            past.stopped = "all epochs are done"
        elif number - past.best_round >= _PATIENCE:
            past.stopped = "the held-out loss has stopped falling"
        checkpoint.save(learner, past, best)

    _log.info("%s; keeping round %d", past.stopped, past.best_round)
    write_network(output, examples.source_words.texts, examples.target_words.texts, best)
    write_json(history, asdict(past))
    checkpoint.clear()


def _schedule(
    examples: Examples, sentences: NDArray[np.int64], epochs: float, seed: int
) -> Iterator[NDArray[np.int64]]:
    for epoch in range(math.ceil(epochs)):
        random = np.random.default_rng([seed, 1, epoch])
        batches = examples.cut(random.permutation(sentences), BATCH_WORDS)
        count = math.ceil(len(batches) * min(1, epochs - epoch))
        yield from (batches[each] for each in random.permutation(len(batches))[:count])


class _Checkpoint:
    """One that was written for other settings or another text is never read."""

    def __init__(self, directory: Path, bitext_dir: Path, settings: NeuralSettings) -> None:
        text = [checksum(path) for path in sorted(bitext_dir.glob("[!.]*"))]
        key = hashlib.sha256(json.dumps([text, settings.model_dump()]).encode()).hexdigest()
        self._path = directory / f"training-{key}.npz"

    def save(self, learner: Learner, past: History, best: Mapping[str, NDArray]) -> None:
        arrays = learner.state() | {f"best/{name}": array for name, array in best.items()}
        packed = io.BytesIO()
        np.savez(packed, allow_pickle=False, history=json.dumps(asdict(past)), **arrays)
        with atomic_file(self._path) as partial:
            partial.write_bytes(packed.getbuffer())

    def load(self, learner: Learner) -> tuple[History, dict[str, NDArray]]:
        try:
            with self._path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
                arrays = dict(stored)
            past = History(**json.loads(arrays["history"].item()))
        except FileNotFoundError:
            return History(), {}
        except (BadZipFile, EOFError, KeyError, ValueError):
            _log.warning("%s is damaged, so training starts again", self._path)
            return History(), {}
        learner.restore(arrays)
        best = (name for name in arrays if name.startswith("best/"))
        return past, {name.removeprefix("best/"): arrays[name] for name in best}

    def clear(self) -> None:
        for path in self._path.parent.glob("training-*.npz"):
            path.unlink()
