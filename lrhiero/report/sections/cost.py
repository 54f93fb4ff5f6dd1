"""What each stage of the run cost."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from lrhiero.experiment_paths import Build
from lrhiero.report.blocks import Cell, Chart, Panel, Rows, Section, Series, Table, count_cell
from lrhiero.report.derivations import Json
from lrhiero.report.result import Result, read_json
from lrhiero.report.study import Study


def cost(study: Study) -> Section:
    runs = [run for result in study.results for run in result.build.runs()]
    by_stage: dict[str, list[Json]] = defaultdict(list)
    for job in _jobs(
        folder for run in runs for folders in _folders(run).values() for folder in folders
    ):
        by_stage[job["rule"]].append(job)
    stages = sorted(by_stage, key=lambda stage: -_total(by_stage[stage]))
    every_job = [job for jobs in by_stage.values() for job in jobs]

    rows = [_stage_row(stage, by_stage[stage], _total(every_job)) for stage in stages]
    seconds = Series("", range(len(stages)), [_total(by_stage[stage]) for stage in stages])
    panel = Panel("", [seconds] if stages else [], dict(enumerate(stages)))
    blocks: list[Chart | Table] = [
        Chart("cost", "CPU time by stage", "", "bars", "", "CPU seconds", [panel]),
        Table(
            "cost-by-stage",
            "Time and memory by stage",
            "Wall time is summed over jobs, which may have run side by side.",
            ["Stage", "Jobs", "CPU seconds", "Wall seconds", "Most memory, MB"],
            [Rows(rows)],
            folded=True,
        ),
        Table(
            "cost-by-system",
            "CPU seconds by system",
            "A part that several systems share was built once, but counts here for each of them.",
            ["System", *_folders(runs[0])],
            study.rows(_system_row),
            folded=True,
        ),
    ]
    lead = f"{len(every_job):,} jobs took {_total(every_job):,.0f} CPU seconds, this report aside."
    return Section("cost", "Cost", "The cost of each stage", blocks, lead)


def _folders(run: Build) -> dict[str, list[Path]]:
    """Those whose jobs a run needs."""
    system = run.system
    sources = [run, run.unpruned(), *run.joint_parts()]
    grammar = [part for each in sources for part in (each.phrases, each.counts, each.grammar)]
    tuned = [run, run.unpruned()] if system.pruning and system.pruning.is_chosen_on_dev else [run]
    return {
        "Text and alignment": [run.shared],
        "Language and neural models": [run.lm]
        + [run.class_lm] * bool(system.class_lm)
        + [run.neural] * bool(system.neural),
        "Grammar": grammar + [run.reordering] * system.has_reordering,
        "Tuning": [part for each in tuned for part in (each.untuned, each.tuned)],
        "Evaluation": [run.folder],
    }


def _jobs(folders: Iterable[Path]) -> Iterator[Json]:
    for folder in dict.fromkeys(folders):
        yield from map(read_json, sorted((folder / "logs").glob("*.cost.json")))


def _total(jobs: Iterable[Json], key: str = "cpu_seconds") -> float:
    return sum(job[key] for job in jobs)


def _seconds(seconds: float, note: str = "") -> Cell:
    return Cell(f"{seconds:,.1f}", seconds, note=note)


def _stage_row(stage: str, jobs: list[Json], all_seconds: float) -> list[Cell | str]:
    return [
        Cell(stage, style="code"),
        count_cell(len(jobs)),
        _seconds(_total(jobs), f"{_total(jobs) / (all_seconds or 1):.0%}"),
        _seconds(_total(jobs, "wall_seconds")),
        count_cell(max(job["peak_mb"] for job in jobs)),
    ]


def _system_row(result: Result) -> list[Cell]:
    runs = [_folders(run) for run in result.build.runs()]
    return [_seconds(_total(_jobs(each for run in runs for each in run[part]))) for part in runs[0]]
