"""A report's results.tsv and claims.tsv."""

import re
from os import PathLike
from pathlib import Path

import pandas as pd

from lrhiero.errors import InputError
from lrhiero.exchange.weights.feature_format import NUMBER
from lrhiero.experiment_paths import folder_name
from lrhiero.frames.columns import TEXT
from lrhiero.frames.folders import Place, existing, place_of
from lrhiero.report.spreadsheet import read_numbered_tsv

# Cells can't tell a column's type: a system may be called 007, and a column may be empty.
_TEXTS = {
    *("pair", "system", "baseline", "rules_estimated"),
    *("paper", "claim", "against", "measure", "expected", "published", "effect", "verdict"),
    *("fair_baseline", "also_differs_in", "covers_tuning", "fair_verdict", "distinct_verdict"),
}
_COUNTS = {
    *("rules", "covered", "runs", "dev_sentences", "search_errors", "model_errors"),
    *("searched_sentences", "missed_references"),
}
_MEASURES = re.compile(
    r"(.+\.|dev_)?(bleu|chrf|ter)(_detokenized|_run_deviation|(_gain)?(_low|_high)?)"
    r"|lm_queries|ms_per_sentence|p_value|ours|low|high"
)
_NUMBER = re.compile(rf"\s*{NUMBER}\s*")


def read_results(path: str | PathLike[str]) -> pd.DataFrame:
    """A row for each pair and system, with the columns of results.tsv.

    `path` is that file, or an experiment's folder under reports/ or results/. The folder of a pair
    or of a system gives only its rows.
    """
    return _read_table(path, "results.tsv", "bleu")


def read_claims(path: str | PathLike[str]) -> pd.DataFrame:
    """A row for each claim of the papers and each pair, with the columns of claims.tsv.

    `path` is that file, or any folder that `read_results` takes.
    """
    return _read_table(path, "claims.tsv", "verdict")


def _read_table(path: str | PathLike[str], name: str, own_column: str) -> pd.DataFrame:
    file, place = _find(existing(path), name)
    rows = read_numbered_tsv(file, required=("pair", "system", own_column))
    if not rows:
        raise InputError("there are no rows under the header", file)
    columns = {
        column: _typed(column, {line: row[column] for line, row in rows.items()}, file)
        for column in next(iter(rows.values()))
    }
    is_chosen = [place is None or _is_about(row, place) for row in rows.values()]
    if name == "results.tsv" and not any(is_chosen):
        raise InputError(f"{file} has no row for this folder", path)
    return pd.DataFrame(columns)[is_chosen].reset_index(drop=True)


def _find(path: Path, name: str) -> tuple[Path, Place | None]:
    if not path.is_dir():
        return path, None
    if (path / name).exists():
        return path / name, None
    if (place := place_of(path)) is None:
        raise InputError(f"has no {name}, and is not the folder of an experiment", path)
    if not (place.report / name).exists():
        raise InputError("no such file: a run writes it as its last step", place.report / name)
    return place.report / name, place


def _is_about(row: dict[str, str], place: Place) -> bool:
    systems = [folder_name(row[column]) for column in ("system", "against") if column in row]
    return place.pair in (None, folder_name(row["pair"])) and place.system in (None, *systems)


def _typed(column: str, cells: dict[int, str], file: Path) -> pd.Series:
    """A column of another name holds numbers if each of its cells is one or is empty."""
    words = [line for line, cell in cells.items() if cell and not _NUMBER.fullmatch(cell)]
    holds_numbers = column in _COUNTS or _MEASURES.fullmatch(column)
    if column in _TEXTS or (words and not holds_numbers):
        return pd.Series([cell or None for cell in cells.values()], dtype=TEXT)
    if words:
        cause = f"{column} is {cells[words[0]][:40]!r}, where a number such as 1234.5 belongs"
        raise InputError(cause, file, words[0])
    numbers = {line: float(cell) if cell else None for line, cell in cells.items()}
    if column not in _COUNTS:
        return pd.Series(list(numbers.values()), dtype="float64")
    for line, number in numbers.items():
        if number is not None and not (number.is_integer() and 0 <= number < 2**53):
            raise InputError(f"{column} is {cells[line][:40]!r}, which is no count", file, line)
    return pd.Series(list(numbers.values()), dtype="Int64")
