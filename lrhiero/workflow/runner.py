"""Calls a stage's function with a job's arguments, with a log and a record of its cost."""

import fcntl
import json
import logging
import resource
import time
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, get_origin, get_type_hints

from pydantic import TypeAdapter

from lrhiero.allocation import reuse_freed_memory
from lrhiero.config.base import Resources
from lrhiero.errors import LrhieroError, describe_failure
from lrhiero.files import write_json
from lrhiero.interrupts import ctrl_c_kills
from lrhiero.workflow.limits import allow_many_open_files
from lrhiero.workflow.progress import log_to

OVERHEAD_MB = 1500
"""What a job declares beyond the memory that it may fill with data."""

_log = logging.getLogger("lrhiero")


def run_job(function_path: str, arguments: Sequence[str]) -> int:
    started = time.monotonic()
    reuse_freed_memory()
    allow_many_open_files()
    options = _group(arguments)
    (log,), (threads,), (mem_mb,), (settings,) = map(
        options.pop, ("log", "threads", "mem_mb", "settings")
    )
    rule = Path(log).stem.partition("-")[0]
    resources = Resources(threads=int(threads), memory_mb=max(200, int(mem_mb) - OVERHEAD_MB))
    try:
        with Path(log).with_name(f".{Path(log).stem}.lock").open("w") as lock:
            # The same job of a run that was killed may still be writing.
            fcntl.flock(lock, fcntl.LOCK_EX)
            log_to(Path(log), rule)
            _call(_function(function_path), options, json.loads(settings), resources)
            cost = {"rule": rule, "threads": resources.threads, **_usage(started)}
            write_json(Path(log).with_suffix(".cost.json"), cost)
            _log.debug("finished in %.1f CPU seconds", cost["cpu_seconds"])
    except (LrhieroError, OSError, MemoryError) as error:
        _log.error("%s", describe_failure(error))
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


def _usage(started: float) -> dict[str, Any]:
    usages = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    return {
        "cpu_seconds": round(sum(usage.ru_utime + usage.ru_stime for usage in usages), 3),
        "wall_seconds": round(time.monotonic() - started, 3),
        "peak_mb": _peak_bytes() >> 20,
    }


def _peak_bytes() -> int:
    # On Linux getrusage would count the memory of Snakemake, from which this process was forked.
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) << 10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
