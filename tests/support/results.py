"""The files of a finished run, made up, so that the report is tested without any training.

Each system gets a share of the reference's words wrong, which gives it a known rank.
"""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from random import Random

import numpy as np
import yaml

from lrhiero.corpus.config_file import load_experiment
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.corpus.reading.text import write_lines
from lrhiero.decode.results import Derivation, Step
from lrhiero.evaluate.metrics import Score, aggregate, write_scores
from lrhiero.evaluate.run_files import Evaluation
from lrhiero.experiment_paths import builds_of, compared_with
from lrhiero.files import write_json

MARKUP = '</script><script>window.hacked=1</script> <img/src=x/onerror="hacked=1"> =SUM(A1)'
HOSTILE_NAME = '=SUM(A1) <b>$x_1$ "&'


def step(span, source, target, gaps=(), kind="rule", orientation=None):
    def side(text):
        return tuple(int(symbol) if symbol.isdigit() else symbol for symbol in text.split())

    labels = ("X",) * (len(gaps) + 1)
    return Step(span, side(source), side(target), tuple(gaps), labels, kind, False, orientation)


FIRST_SOURCE = "kinder das buch nie gelesen haben ."
FIRST = Derivation(
    words=("children", "have", "never", "read", "the", "book", "."),
    score=-7.25,
    features={},
    steps=(
        step((0, 7), "kinder 1", "children 1", [(1, 7)], "glue", "M"),
        step((1, 7), "1 nie 2 haben 3", "have never 2 1 3", [(1, 3), (4, 5), (6, 7)], "rule", "D"),
        step((4, 5), "gelesen", "read", orientation="D"),
        step((1, 3), "das buch", "the book", orientation="S"),
        step((6, 7), ".", ".", orientation="M"),
    ),
    alignment=((0, 0), (1, 4), (2, 5), (3, 2), (4, 3), (5, 1), (6, 6)),
)
"""The first sentence of each set, for all systems. Only those with three gaps reach it on dev."""


@dataclass(frozen=True)
class Quality:
    errors: float = 0.2
    """The share of words that are wrong."""
    reached: int = 10
    """The first this many dev sentences after the very first."""
    search_errors: int = 0
    rules: int = 1000
    queries: int = 100
    """For each word."""
    luck: float = 0.0
    """How far the share of wrong words varies between the weights that tuning could choose."""
    needed_pop_limit: int = 100
    """Below it, dev BLEU is a point lower."""


