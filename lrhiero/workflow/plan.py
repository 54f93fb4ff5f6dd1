"""What the rules ask of an experiment: which build a path belongs to, and which paths to make."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from lrhiero.config.experiment import Experiment
from lrhiero.config.grammar import MAX_FAMILY
from lrhiero.evaluate.run_files import Evaluation
from lrhiero.experiment_paths import Build, builds_of, compared_with, gaps_in


class Plan:
    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self.runs = [run for build in builds_of(experiment) for run in build.runs()]
        self._by_wildcards: dict[tuple[str, ...], Build] = {}
        for run in self.runs:
            pair = run.pair_folder.name
            self._by_wildcards[pair, run.folder.relative_to(run.pair_folder).as_posix()] = run
            self._by_wildcards[pair, run.shared.name] = run
            for build in (run, run.unpruned(), *run.joint_parts()):
                for part in _parts(build):
                    self._by_wildcards[pair, run.shared.name, part.name] = build
        self._turns = {key: turn for turn, key in enumerate(self._by_wildcards)}
        self._family_folders = _family_folders(
            build
            for run in self.runs
            for build in run.joint_parts() or [run]
            if build.system.grammar.filtered
        )

    def family_folder(self, build: Build) -> Path:
        """Where a filtered grammar is extracted, along with others."""
        return self._family_folders[build.grammar]

    def build(self, wildcards: Any) -> Build:
        """One of the builds that a job works for. They agree in all that the job depends on."""
        return self._by_wildcards[_key(wildcards)]

    def turn(self, wildcards: Any) -> int:
        """Orders parts as the config first needs them. The shards of one part have one turn."""
        return self._turns[_key(wildcards)]

    def threads(self, cores: int | None) -> int:
        """A job for each core is the most efficient, as long as there are enough systems.

        `cores` is None on a cluster, where the machine that plans says nothing of those that work.
        """
        return self.experiment.resources.threads or max(1, (cores or 1) // len(self.runs))

    def reported_files(self) -> list[Path]:
        return list(dict.fromkeys(path for run in self.runs for path in self._reported(run)))

    def _reported(self, run: Build) -> Iterator[Path]:
        files, system = Evaluation(run.folder), run.system
        yield from (files.model, run.tuned / "history.json", run.grammar / "statistics.json")
        yield from map(run.text, ("train", "dev", *run.test_sets))
        for name in run.test_sets:
            yield from (files.translation(name), files.details(name), files.scores(name))
            if not run.pair.tokenized:
                yield from (files.readable(name), files.readable_scores(name))
        if run.run > 0:
            return
        if system.name == self.experiment.baseline_name and run.pair.has_own_files:
            yield run.warnings
        yield from (files.coverage, files.effort)
        yield from map(run.trials, run.test_sets)
        if compared_with(run, self.runs):
            yield run.folder / "comparison.json"
        studies_syntax = any(each.has_labels for each in self.experiment.systems_on(run.pair_name))
        if studies_syntax and system.search.decoder == "cky" and not system.is_compact:
            yield files.own_reach


def _key(wildcards: Any) -> tuple[str, ...]:
    return tuple(filter(None, map(wildcards.get, ("pair", "system", "shared", "part"))))


def _family_folders(builds: Iterable[Build]) -> dict[Path, Path]:
    """By each grammar's folder. A grammar stays with those that it was made with, so that a system
    that joins the config makes no other start again. Its rules are the same in any company."""
    folders: dict[Path, Path] = {}
    waiting: dict[tuple[Path, bool], list[Build]] = defaultdict(list)
    for grammar, build in {build.grammar: build for build in builds}.items():
        gaps = build.system.grammar.gaps
        if made := [folder for folder in build.family_folders() if gaps in gaps_in(folder)]:
            folders[grammar] = made[0]
        else:
            is_made = any((grammar / name).exists() for name in ("grammar.parquet", "packed"))
            waiting[build.counts, is_made].append(build)
    for family in waiting.values():
        for first in range(0, len(family), MAX_FAMILY):
            members = family[first : first + MAX_FAMILY]
            folder = members[0].family_folder(each.system.grammar.gaps for each in members)
            folders |= {each.grammar: folder for each in members}
    return folders


def _parts(build: Build) -> tuple[Path, ...]:
    trained = build.phrases, build.counts, build.grammar, build.reordering
    return *trained, build.lm, build.class_lm, build.neural, build.untuned, build.tuned
