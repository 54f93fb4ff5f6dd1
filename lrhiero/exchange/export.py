"""A model as the files of cdec, Joshua or Moses."""

import logging
import re
import shutil
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import get_args

import pyarrow as pa

from lrhiero.corpus.reading.text import write_lines
from lrhiero.errors import InputError, LrhieroError
from lrhiero.exchange.escaping import Format
from lrhiero.exchange.grammars.reordering_table import ReorderingLines
from lrhiero.exchange.grammars.rules import Rules
from lrhiero.exchange.grammars.unpacking import unpack_rules
from lrhiero.exchange.grammars.writer import cdec_lines, glue_lines, joshua_lines, moses_lines
from lrhiero.exchange.outputs import AnyPath, check_folder, text_writer
from lrhiero.exchange.weights.feature_format import format_weights
from lrhiero.exchange.weights.moses_ini import format_ini
from lrhiero.exchange.weights.names import their_weights
from lrhiero.files import atomic_directory
from lrhiero.labels.spans import PLAIN
from lrhiero.model.filtering import SENTENCES
from lrhiero.model.store import Model

_log = logging.getLogger(__name__)

_GRAMMAR, _PHRASE_TABLE, _RULE_TABLE = "grammar.gz", "phrase-table.gz", "rule-table.gz"
_GLUE, _REORDERING, _LM = "glue-grammar", "reordering-table.gz", "lm.kenlm"
_WEIGHTS, _INI = "weights", "moses.ini"
_FILES = (_GRAMMAR, _PHRASE_TABLE, _RULE_TABLE, _GLUE, _REORDERING, _LM, _WEIGHTS, _INI, SENTENCES)

_MOSES_ORDER = ("log_p_f_given_e", "log_lex_f_given_e", "log_p_e_given_f", "log_lex_e_given_f")


def export_model(model: AnyPath, output: AnyPath, *, format: Format) -> None:
    """Write a folder with a model's grammar, language model and weights, like `lrhiero export`."""
    if format not in get_args(Format):
        raise LrhieroError(f"the format must be cdec, joshua or moses, not {format!r}")
    folder = Path(output).resolve()
    is_earlier_export = (folder / _LM).exists() and (folder / _WEIGHTS).exists()
    check_folder(folder, _FILES if is_earlier_export else ())
    opened = Model.load(model, verify=True)
    columns = list(opened.tables.rule_features)
    if format == "moses":
        if not columns:
            raise LrhieroError("Moses needs a score on each rule, and this grammar has none")
        columns.sort(key=lambda name: (*_MOSES_ORDER, name).index(name))
    weights, rest = their_weights(opened.weights, columns, format, opened.search.decoder)

    with atomic_directory(folder) as directory:
        try:
            table, labels = _write_rules(opened, columns, format, directory)
        except (IndexError, ValueError, pa.ArrowException) as error:
            raise InputError(f"the packed grammar is damaged ({error})", opened.path) from None
        shutil.copyfile(opened.path / _LM, directory / _LM)
        if opened.filtered_to:
            shutil.copyfile(opened.filtered_to.path, directory / SENTENCES)
        left_out = ("class_lm", "neural_")  # Their models are not exported.
        known = {name: weight for name, weight in rest.items() if not name.startswith(left_out)}
        (directory / _WEIGHTS).write_text(format_weights(weights | known), "utf-8")
        if format == "joshua" or table == _RULE_TABLE:
            write_lines(directory / _GLUE, glue_lines(format, labels))
        if format == "moses":
            _write_ini(opened, table, weights, directory, folder)
    _warn_of_differences(opened, format, rest, labels)


def _write_rules(
    model: Model, columns: list[str], format: Format, directory: Path
) -> tuple[str, set[str]]:
    """Returns the name of the table, and the labels of left-hand sides."""
    is_phrasal = model.search.decoder == "phrase"
    spellings: dict[Format, tuple[str, Callable[[Rules], pa.Array]]] = {
        "cdec": (_GRAMMAR, cdec_lines),
        "joshua": (_GRAMMAR, joshua_lines),
        "moses": (
            _PHRASE_TABLE if is_phrasal else _RULE_TABLE,
            partial(moses_lines, is_hierarchical=not is_phrasal),
        ),
    }
    table, spell = spellings[format]
    labels: set[str] = set()
    with ExitStack() as stack:
        writers = [(stack.enter_context(text_writer(directory / table)), spell)]
        if model.tables.has_reordering:
            reordering = ReorderingLines(model.path / "reordering")
            write = stack.enter_context(text_writer(directory / _REORDERING))
            write(reordering.of_unseen_pair())
            writers.append((write, reordering.of))
        for rules in unpack_rules(model.path / "grammar", columns):
            if table == _PHRASE_TABLE:
                rules = rules.keep(rules.gap_counts == 0)
            labels.update(rules.lhs.items)
            for write, lines_of in writers:
                write(lines_of(rules))
    return table, labels


def _write_ini(
    model: Model, table: str, weights: Mapping[str, float], directory: Path, final: Path
) -> None:
    names = {"table": table, "lm": _LM}
    if table == _RULE_TABLE:
        names["glue"] = _GLUE
    elif model.search.orientations != "none":
        names["reordering"] = _REORDERING
    if re.search(r"[\s#=]", str(final)):
        _log.warning("Moses cannot read the path %s in a moses.ini: run it in that folder", final)
        final = Path()
    files = {role: final / name for role, name in names.items()}
    text = format_ini(files, len(model.tables.rule_features), weights, model.search)
    (directory / _INI).write_text(text, "utf-8", "surrogateescape")


def _warn_of_differences(
    model: Model, format: Format, rest: Mapping[str, float], labels: set[str]
) -> None:
    unused = ("glue", "glue_distortion") if model.search.decoder == "phrase" else ()
    if missing := [name for name, weight in rest.items() if weight and name not in unused]:
        _log.warning(
            "%s has no feature like %s, so tune the weights again", format, ", ".join(missing)
        )
    if model.filtered_to:
        _log.warning("%s, and has all its rules only for %s", model.filtered_to, SENTENCES)
    if labels - {PLAIN}:
        _log.warning("the labels refer to a parse of the source, which %s must be given", format)
