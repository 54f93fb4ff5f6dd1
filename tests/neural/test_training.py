"""Training in PyTorch, and that the core gives its scores."""

import json
from itertools import count

import numpy as np
import pytest
from oracles import neural as oracle
from support.corpora import Workspace, parse_corpus, random_corpus, varied_corpus
from support.models import LanguageModels, Toy, random_rules, random_sentences
from support.networks import NeuralToy

from lrhiero.config.base import Resources
from lrhiero.config.neural import NeuralSettings
from lrhiero.decode.decoder import Decoder
from lrhiero.errors import InputError
from lrhiero.grammar.bitext import Bitext
from lrhiero.model import neural, tables
from lrhiero.model.store import Model
from lrhiero.neural.examples import Examples, Words

torch = pytest.importorskip("torch")
network = pytest.importorskip("lrhiero.neural.network")
learner = pytest.importorskip("lrhiero.neural.learner")
training = pytest.importorskip("lrhiero.neural.training")

SMALL = {"embedding": 16, "hidden": 32, "window": 1, "history": 2}


def examples_of(directory, corpus, most_words=100):
    return Examples(Bitext(Workspace(directory, corpus).bitext), most_words)


def random_network(examples):
    torch.manual_seed(1)
    counts, settings = examples.target_counts(), NeuralSettings(**SMALL)
    made = network.Network(settings, examples.source_words.size, counts, 0.3).eval()
    for weights in made.requires_grad_(False).parameters():
        weights.normal_(0, 0.25)
    return made


def scores_in_pytorch(made, batch):
    words = torch.arange(len(made.target.weight))
    return made(batch, network.Choices(words, torch.zeros(len(words)), words))


def test_a_batch_has_the_defined_scores(tmp_path):
    corpus = varied_corpus(1, 300, longest=14)
    examples = examples_of(tmp_path, corpus, most_words=7)
    made, vocabularies = random_network(examples), (examples.source_words, examples.target_words)
    batches = examples.cut(examples.usable(), 100)
    assert sorted(np.concatenate(batches)) == list(range(len(corpus)))
    for sentences in batches[::3]:
        texts = [words.texts for words in vocabularies]
        expected = [oracle.features(made.arrays(), texts, *corpus[each]) for each in sentences]
        for name, (chosen, _) in scores_in_pytorch(made, examples.batch(sentences)).items():
            assert chosen.sum() == pytest.approx(sum(each[name] for each in expected), abs=2e-3)


def numbered(texts, known):
    numbers = {text: 4 + number for number, text in enumerate(known.texts)}
    return known._replace(numbers=np.array([numbers.get(text, 0) for text in texts]))


def test_the_core_gives_the_scores_of_pytorch(tmp_path, monkeypatch):
    examples = examples_of(tmp_path / "corpus", random_corpus(1, 50))
    made, words = random_network(examples), (examples.source_words, examples.target_words)
    grammar = Toy(tmp_path / "toy", random_rules(2), LanguageModels(tmp_path))
    toy = NeuralToy(grammar, tmp_path, made.arrays(), [each.texts for each in words])
    lines = [(tmp_path / f"network/{side}.txt").read_bytes() for side in ("source", "target")]
    exact = neural.search.Network(*lines, made.arrays())
    monkeypatch.setattr(tables, "load_network", lambda _: exact)
    decoder = Decoder(Model.load(toy.assemble()))
    sentences = random_sentences(1, grammar.rules, 8, longest=8)
    found = [each.derivation for each in decoder.translate(sentences, derivations=True)]

    pairs = [(f, e.words, e.alignment) for f, e in zip(sentences, found, strict=True)]
    translated = Bitext(Workspace(tmp_path / "translated", pairs).bitext)
    known = iter(words)
    monkeypatch.setattr(Words, "most_frequent", lambda texts, *_: numbered(texts, next(known)))
    as_examples = Examples(translated, 100)
    for number, derivation in enumerate(found):
        scores = scores_in_pytorch(made, as_examples.batch(np.array([number])))
        for name, (chosen, _) in scores.items():
            assert derivation.features[name] == pytest.approx(chosen.sum().item(), abs=1e-3)


