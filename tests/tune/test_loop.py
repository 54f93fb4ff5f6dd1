import numpy as np
import pytest
from support.reranking import START, Reranker

from lrhiero.config.tuning import TuningSettings
from lrhiero.errors import LrhieroError
from lrhiero.tune.checkpoints import Checkpoints
from lrhiero.tune.history import Iteration, best_of
from lrhiero.tune.loop import trusted_radius, tune
from lrhiero.tune.pool import Pool


def run(folder, task, decode=None, key="key", **settings):
    checkpoints, chosen = Checkpoints(folder, key), TuningSettings(**settings)
    return tune(decode or task, task.references, START, chosen, checkpoints).iterations


def results(history):
    return [(step.weights, step.dev_bleu, step.entries, step.stopped) for step in history]


def interrupt_after(folder, iterations):
    task = Reranker()

    def decode(weights):
        if task.calls == iterations:
            raise KeyboardInterrupt
        return task(weights)

    with pytest.raises(KeyboardInterrupt):
        run(folder, task, decode)


@pytest.mark.parametrize("optimizer", ["mert", "mira", "pro"])
def test_tuning_raises_dev_bleu_and_stops_by_itself(tmp_path, optimizer):
    task = Reranker()
    history = run(tmp_path, task, optimizer=optimizer, max_iterations=50)
    best = best_of(history)
    assert best.dev_bleu == task.bleu(best.weights) > task.bleu(START) + 20
    assert len(history) < 50
    assert [step.stopped is None for step in history] == [True] * (len(history) - 1) + [False]
    assert history[-1].entries == sum(step.new_entries for step in history)


def test_the_best_iteration_is_kept_when_later_ones_decode_worse(tmp_path):
    task = Reranker()
    backwards = START | {"lm": -1.0, "noise": 0.0}
    history = run(tmp_path, task, lambda weights: task(backwards if task.calls else weights))
    assert len(history) > 1
    assert best_of(history).weights == START


def test_the_radius_shrinks_after_a_setback_and_grows_again():
    def radius(*bleus):
        return trusted_radius([Iteration(1, START, bleu, 1, 1, 0.0) for bleu in bleus])

    assert radius(30, 25) == radius(30) / 2 < radius(30, 25, 30.1) < radius(30, 25, 30.1, 31)
    assert radius(30, 25) < radius(30, 29.9) < radius(30) < radius(30, 30.1)
    assert radius(*range(30, 40)) == radius(30, 31)


@pytest.mark.parametrize("optimizer", ["mert", "mira", "pro"])
def test_one_quiet_step_does_not_end_tuning(tmp_path, optimizer):
    history = run(tmp_path, Reranker(), optimizer=optimizer, min_gain=100)
    assert [step.stopped for step in history] == [None, "the weights have settled"]


def test_tuning_goes_on_while_decoding_gains_though_the_lists_promise_nothing(
    tmp_path, monkeypatch
):
    monkeypatch.setattr("lrhiero.tune.optimize.smoothed_gain", lambda problem, point: 0.0)
    bleus = [step.dev_bleu for step in run(tmp_path, Reranker())]
    assert len(bleus) > 3
    assert bleus[-1] < max(bleus[:-1]) + 1


def test_max_iterations_limits_the_decodings(tmp_path):
    task = Reranker()
    assert run(tmp_path, task, max_iterations=2)[-1].stopped == "max_iterations reached"
    assert task.calls == 2


def test_a_resumed_run_skips_finished_iterations_and_ends_the_same(tmp_path):
    undisturbed = run(tmp_path / "undisturbed", Reranker())
    interrupt_after(tmp_path, 2)
    task = Reranker()
    assert results(run(tmp_path, task)) == results(undisturbed)
    assert task.calls == len(undisturbed) - 2


@pytest.mark.parametrize("size", [0, 3, 500])
def test_a_damaged_checkpoint_is_done_again(tmp_path, size):
    undisturbed = run(tmp_path, Reranker())
    (second,) = tmp_path.glob("iteration-2-*")
    second.write_bytes(second.read_bytes()[:size])
    task = Reranker()
    assert results(run(tmp_path, task)) == results(undisturbed)
    assert task.calls == len(undisturbed) - 1


def test_checkpoints_of_other_inputs_are_not_used(tmp_path):
    interrupt_after(tmp_path, 2)
    task = Reranker()
    assert len(run(tmp_path, task, key="another")) == task.calls


def test_the_pool_takes_each_entry_once():
    pool, short, long = Pool(), Reranker(nbest=3).entries(START), Reranker(nbest=5).entries(START)
    assert [len(pool.add(entries).sentence) for entries in (short, long, short)] == [90, 60, 0]
    assert all(map(np.array_equal, pool.merged(), long))


def test_a_non_finite_feature_is_an_error(tmp_path):
    task = Reranker()
    task.candidates[4][1][:, 0] = -np.inf
    with pytest.raises(LrhieroError, match="dev sentence 5 has a non-finite feature"):
        run(tmp_path, task)
