"""Finding one's way from any folder of an experiment, without its config. See layout.py."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from lrhiero.errors import InputError
from lrhiero.experiment_paths import SHARED
from lrhiero.model.manifest import MANIFEST, read_manifest

_RUN = re.compile(r"run-(\d+)")


class Place(NamedTuple):
    """An experiment, or a part of it. All are the names of folders."""

    project: Path
    experiment: str
    pair: str | None = None
    system: str | None = None
    run: str | None = None

    @property
    def report(self) -> Path:
        return self.project / "reports" / self.experiment

    @property
    def results(self) -> Path:
        return self.project / "results" / self.experiment


@dataclass(frozen=True)
class Run:
    """One tuning run of one system on one pair."""

    pair_folder: Path
    system_folder: Path
    number: int
    """From 1."""

    @property
    def model(self) -> Path:
        return self.system_folder / (f"run-{self.number}" if self.number > 1 else "") / "model"

    def manifest(self) -> dict[str, Any]:
        return read_manifest(self.model, "model")

    def shared(self, pattern: str) -> list[Path]:
        """Among the parts that the pair's systems are made of."""
        return sorted(self.pair_folder.glob(f"{SHARED}*/{pattern}"))


def existing(path: str | PathLike[str]) -> Path:
    if not (found := Path(path).expanduser()).exists():
        raise InputError("no such file or folder", path)
    return found


def runs_in(folder: Path) -> list[Run]:
    """Those with a model, in the folder of an experiment, a pair, a system, a run or its model."""
    folder = folder.resolve()
    for depth, pair in enumerate([folder, *folder.parents][:4]):
        if _is_pair(pair):
            runs = list(_runs_of(pair))
            return [run for run in runs if depth == 0 or run.model.is_relative_to(folder)]
    return [run for pair in sorted(folder.iterdir()) if _is_pair(pair) for run in _runs_of(pair)]


def place_of(folder: Path) -> Place | None:
    """For a folder under results/ or reports/, one of those, or the folder that holds them."""
    absolute = Path(os.path.normpath(folder.absolute()))
    for spelling in (absolute, folder.resolve()):  # results/ may be a link to a disk.
        for top in [spelling, *spelling.parents][:6]:
            if top.name in ("results", "reports") and top != spelling:
                names = spelling.relative_to(top).parts
                names = names[:1] if top.name == "reports" else _without_model(names)
                if len(names) <= 4 and _is_experiment(place := Place(top.parent, *names)):
                    return place
    is_top = absolute.name in ("results", "reports")
    return _only_experiment(absolute) or (_only_experiment(absolute.parent) if is_top else None)


def _without_model(names: tuple[str, ...]) -> tuple[str, ...]:
    return names[:-1] if len(names) > 3 and names[-1] == "model" else names


def _is_experiment(place: Place) -> bool:
    return (place.report / "results.tsv").is_file() or any(place.results.glob(f"*/{SHARED}*"))


def _only_experiment(project: Path) -> Place | None:
    names = {path.name for top in ("results", "reports") for path in project.glob(f"{top}/*")}
    found = [name for name in sorted(names) if _is_experiment(Place(project, name))]
    if len(found) > 1:
        cause = f"holds the experiments {', '.join(found)}; give the folder of one"
        raise InputError(f"{cause}, such as reports/{found[0]}", project)
    return Place(project, found[0]) if found else None


def _is_pair(folder: Path) -> bool:
    return any(folder.glob(f"{SHARED}*/"))


def _runs_of(pair: Path) -> Iterator[Run]:
    for system in sorted(filter(Path.is_dir, pair.iterdir())):
        further = (_RUN.fullmatch(path.name) for path in system.iterdir())
        for number in [1, *sorted(int(found[1]) for found in further if found)]:
            if ((run := Run(pair, system, number)).model / MANIFEST).is_file():
                yield run
