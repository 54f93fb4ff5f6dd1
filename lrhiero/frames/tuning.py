"""The histories of tuning runs."""

import json
from collections.abc import Iterator
from functools import cache
from os import PathLike
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints
from urllib.parse import unquote

import pandas as pd

from lrhiero.corpus.reading.text import decode_text, open_bytes
from lrhiero.errors import InputError
from lrhiero.frames.columns import TEXT
from lrhiero.frames.folders import Run, existing, place_of, runs_in
from lrhiero.model.manifest import MANIFEST, read_manifest
from lrhiero.tune.history import Iteration

Row = dict[str, Any]

_HISTORY = "history.json"
_DTYPES: dict[type, Any] = {str: TEXT, int: "Int64", float: "float64", bool: "boolean"}


def read_tuning(path: str | PathLike[str]) -> pd.DataFrame:
    """A row for each iteration of each tuning run, with a column such as `weights.lm` a weight.

    `path` is the folder of an experiment, a pair, a system or one run, or a history.json.
    """
    rows = [
        row for names, file in _histories(existing(path)) for row in _rows_of_history(file, names)
    ]
    names = dict.fromkeys(name for row in rows for name in row)
    # Systems differ in their features, so those that come late would stand apart.
    groups = list(dict.fromkeys(name.partition(".")[0] for name in names if "." in name))
    ordered = [name for name in names if "." not in name]
    ordered += [name for group in groups for name in names if name.startswith(f"{group}.")]
    return pd.DataFrame({name: _typed(name, [row.get(name) for row in rows]) for name in ordered})


def _histories(path: Path) -> Iterator[tuple[Row, Path]]:
    if not path.is_dir() or (path / _HISTORY).exists():
        yield dict.fromkeys(("pair", "system", "run")), path / _HISTORY if path.is_dir() else path
        return
    runs = runs_in(path)
    if not runs and (place := place_of(path)) and not place.pair and place.results.is_dir():
        runs = runs_in(place.results)
    if not runs:
        cause = "has no tuned system: give a folder under results/NAME, which keeps the histories"
        raise InputError(cause, path)
    manifest_of = cache(lambda model: read_manifest(model, "model"))
    for run in runs:
        manifest = run.manifest()
        tuned = {file: manifest_of(file.parent) for file in run.shared(f"tuned/*/model/{MANIFEST}")}
        try:
            system, history = manifest["provenance"]["system"], _history_of(run, manifest, tuned)
        except (KeyError, TypeError) as error:
            raise InputError(f"damaged, or not from a run ({error!r})", run.model) from None
        yield {"pair": unquote(run.pair_folder.name), "system": system, "run": run.number}, history


def _history_of(run: Run, manifest: Row, tuned: dict[Path, Row]) -> Path:
    """A system's model is a tuned one with another search, which is no narrower."""

    def origin(model: Row) -> object:
        return model["files"], model["weights"], model["provenance"]["tuning"]

    def distance(file: Path) -> tuple[int, int]:
        search = tuned[file]["search"]
        differing = sum(search.get(key) != value for key, value in manifest["search"].items())
        return differing, -search["pop_limit"]

    alike = [file for file, model in tuned.items() if origin(model) == origin(manifest)]
    if not alike:
        raise InputError(f"no {_HISTORY} of this model is left in the pair's folder", run.model)
    return min(alike, key=distance).parents[1] / _HISTORY


def _rows_of_history(file: Path, names: Row) -> list[Row]:
    """What holds for the whole run is in each row, with `final_` before an iteration's names."""
    history = _read_json(file)
    iterations = history.pop("iterations", None) if isinstance(history, dict) else None
    if not (iterations and isinstance(iterations, list)):
        raise InputError("not the history of a tuning run: it has no `iterations`", file)
    for number, iteration in enumerate(iterations, 1):
        if not isinstance(iteration, dict):
            raise InputError(f"damaged: iteration {number} is {iteration!r}", file)
    taken = {*_field_types(), *(name for iteration in iterations for name in iteration)}
    of_run = {f"final_{name}" if name in taken else name: value for name, value in history.items()}
    rows = [names | _flat(iteration) | _flat(of_run) for iteration in iterations]
    for number, row in enumerate(rows, 1):
        for name, value in row.items():
            if (kind := _declared_type(name)) and not _is_of_type(value, kind):
                raise InputError(f"damaged: in iteration {number}, {name} is {value!r}", file)
    return rows


def _read_json(file: Path) -> Any:
    with open_bytes(file) as stream:
        text = "".join(decode_text(stream, file, None)).removeprefix("\ufeff")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"damaged, or not JSON: {error.msg}", file, error.lineno) from None
    except RecursionError:
        raise InputError("damaged: it is nested too deeply", file) from None


def _flat(fields: Row) -> Row:
    flat: Row = {}
    for name, value in fields.items():
        if value is None and _field_types().get(name) is dict:
            weights = fields.get("weights")
            value = dict.fromkeys(weights if isinstance(weights, dict) else ())
        if isinstance(value, dict):
            flat |= {f"{name}.{key}": each for key, each in value.items()}
        else:
            flat[name] = value
    return flat


@cache
def _field_types() -> dict[str, type]:
    def plain(hint: Any) -> type:
        if isinstance(hint, UnionType):
            hint = next(each for each in get_args(hint) if each is not NoneType)
        return get_origin(hint) or hint

    return {name: plain(hint) for name, hint in get_type_hints(Iteration).items()}


def _declared_type(column: str) -> type | None:
    """Unlike the values, it holds for an empty column too."""
    field, is_part, _ = column.removeprefix("final_").partition(".")
    if is_part:
        return float if field.endswith("weights") else None
    kind = ({"pair": str, "system": str, "run": int} | _field_types()).get(field)
    return kind if kind in _DTYPES else None


def _is_of_type(value: object, kind: type) -> bool:
    if type(value) is int:
        return kind in (int, float) and abs(value) < 2**63
    return value is None or type(value) is kind


def _typed(column: str, values: list[Any]) -> pd.Series:
    declared = _declared_type(column)
    for kind in [declared] if declared else _DTYPES:
        if all(_is_of_type(value, kind) for value in values):
            is_empty = not declared and all(value is None for value in values)
            return pd.Series(values, dtype=_DTYPES[float if is_empty else kind])
    return pd.Series(values, dtype=object)
