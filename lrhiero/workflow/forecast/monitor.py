"""Watching a run: lines of progress, a better forecast as the text is known, and the record."""

import json
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from lrhiero.config.inputs import DOWNLOADS
from lrhiero.corpus.reading.space import format_size
from lrhiero.experiment_paths import results_folder
from lrhiero.progress import Pace, format_time
from lrhiero.workflow.footprint import disk_bytes, memory_bytes
from lrhiero.workflow.forecast.machine import free_disk
from lrhiero.workflow.forecast.outlook import Outlook
from lrhiero.workflow.forecast.remedies import is_refused
from lrhiero.workflow.forecast.schedule import Usage
from lrhiero.workflow.forecast.time_left import Running, time_left
from lrhiero.workflow.job_log import job_name, posted_seconds

_TELLING = ("prepare_training", "prepare_monolingual", "encode_bitext")
"""After these jobs, more is known of the work."""
_NEWS = 1.25
"""A forecast that changes by this factor is shown again."""
_LONG_SECONDS = 30


class Monitor:
    """Jobs go by their logs."""

    def __init__(self, outlook: Outlook, is_quiet: bool = False) -> None:
        self.outlook = self._first = outlook
        self.is_refused = False
        self._is_quiet, self._lock = is_quiet, threading.Lock()
        self._results = results_folder(outlook.experiment)
        self._tasks = {task.job.logs[0]: task for task in outlook.tasks if task.job.logs}
        self._running: dict[str, float] = {}
        self._finished: dict[str, float] = {}
        self._costs: dict[str, dict] = {}
        self._other_jobs = 0
        self._date, self._began = datetime.now().astimezone(), time.monotonic()
        self._cpu_before = time.process_time()
        folders = [path.resolve() for path in (self._results, DOWNLOADS)]
        self._memory, self._disk = _Peak(memory_bytes), _Peak(lambda: disk_bytes(folders))
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)

    def start(self) -> None:
        if not self._first.tasks:  # As under --touch.
            return
        self._disk_before = self._disk.look()
        self._say(*self.outlook.describe())
        self._thread.start()

    def job_started(self, log: str | None) -> None:
        with self._lock:
            if log in self._tasks and log not in self._finished:
                self._running[log] = time.monotonic()

    def job_failed(self, log: str | None) -> None:
        with self._lock:
            self._running.pop(log or "", None)

    def job_finished(self, log: str | None) -> None:
        if log not in self._tasks:
            self._other_jobs += 1
            return
        with self._lock:
            self._finished[log] = time.monotonic() - self._running.pop(log, time.monotonic())
        with suppress(OSError, ValueError):
            self._costs[log] = json.loads(Path(log).with_suffix(".cost.json").read_bytes())
        if self._tasks[log].job.rule_name in _TELLING and not self.is_refused:
            self._revise()

    def close(self, outcome: str) -> None:
        """Print and record what the run took, beside the forecast at its start."""
        if not self._first.tasks:
            return
        self._ended.set()
        self._thread.join()
        took, forecast = self._took(), self._first.usage
        self._say(self._jobs_done())
        if outcome == "finished":
            self._say(f"took {_figures(took)}", f"  the forecast was {_figures(forecast)}")
        by_rule: dict[str, list[float]] = defaultdict(lambda: [0, 0])
        for job, cost in self._first.tasks:
            if job.logs and job.logs[0] in self._costs:
                by_rule[job.rule_name][0] += cost.seconds
                by_rule[job.rule_name][1] += self._costs[job.logs[0]]["cpu_seconds"]
        record = {
            "started": self._date.isoformat(timespec="seconds"),
            "outcome": outcome,
            "jobs": len(self._first.tasks),
            "jobs_done": len(self._finished) + self._other_jobs,
            "cores": self._first.machine.cores,
            "is_guess": bool(self._first.guessed),
            "forecast": {name: round(value) for name, value in forecast._asdict().items()},
            "took": {name: round(value) for name, value in took._asdict().items()},
            "cpu_seconds_by_rule": {
                rule: {"forecast": round(foreseen, 1), "took": round(spent, 1)}
                for rule, (foreseen, spent) in by_rule.items()
            },
        }
        self._append("runs.jsonl", json.dumps(record))

    def _revise(self) -> None:
        machine = replace(self.outlook.machine, free_disk=free_disk(self._results))
        before, after = self.outlook, replace(self.outlook.after(self._finished), machine=machine)
        tasks = {task.job.logs[0]: task for task in after.tasks if task.job.logs}
        old, new = (
            sum(each[log].cost.seconds + 1 for log in tasks) for each in (self._tasks, tasks)
        )
        self.outlook, self._tasks = after, self._tasks | tasks
        self.is_refused = is_refused(after)
        has_changed = max(old, new) > max(_NEWS * min(old, new), 2 * _LONG_SECONDS)
        if has_changed or len(after.guessed) < len(before.guessed) or self.is_refused:
            self._say(*after.describe())
        if self.is_refused:
            self._say("The rest of the run cannot fit. It stops when the running jobs have ended.")

    def _watch(self) -> None:
        pace = Pace()
        while not self._ended.wait(1):
            self._memory.look_if_due()
            self._disk.look_if_due()
            if pace.is_due(time.monotonic() - self._began):
                self._say(*self._progress())

    def _progress(self) -> list[str]:
        now = time.monotonic()
        with self._lock:
            finished, started = dict(self._finished), dict(self._running)
        running = {log: Running(now - at, posted_seconds(Path(log))) for log, at in started.items()}
        tasks, machine = list(self._tasks.values()), self.outlook.machine
        left, of_job = time_left(tasks, machine, finished, running)
        share = min(0.99, (now - self._began) / (now - self._began + left))
        lines = [f"{self._jobs_done()}, {share:.0%}, about {format_time(left)} left"]
        for log, (seconds, posted) in running.items():
            if posted is None and seconds > _LONG_SECONDS and not machine.is_cluster:
                lines.append(f"{job_name(Path(log))}: about {format_time(of_job[log])} left")
        return lines

    def _jobs_done(self) -> str:
        minutes, seconds = divmod(round(time.monotonic() - self._began), 60)
        clock = f"{minutes // 60}:{minutes % 60:02}" if minutes >= 60 else minutes
        done = len(self._finished) + self._other_jobs
        return f"{clock}:{seconds:02}  {done} of {len(self._first.tasks)} jobs done"

    def _took(self) -> Usage:
        self._disk.look()
        self._memory.look()
        costs = self._costs.values()
        cpu = time.process_time() - self._cpu_before + sum(cost["cpu_seconds"] for cost in costs)
        # Jobs on other machines, and short ones, are not seen from here.
        memory = max([self._memory.peak, *(cost.get("held_mb", 0) << 20 for cost in costs)])
        disk = self._disk.peak - self._disk_before
        return Usage(cpu, time.monotonic() - self._began, memory, disk)

    def _say(self, *lines: str) -> None:
        self._append("run.log", *(f"{datetime.now():%F %T} {line}" for line in lines))
        if not self._is_quiet:
            with suppress(OSError):
                print(*lines, sep="\n", file=sys.stderr, flush=True)

    def _append(self, name: str, *lines: str) -> None:
        with suppress(OSError):  # A full disk is for the jobs to report.
            (self._results / "logs").mkdir(exist_ok=True)
            with (self._results / "logs" / name).open("a", encoding="utf-8") as file:
                print(*lines, sep="\n", file=file)


def _figures(usage: Usage) -> str:
    memory, disk = map(format_size, (usage.memory_bytes, usage.disk_bytes))
    return f"{format_time(usage.cpu_seconds)} of CPU, {memory} of memory and {disk} of disk"


class _Peak:
    _PAUSE = 200
    """Times as long as a look has taken, so that watching costs next to nothing."""

    def __init__(self, measure: Callable[[], int]) -> None:
        self._measure, self._next, self.peak = measure, 0.0, 0

    def look(self) -> int:
        started, value = time.thread_time(), self._measure()
        self._next = time.monotonic() + self._PAUSE * (time.thread_time() - started)
        self.peak = max(self.peak, value)
        return value

    def look_if_due(self) -> None:
        if time.monotonic() >= self._next:
            self.look()
