"""Files of earlier runs that a reader, or the report, would take for those of this one."""

import shutil
from collections.abc import Iterable
from pathlib import Path

OUTDATED = "_outdated"
"""The folder, within a report's own, where it lies until the next one is written."""

_REPORT_FILES = ("index.html", "results.tsv", "claims.tsv", "summary.txt", "tables", "charts")
_SHOWN_IF_FOUND = ("logs/*.cost.json", "labels/*.json", "own-reach.json", "effort.json")
"""What the report takes from a folder without asking whether the config has a use for it."""
_HIDDEN = ".unused"


def set_report_aside(folder: Path) -> None:
    """A run that fails, or stops half way, must not leave a report of other results."""
    present = [folder / name for name in _REPORT_FILES if (folder / name).exists()]
    if (folder / "index.html") in present:  # It is written last.
        discard_outdated_report(folder)
    for path in present:
        (folder / OUTDATED).mkdir(exist_ok=True)
        if not (folder / OUTDATED / path.name).exists():
            path.rename(folder / OUTDATED / path.name)
        elif path.is_dir():  # Of a report that was never finished.
            shutil.rmtree(path)
        else:
            path.unlink()


def discard_outdated_report(folder: Path) -> None:
    shutil.rmtree(folder / OUTDATED, ignore_errors=True)


def hide_unplanned(outputs: Iterable[Path], logs: Iterable[Path]) -> None:
    """Rename what no job of the run keeps up to date, until a config asks for it again.

    `outputs` and `logs` are of all jobs, done or not.
    """
    costs = {log.with_suffix(".cost.json") for log in logs}
    planned = costs | set(outputs)
    for folder in {cost.parent.parent for cost in costs}:
        for pattern in _SHOWN_IF_FOUND:
            for hidden in list(folder.glob(pattern + _HIDDEN)):
                if hidden.with_suffix("") in planned and not hidden.with_suffix("").exists():
                    hidden.rename(hidden.with_suffix(""))
            for path in set(folder.glob(pattern)) - planned:
                path.replace(path.with_name(path.name + _HIDDEN))
