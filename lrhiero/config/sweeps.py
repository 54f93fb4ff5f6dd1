"""A list in place of a setting's value stands for one system for each of its items."""

import math
from collections.abc import Iterator
from itertools import product
from typing import Any

from lrhiero.config.catalog import Overrides, merged

MAX_SYSTEMS = 500

LIST_SETTINGS = ("cutoffs", "excluded_patterns", "prune")
"""Their value is a list in any case."""


def sweep_points(settings: Overrides) -> Iterator[tuple[dict[str, Any], Overrides]]:
    """Each combination of the listed values, by dotted path, with the settings that it gives."""
    axes = dict(_axes(settings, ()))
    for path, values in axes.items():
        if not values or any(isinstance(value, list | dict) for value in values):
            raise ValueError(f"`{'.'.join(path)}` needs one value, or a list of single values")
    if (size := math.prod(map(len, axes.values()))) > MAX_SYSTEMS:
        raise ValueError(f"the lists give {size:,} systems, and the limit is {MAX_SYSTEMS}")
    for combination in product(*axes.values()):
        point = settings
        for path, value in zip(axes, combination, strict=True):
            for key in reversed(path):
                value = {key: value}
            point = merged(point, value)
        yield dict(zip(map(".".join, axes), combination, strict=True)), point


def point_name(sweep: str, values: dict[str, Any]) -> str:
    """`gnf-2+pop_limit=100`. A setting is named in full if its last part would not tell it."""
    ends = [path.rpartition(".")[2] for path in values]
    parts = [
        f"{end if ends.count(end) == 1 else path}={spelled(value)}"
        for end, (path, value) in zip(ends, values.items(), strict=True)
    ]
    return "+".join([sweep, *parts])


def spelled(value: Any) -> str:
    return "null" if value is None else str(value).lower()


def _axes(settings: Overrides, above: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], list]]:
    for key, value in settings.items():
        if isinstance(value, dict):
            yield from _axes(value, (*above, key))
        elif isinstance(value, list) and key not in LIST_SETTINGS:
            yield (*above, key), value
