"""Which of an experiment's systems stand for those of a paper.

A role is a system's name, such as `gnf-2-lrm`. It may hold `K` for any number of gaps, or end in
`+gaps=N`. Systems are told by their settings, so renamed ones and the points of a sweep count too.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from lrhiero.config.catalog import merged, named_system
from lrhiero.config.system import System, SystemSettings

FAIR_HIERO = "hiero-loose"
"""Hiero with the loose phrases that the other grammars have."""

GAPS = "grammar.gaps"
LOOSE = "grammar.loose_terminals"
DEFINING = {
    "grammar.kind",
    GAPS,
    LOOSE,
    "grammar.labels",
    "induction.method",
    "pruning.method",
    "search.decoder",
    "search.pruning",
    "search.orientations",
    "search.right_boundary",
    "search.queue_diversity",
}
"""The settings that make a system another, where the rest only adjust it."""

Flat = frozenset[tuple[str, Any]]


def cast(roles: Sequence[str], systems: Sequence[System]) -> dict[str, System]:
    """A system for as many roles as can be filled, and those as alike as possible otherwise."""
    others = {system.grammar.gaps for system in systems} if "K" in "".join(roles) else set()
    gaps = [2, *sorted(others - {2})]
    casts = (_cast({role: role.replace("K", str(k)) for role in roles}, systems) for k in gaps)
    return max(casts, key=len)


def name_for(role: str, chosen: dict[str, System]) -> str:
    """The name of the role's system, or else the name by which to add one to those chosen."""
    gaps = next((system.grammar.gaps for other, system in chosen.items() if "K" in other), 2)
    return chosen[role].name if role in chosen else role.replace("K", str(gaps))


def gap_series(systems: Sequence[System]) -> list[list[System]]:
    """Each set of GNF systems that differ in their number of gaps alone; the longest first."""
    free = GAPS, "tuning.runs"  # More runs only measure the same system better.
    families: dict[Flat, dict[int, System]] = defaultdict(dict)
    for system in systems:
        if system.grammar.kind == "gnf":
            rest = frozenset(item for item in flat_settings(system) if item[0] not in free)
            families[rest].setdefault(system.grammar.gaps, system)
    series = [[family[gaps] for gaps in sorted(family)] for family in families.values()]
    return sorted((each for each in series if len(each) > 1), key=len, reverse=True)


def flat_settings(system: SystemSettings) -> Flat:
    """Each setting by its dotted path."""
    return frozenset(_flatten(system.model_dump(include=set(SystemSettings.model_fields))))


def _cast(names: dict[str, str], systems: Sequence[System]) -> dict[str, System]:
    settings = {system.name: flat_settings(system) for system in systems}

    def alike(name: str, defining: set[str]) -> list[System]:
        wanted = _identity(_named(name), name, defining)
        return [s for s in systems if _identity(settings[s.name], s.base, defining) == wanted]

    # A system whose loose phrases were switched fills its role only if no other does.
    candidates = {
        role: found
        for role, name in names.items()
        if (found := alike(name, DEFINING) or alike(name, DEFINING - {LOOSE}))
    }

    def distance(role: str, system: System, anchor: System) -> tuple[int, int]:
        own = settings[system.name]
        return len(own ^ settings[anchor.name]), len(own ^ _named(names[role]))

    def around(anchor: System) -> dict[str, System]:
        return {
            role: min(found, key=lambda system: distance(role, system, anchor))
            for role, found in candidates.items()
        }

    def spread(chosen: dict[str, System]) -> list[int]:
        distances = [
            distance(role, s, other) for role, s in chosen.items() for other in chosen.values()
        ]
        return [sum(column) for column in zip(*distances, strict=True)]

    anchors = min(candidates.values(), key=len, default=[])
    return min(map(around, anchors), key=spread, default={})


def _identity(settings: Flat, base: str, defining: set[str]) -> Flat:
    """The defining settings, and whatever else the base name sets: `lr-best` is no `gnf-2-lrm`."""
    preset = _flatten(named_system(base.partition("+")[0]) or {})
    own = (item for item in settings if item[0] in defining)
    return frozenset([*own, *(item for item in preset if item[0] not in defining)])


@cache
def _named(role: str) -> Flat:
    name, _, gaps = role.partition("+gaps=")
    if (overrides := named_system(name)) is None:
        raise ValueError(f"no system is called {name!r}")
    overrides = merged(overrides, {"grammar": {"gaps": int(gaps)}} if gaps else {})
    return flat_settings(SystemSettings.model_validate(overrides))


def _flatten(settings: dict[str, Any], above: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in settings.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{above}{key}.")
        else:
            yield above + key, tuple(value) if isinstance(value, list) else value
