"""Calls a stage's function with a job's arguments, with a log and a record of its cost."""

import fcntl
import json
import logging
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, get_origin, get_type_hints

from pydantic import TypeAdapter

from lrhiero.allocation import reuse_freed_memory
from lrhiero.config.base import Resources
from lrhiero.errors import LrhieroError
from lrhiero.files import write_json
from lrhiero.interrupts import ctrl_c_kills, repeat_ctrl_c_after_finalisers
from lrhiero.progress import Watch, telling, watching
from lrhiero.workflow.failures import describe_stop
from lrhiero.workflow.job_log import lock_file, log_to, posting_to
from lrhiero.workflow.job_usage import JobUsage
from lrhiero.workflow.limits import allow_many_open_files

OVERHEAD_MB = 1500
"""What a job declares beyond the memory that it may fill with data."""

_log = logging.getLogger("lrhiero")


def run_job(function_path: str, arguments: Sequence[str]) -> int:
    reuse_freed_memory()
    repeat_ctrl_c_after_finalisers()
    allow_many_open_files()
    options = _group(arguments)
    (log,), (threads,), (mem_mb,), (settings,) = map(
        options.pop, ("log", "threads", "mem_mb", "settings")
    )
    rule = Path(log).stem.partition("-")[0]
    resources = Resources(threads=int(threads), memory_mb=max(200, int(mem_mb) - OVERHEAD_MB))
    try:
        with lock_file(Path(log)).open("w") as lock:
            # The same job of a run that was killed may still be writing.
            fcntl.flock(lock, fcntl.LOCK_EX)
            log_to(Path(log))
            usage = JobUsage(Path(path) for paths in options.values() for path in paths)
            with watching(Watch(), usage.look, telling(), posting_to(lock.fileno())):
                _call(_function(function_path), options, json.loads(settings), resources)
            cost = {"rule": rule, "threads": resources.threads, **usage.totals()}
            write_json(Path(log).with_suffix(".cost.json"), cost)
            _log.debug("finished in %.1f CPU seconds", cost["cpu_seconds"])
    except (LrhieroError, OSError, MemoryError) as error:
        _log.error("%s", describe_stop(error))
        return 1
    except KeyboardInterrupt:
        return 130
    except Exception:
        _log.exception("this is a bug in lrhiero")
        return 1
    return 0


def _group(arguments: Sequence[str]) -> dict[str, list[str]]:
    options: dict[str, list[str]] = {}
    for argument in arguments:
        if argument.startswith("--"):
            values = options.setdefault(argument[2:].replace("-", "_"), [])
        else:
            values.append(argument)
    return options


def _function(path: str) -> Callable[..., object]:
    module, _, name = path.rpartition(".")
    with ctrl_c_kills():
        return getattr(import_module(f"lrhiero.{module}"), name)


def _call(
    function: Callable[..., object],
    paths: dict[str, list[str]],
    settings: dict[str, Any],
    resources: Resources,
) -> None:
    types = get_type_hints(function)
    given = {
        name: TypeAdapter(types[name]).validate_python(value)
        for name, value in settings.items()
        if not name.startswith("_")
    }
    for name, values in paths.items():
        if get_origin(types[name]) is Sequence:
            given[name] = list(map(Path, values))
        elif values:
            (given[name],) = map(Path, values)
    if "resources" in types:
        given["resources"] = resources
    function(**given)
