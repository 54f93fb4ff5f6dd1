"""From a config's data to an experiment: named systems looked up, and sweeps expanded."""

from collections.abc import Iterator
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError

from lrhiero.config.catalog import Overrides, merged, named_system, nearest_name
from lrhiero.config.corpus import files_in
from lrhiero.config.document import Document, Place
from lrhiero.config.experiment import Experiment, Name
from lrhiero.config.problems import Problems
from lrhiero.config.sweeps import MAX_SYSTEMS, point_name, sweep_points
from lrhiero.config.system import System, SystemSettings

DEFAULT_SYSTEMS = ("gnf-1", "gnf-2", "gnf-3", "gnf-4", "gnf-4-lrm", "hiero")


class SystemEntry(SystemSettings):
    """A named system with some settings changed. A list of values makes a sweep."""

    name: Name | None = None
    """What the report calls it. By default the name of `base`."""
    base: str | None = None
    """The named system to start from, if `name` is not one."""
    pairs: tuple[str, ...] | None = Field(default=None, min_length=1)
    """The names of the pairs to run it on. By default all."""


class Config(Experiment):
    """An lrhiero experiment. Each system is trained on every pair, or on those that it names."""

    systems: tuple[Any, ...] = Field(default=DEFAULT_SYSTEMS, min_length=1)
    """Names such as `gnf-2-lrm`, or mappings that change a named system."""
    defaults: dict[str, Any] = Field(default_factory=dict)
    """Settings for all systems. Those in a system's own mapping win."""


def resolve(document: Document, directory: Path) -> Experiment:
    """Paths are relative to `directory`. One error names every problem."""
    problems, data = Problems(document), document.data
    if not isinstance(data, dict):
        problems.add("expected keys such as `name`, `pairs` and `systems`", ())
        raise problems.as_error()
    if isinstance(data.get("systems"), str | dict):
        data = data | {"systems": [data["systems"]]}
    try:
        config = Config.model_validate(data, context={"directory": directory})
    except ValidationError as error:
        problems.add_invalid(error, Config, ())
    systems = _all_systems(data, problems)
    problems.raise_any()

    _check_pairs(data, config, problems)
    _check_baseline(config, systems, problems)
    _check_files(config, problems)
    problems.raise_any()
    fields = {name: getattr(config, name) for name in Experiment.model_fields}
    fields["systems"] = tuple(systems)
    return Experiment.model_construct(**fields)


def _all_systems(data: dict[str, Any], problems: Problems) -> list[System]:
    entries, defaults = data.get("systems", list(DEFAULT_SYSTEMS)), data.get("defaults", {})
    if not isinstance(entries, list) or not isinstance(defaults, dict):
        return []  # Refused already.
    systems: dict[str, System] = {}
    for index, entry in enumerate(entries):
        place = ("systems", index)
        try:
            for system in _systems_of(entry, defaults, problems, place):
                # Some file systems would give both the same folder.
                if systems.setdefault(system.name.casefold(), system) is not system:
                    raise ValueError(f"two systems are called {system.name!r}: give one a `name`")
        except ValueError as error:
            problems.add(str(error), place)
        if len(systems) > MAX_SYSTEMS:
            problems.add(f"there are over {MAX_SYSTEMS} systems", place)
            break
    return list(systems.values())


def _systems_of(
    entry: Any, defaults: Overrides, problems: Problems, place: Place
) -> Iterator[System]:
    own = dict(entry) if isinstance(entry, dict) else {"name": entry}
    name, base = own.pop("name", None), own.pop("base", None)
    name, base = name or base, base or name
    pairs = _as_list(own.pop("pairs", None))
    if "pairs" in defaults:
        problems.add("belongs in a system's own mapping", ("defaults", "pairs"))
        return
    if not isinstance(base, str) or isinstance(name, list | dict):
        raise ValueError("expected the name of a system, or a mapping with a `name` or a `base`")
    if (named := named_system(base)) is None:
        remedy = "; or say which to start from with `base`" if own and name == base else ""
        raise ValueError(
            f"no system is called {base!r}; the nearest is {nearest_name(base)!r}{remedy}"
        )

    for values, point in sweep_points(merged(defaults, own)):
        naming = {"name": point_name(str(name), values), "base": base, "pairs": pairs}
        given = merged(named, point) | naming
        try:
            checked = SystemEntry.model_validate(given)
        except ValidationError as error:
            problems.add_invalid(error, SystemEntry, place, ("defaults",))
            continue
        swept = {path: _value_at(checked, path) for path in values}
        yield System(**dict(checked), sweep=str(name) if values else None, swept=swept)


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float) else value


def _check_pairs(data: dict[str, Any], config: Config, problems: Problems) -> None:
    for index, entry in enumerate(data.get("systems", ())):
        names = _as_list(entry.get("pairs")) if isinstance(entry, dict) else None
        for item, name in enumerate(map(str, names or ())):
            if name not in config.pairs:
                nearest = get_close_matches(name, config.pairs, 1, 0)[0]
                cause = f"no pair is called {name!r}; the nearest is {nearest!r}"
                problems.add(cause, ("systems", index, "pairs", item))


def _check_baseline(config: Config, systems: list[System], problems: Problems) -> None:
    name = config.baseline or systems[0].name
    baseline = next((system for system in systems if system.name == name), None)
    if baseline is None:
        problems.add(f"{name!r} is not among the systems", ("baseline",))
    elif lacking := [repr(pair) for pair in config.pairs if not baseline.runs_on(pair)]:
        problems.add(
            f"the baseline {name!r} has to run on every pair, and lacks {', '.join(lacking)}:"
            " drop its `pairs`, or name another system as `baseline`",
            ("baseline",),
            ("systems", 0, "pairs"),
        )


def _value_at(settings: Any, path: str) -> Any:
    for key in path.split("."):
        settings = getattr(settings, key)
    return settings


def _check_files(config: Config, problems: Problems) -> None:
    for name, pair in config.pairs.items():
        for key, value in pair:
            for file in files_in(value):
                if file.path and (cause := _why_unusable(file.path)):
                    problems.add(f"{file.path} {cause}", ("pairs", name, key))


def _why_unusable(path: Path) -> str | None:
    try:
        return None if path.is_file() else "is not a file" if path.exists() else "does not exist"
    except OSError as error:
        return f"cannot be read: {error.strerror}"