def test_the_gradient_of_a_choice_is_that_of_pytorch():
    options, taken = torch.randn(5, 9, requires_grad=True), torch.tensor([0, 8, 3, 3, 1])
    gradients = [
        torch.autograd.grad((log_sum**2 - 3 * chosen).sum(), options)[0]
        for chosen, log_sum in (
            network._scores(options, taken),
            (options[range(5), taken], options.logsumexp(1)),
        )
    ]
    torch.testing.assert_close(*gradients)


def test_dropout_keeps_its_share_and_the_mean():
    dropped = network.Dropout(0.25)(torch.ones(1000, 64))
    assert (dropped == 0).float().mean() == pytest.approx(0.25, abs=0.01)
    assert dropped.mean() == pytest.approx(1, abs=0.02)


class Job:
    def __init__(self, directory, corpus=None, **settings):
        self.directory, self.settings = directory, NeuralSettings(**SMALL | settings)
        self.bitext = Workspace(directory, corpus or random_corpus(1, 400)).bitext

    def run(self):
        output, history = self.directory / "packed", self.directory / "history.json"
        training.train_network(self.bitext, output, history, self.settings, Resources())
        neural.load_network(output)
        assert not list(self.directory.glob("checkpoints/*"))
        self.history = json.loads(history.read_text())
        return [path.read_bytes() for path in sorted(output.iterdir())]


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    for module in (training, learner):
        monkeypatch.setattr(module, "BATCH_WORDS", 100)
    monkeypatch.setattr(training, "_HELD_OUT_SHARE", 0.2)


def test_training_learns_the_corpus_and_to_normalise(tmp_path):
    job = Job(tmp_path, epochs=12)
    job.run()
    first, best = (job.history["rounds"][n] for n in (0, job.history["best_round"] - 1))
    # Without the source, a word of this corpus has 1.9 nats.
    assert best["neural_joint"] < 1 and best["neural_reverse_joint"] < 1
    assert all(best[name] < first[name] for name in best if name.startswith("neural_"))
    assert best["log_sum_deviation"] < 0.5


def test_a_killed_run_resumes_to_the_weights_of_an_undisturbed_one(tmp_path, monkeypatch, caplog):
    expected = Job(tmp_path / "calm", epochs=1).run()
    assert Job(tmp_path / "other", epochs=1, seed=2).run() != expected
    job, steps, learn = Job(tmp_path / "killed", epochs=1), count(1), learner.Learner.learn

    def learn_or_die(*arguments):
        if next(steps) in (6, 12):
            raise KeyboardInterrupt
        learn(*arguments)

    monkeypatch.setattr(learner.Learner, "learn", learn_or_die)
    for _ in range(2):
        with pytest.raises(KeyboardInterrupt):
            job.run()
    (checkpoint,) = job.directory.glob("checkpoints/*")
    content, before = checkpoint.read_bytes(), next(steps)
    assert job.run() == expected
    after_checkpoint = next(steps) - before

    checkpoint.write_bytes(content[:-100])
    before = next(steps)
    assert job.run() == expected
    assert next(steps) - before > after_checkpoint and "is damaged" in caplog.text


def test_training_ends_in_its_time(tmp_path, monkeypatch):
    clock = count()
    monkeypatch.setattr(training.time, "process_time", lambda: next(clock))
    job = Job(tmp_path, epochs=100, cpu_minutes=0.5)
    job.run()
    assert job.history["stopped"] == "the time is up"
    assert job.history["rounds"][-1]["cpu_seconds"] < 33


def test_training_stops_when_the_held_out_loss_rises_and_keeps_the_best(tmp_path, monkeypatch):
    losses, weights = iter([3, 2, 2.5, 2.1, 4]), []

    def given_losses(self, _):
        weights.append(self.averaged.arrays()["left.bias"])
        return {"neural_joint": next(losses)}

    monkeypatch.setattr(learner.Learner, "losses", given_losses)
    job = Job(tmp_path, epochs=1)
    job.run()
    assert job.history["best_round"] == 2 and "stopped falling" in job.history["stopped"]
    assert weights[1].tobytes() in (tmp_path / "packed/vectors.f32").read_bytes()


def test_two_pairs_are_enough_and_one_is_refused(tmp_path):
    corpus = parse_corpus("a | A | ", "b c | B | 1-0")
    assert Job(tmp_path / "two", corpus, epochs=2).run()
    with pytest.raises(InputError, match="at least two sentence pairs"):
        Job(tmp_path / "one", corpus[:1]).run()