def fake_run(systems, qualities=None, pairs=None, sentences=60, released=False, **config):
    """Write results under the working directory, and return their experiment.

    `released` leaves out the files that version 0.1.0 did not write.
    """
    Path("text").write_text("a\n")
    files = {"train": {"source": "text", "target": "text"}}
    pairs = {name: files | pair for name, pair in (pairs or {"de-en": {"tokenized": True}}).items()}
    config = {"name": "fake", "pairs": pairs, "systems": systems} | config
    Path("config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    experiment = load_experiment("config.yaml")
    random = Random(1)
    words = [[f"w{random.randrange(500)}" for _ in range(4 + n % 9)] for n in range(sentences - 3)]
    sources = [FIRST_SOURCE.split(), MARKUP.split(), [], *words]
    builds = builds_of(experiment)
    for build in builds:
        quality = (qualities or {}).get(build.system.name, Quality())
        _write_texts(build, sources)
        _write_parts(build, quality, compared_with(build, builds))
        _write_coverage(build, sources, quality)
        for run in build.runs():
            _write_run(run, sources, quality)
        if not released:
            _write_trials(build, sources, quality)
            _write_effort(build, sources, quality)
    return experiment


def _translate(source, errors=0.0, random=None):
    """Word by word, each but the last with glue."""
    if source == FIRST_SOURCE.split():
        return FIRST
    words = [f"{word}-{'bad' if random and random.random() < errors else 'en'}" for word in source]
    end = len(source)
    steps = [
        replace(
            step((at, end), "", "", [(at + 1, end)], "glue"),
            source=(word, 1),
            target=(words[at], 1),
        )
        for at, word in enumerate(source[:-1])
    ]
    steps += [step((end - 1, end), source[-1], words[-1])] if source else []
    return Derivation(tuple(words), -1.0 * end, {}, tuple(steps), tuple((n, n) for n in range(end)))


def _write_texts(build, sources):
    side = {"words": 9000, "vocabulary": 500}
    training = {"read": 1100, "held_out": 90, "pairs": 1000, "dropped": {"too long": 10}}
    training |= {"source": side, "target": side, "corpora": [{"name": "text", "read": 1100}]}
    write_json(build.text("train") / "statistics.json", training)
    for name in ("dev", *build.test_sets):
        folder = PreparedSet(build.text(name))
        write_lines(folder.source, map(" ".join, sources))
        write_lines(folder.reference(0), (" ".join(_translate(each).words) for each in sources))
        counts = {"sentences": len(sources), "references": 1, "held_out": True, "in_training": 0}
        write_json(folder.statistics, counts | {"source_words": 500, "unknown_words": 5})


def _write_parts(build, quality, other):
    by_gaps = dict.fromkeys(map(str, range(max(3, build.system.grammar.gaps) + 1)), 1)
    write_json(build.grammar / "statistics.json", {"rules": quality.rules, "by_gaps": by_gaps})
    for rule, folder in (("score_rules", build.grammar), ("symmetrize", build.shared)):
        cost = {"rule": rule, "cpu_seconds": 2.0, "wall_seconds": 3.0, "peak_mb": 50}
        write_json(folder / "logs" / f"{rule}.cost.json", cost)
    made = {"lrhiero": "0.0", "versions": {"python": "3.11"}, "data": {"source": "ab" * 32}}
    write_json(Evaluation(build.folder).model / "manifest.json", {"provenance": made})
    if build.system.pruning:
        tried = [{"cutoff": cutoff, "rules": 500, "dev_bleu": 20.0} for cutoff in (0.1, 0.5)]
        write_json(build.grammar / "cutoffs.json", {"chosen": 0.5, "candidates": tried})
    if other:
        overlap = {"only_first": 30, "both": 10, "only_second": 10}
        entropy = {"low": 2, "high": 5, "phrases": 10, "first_lower": 2, "second_lower": 7}
        comparison = {
            "overlap": {"terminal": overlap, "hierarchical": overlap},
            "entropy_by_frequency": {"2": [entropy]},
            "agreement": {"phrases": 300, "same_best": 240, "second_surer": 60},
        }
        write_json(build.folder / "comparison.json", comparison)
    if build.system.search.decoder == "cky":
        reached = [int(index < quality.reached) for index in range(50)]
        write_json(Evaluation(build.folder).own_reach, {"reached": reached})


def _write_coverage(build, sources, quality):
    def row(index, source):
        if index > quality.reached or (index == 0 and build.system.grammar.gaps < 3):
            return {"obstacle": "missing rule" if index else "reordering"}
        derivation = _translate(source)
        verdict = "search error" if 0 < index <= quality.search_errors else "found"
        output = " ".join(derivation.words)
        return {"derivation": asdict(derivation), "output": output, "verdict": verdict}

    rows = (json.dumps(row(*each)) for each in enumerate(sources))
    write_lines(Evaluation(build.folder).coverage, rows)


def _write_run(run, sources, quality):
    files, random = Evaluation(run.folder), Random(f"{run.system.name} {run.run}")
    history = {"optimizer": "mert", "seed": run.run + 1, "stopped": "settled", "best_iteration": 2}
    history |= {"dev_bleu": 30.0, "weights": {"lm": 0.5, "glue": -0.1}}
    iterations = [{"dev_bleu": 25.0 + run.run}, {"dev_bleu": 30.0}]
    write_json(run.tuned / "history.json", history | {"iterations": iterations})
    for name in run.test_sets:
        derivations = [_translate(source, quality.errors, random) for source in sources]
        write_lines(files.translation(name), (" ".join(each.words) for each in derivations))
        write_lines(files.details(name), (_details(each, quality) for each in derivations))
        scores = _scores(derivations)
        write_scores(files.scores(name), scores)
        if not run.pair.tokenized:
            write_scores(files.readable_scores(name), {m: scores[m] for m in ("bleu", "chrf")})


def _write_trials(build, sources, quality, count=6):
    shifts = Random(build.system.name).sample(list(np.linspace(-1, 1, count)), count)
    shares = quality.errors + quality.luck * np.array(shifts)
    outputs = []
    for share in shares:
        random = Random(1)
        outputs += [_translate(source, share, random) for source in sources]
    trials = {
        "bleu": _scores(outputs)["bleu"].statistics.tolist(),
        "glue": [len(each.steps) for each in outputs],
        "chosen": np.arange(len(outputs)).reshape(count, -1).T.tolist(),
        "lm_queries": [[1000 + 10 * trial] * 5 for trial in range(count)],
    }
    for name in build.test_sets:
        write_json(build.trials(name), trials)


def _write_effort(build, sources, quality):
    def search(limit):
        queries = [quality.queries * len(source) * limit // 500 for source in sources]
        errors = quality.search_errors + (limit < 500)
        return {
            "pop_limit": limit,
            "bleu": 30.0 - (limit < quality.needed_pop_limit) - 0.1 * (limit < 500),
            "lm_queries": queries,
            "distinct_lm_queries": [int(count**0.5) for count in queries],
            "search_errors": [int(index < errors) for index in range(len(sources))],
        }

    write_json(Evaluation(build.folder).effort, {"searches": list(map(search, (10, 100, 500)))})


def _details(derivation, quality):
    queries = quality.queries * len(derivation.words)
    cost = {"lm_queries": queries, "cpu_seconds": queries / 1e6}
    return json.dumps(cost | {"derivation": asdict(derivation)})


def _scores(derivations):
    def ngrams(words, right):
        runs = [[words[at : at + n] for at in range(len(words) - n + 1)] for n in range(1, 5)]
        return [sum(not right or "-bad" not in " ".join(run) for run in each) for each in runs]

    matches = np.array([ngrams(each.words, True) for each in derivations], dtype=float)
    totals = np.array([ngrams(each.words, False) for each in derivations], dtype=float)
    length, right = totals[:, :1], matches[:, :1]
    statistics = {
        "bleu": np.hstack([length, length, matches, totals]),
        "chrf": np.hstack([length, length, right]),
        "ter": np.hstack([length - right, length]),
    }
    return {
        metric: Score(metric, float(aggregate(metric, rows.sum(axis=0))), "nrefs:1|fake", rows)
        for metric, rows in statistics.items()
    }
