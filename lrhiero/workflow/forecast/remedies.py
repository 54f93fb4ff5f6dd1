"""Refusing a run that cannot fit, with settings under which the forecast says that it would."""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from lrhiero.config.catalog import named_system
from lrhiero.config.system import System, SystemSettings
from lrhiero.corpus.reading.space import format_size
from lrhiero.errors import LrhieroError
from lrhiero.workflow.forecast import costs
from lrhiero.workflow.forecast.outlook import Outlook
from lrhiero.workflow.inventory import jobs_of
from lrhiero.workflow.run import ANYWAY_VARIABLE

_Change = tuple[list[str], Outlook]
"""Settings in words, and the run with them."""

_ROOM_TO_SPARE = 1.15
"""Advice should not be refused itself, when a little more of the disk is in use."""
_FEWEST_PAIRS = 1000


def is_refused(outlook: Outlook) -> bool:
    """Never on a guess."""
    return not os.environ.get(ANYWAY_VARIABLE) and not outlook.guessed and bool(outlook.lacking())


def refusal(outlook: Outlook) -> LrhieroError:
    lines = [f"the run cannot fit: it needs {'; and '.join(outlook.lacking().values())}."]
    if remedies := [_describe(*change) for change in _remedies(outlook)]:
        lines += ["It would fit with any one of these:", *remedies]
    if "disk" in outlook.lacking():
        lines.append(
            "`lrhiero clean` lists results that can go, and --directory names another disk."
        )
    lines.append(f"To start all the same, add --anyway, or set {ANYWAY_VARIABLE}=1.")
    return LrhieroError("\n".join(lines))


def _describe(settings: list[str], outlook: Outlook) -> str:
    memory, disk = map(format_size, (outlook.usage.memory_bytes, outlook.usage.disk_bytes))
    figures = "" if outlook.machine.is_cluster else f"{memory} of memory, "
    return f"  - {', with '.join(settings)} ({figures}{disk} of disk)"


def _remedies(outlook: Outlook) -> Iterator[_Change]:
    """Those that change no result come first."""
    same_results = [_first_to_fit(way(([], outlook))) for way in (_fewer_cores, _less_memory)]
    if not any(same_results):
        same_results = [_first_to_fit(_fewer_resources(([], outlook)))]
    yield from filter(None, same_results)
    for change in (*_filtered(outlook), *_small(outlook)):
        if found := _first_to_fit(_all_ways(change)):
            yield found
    if found := _first_to_fit(_fewer_pairs(([], outlook))):
        yield found


def _all_ways(change: _Change) -> Iterator[_Change]:
    yield change
    yield from _fewer_resources(change)
    yield from _fewer_pairs(change)


def _first_to_fit(changes: Iterable[_Change]) -> _Change | None:
    return next((change for change in changes if not change[1].lacking(_ROOM_TO_SPARE)), None)


def _fewer_resources(change: _Change) -> Iterator[_Change]:
    yield from _less_memory(change)
    for with_fewer in _fewer_cores(change):
        yield with_fewer
        yield from _less_memory(with_fewer)


def _fewer_cores(change: _Change) -> Iterator[_Change]:
    settings, outlook = change
    cores = outlook.machine.cores
    while cores > 1 and not outlook.machine.is_cluster:
        cores = cores * 3 // 4
        machine = replace(outlook.machine, cores=cores)
        yield [*settings, f"`--cores {cores}`"], replace(outlook, machine=machine)


def _less_memory(change: _Change) -> Iterator[_Change]:
    settings, outlook = change
    experiment, given = outlook.experiment, outlook.experiment.resources
    least = max(costs.least_memory_mb(run.pair, outlook.texts(run)) for run in outlook.runs)
    for memory_mb in (16_000, 8000, 4000, 3000, 2000, 1500, 1000, 500):
        if least <= memory_mb < given.memory_mb:
            resources = given.model_copy(update={"memory_mb": memory_mb})
            changed = experiment.model_copy(update={"resources": resources})
            words = f"`resources: {{memory_mb: {memory_mb}}}`"
            yield [*settings, words], replace(outlook, experiment=changed)


def _fewer_pairs(change: _Change) -> Iterator[_Change]:
    settings, outlook = change
    pairs = max(outlook.texts(run).train.sentences for run in outlook.runs)
    while (pairs := int(float(f"{pairs * 0.8:.2g}"))) >= _FEWEST_PAIRS:
        smaller = replace(outlook, most_pairs=pairs)
        yield [*settings, f"`defaults: {{training_size: {pairs}}}`"], smaller


def _filtered(outlook: Outlook) -> Iterator[_Change]:
    def change(system: System) -> System:
        grammar = system.grammar.model_copy(update={"filtered": True})
        return system.model_copy(update={"grammar": grammar})

    systems = outlook.experiment.systems
    fixed = [s for s in systems if s.is_compact or s.selection]
    if names := [s.name for s in systems if not (s in fixed or s.grammar.filtered)]:
        words = "`defaults: {grammar: {filtered: true}}`"
        if fixed:
            words = f"`grammar: {{filtered: true}}` for {', '.join(names)}"
        words += ", whose models serve only dev and test"
        yield [words], _with_systems(outlook, names, change)


def _small(outlook: Outlook) -> Iterator[_Change]:
    settings = dict(SystemSettings.model_validate(named_system("lr-small")))

    def change(system: System) -> System:
        return system.model_copy(update=settings | {"training_size": system.training_size})

    systems = outlook.experiment.systems
    if names := [s.name for s in systems if not s.grammar.filtered and s.base != "lr-small"]:
        words = f"the system `lr-small` in place of {', '.join(names)}"
        yield [words], _with_systems(outlook, names, change)


def _with_systems(
    outlook: Outlook, names: list[str], change: Callable[[System], System]
) -> Outlook:
    systems = tuple(change(s) if s.name in names else s for s in outlook.experiment.systems)
    experiment = outlook.experiment.model_copy(update={"systems": systems})
    cores = 1 if outlook.machine.is_cluster else outlook.machine.cores
    return replace(outlook, experiment=experiment, jobs=jobs_of(experiment, cores))
