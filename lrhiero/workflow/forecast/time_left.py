"""The time that a run has left: its forecast, corrected by the jobs that have run."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lrhiero.workflow.forecast.machine import Machine
from lrhiero.workflow.forecast.schedule import Task, play, threads_of

_TRUST = 30
"""A forecast weighs as much as jobs of so many seconds that have met it."""
_OVERDUE = 0.15
"""A job that tells no time, and should have ended, gets this share of its time so far."""


class Running(NamedTuple):
    seconds: float
    posted: float | None
    """The seconds left, if the job tells them."""


def time_left(
    tasks: Sequence[Task],
    machine: Machine,
    finished: Mapping[str, float],
    running: Mapping[str, Running],
) -> tuple[float, dict[str, float]]:
    """For the run, and for each running job. Jobs go by their logs, and all times by the clock."""
    by_log = {task.job.logs[0]: task for task in tasks if task.job.logs}
    expected = {log: c.wall_seconds(threads_of(job, machine)) for log, (job, c) in by_log.items()}
    known = {log: so_far + rest for log, (so_far, rest) in running.items() if rest is not None}
    took: dict[str, float] = defaultdict(float)
    foreseen: dict[str, float] = defaultdict(float)
    for log, seconds in (known | dict(finished)).items():
        took[by_log[log].job.rule_name] += seconds
        foreseen[by_log[log].job.rule_name] += expected[log]
    overall = (sum(took.values()) + _TRUST) / (sum(foreseen.values()) + _TRUST)

    left, of_running = [], {}
    for log, (job, _) in by_log.items():
        if log in finished:
            continue
        seconds = (
            expected[log]
            * (took[job.rule_name] + _TRUST * overall)
            / (foreseen[job.rule_name] + _TRUST)
        )
        if log in running:
            so_far, posted = running[log]
            seconds = max(seconds - so_far, _OVERDUE * so_far) if posted is None else posted
            of_running[log] = seconds
            job = job.model_copy(update={"priority": float("inf")})
        left.append(Task(job, by_log[log].cost._replace(seconds=seconds, parallel=0)))
    return play(left, machine).wall_seconds, of_running
