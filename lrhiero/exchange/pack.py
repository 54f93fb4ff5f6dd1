"""A model for tokenised text, from another tool's grammar, language model and weights."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, get_args

import lrhiero
from lrhiero.config.base import Resources
from lrhiero.config.labels import BUILTIN_LANGUAGES, LabelOrigin
from lrhiero.config.search import SearchSettings
from lrhiero.corpus.checking.vocabulary import lm_misfit
from lrhiero.corpus.reading.arpa import Vocabulary
from lrhiero.corpus.reading.text import read_all_lines
from lrhiero.errors import InputError, LrhieroError
from lrhiero.exchange.grammars.importing import Contents, import_grammars
from lrhiero.exchange.grammars.reordering_table import read_reordering
from lrhiero.exchange.grammars.words import TableWords
from lrhiero.exchange.language_model import import_lm
from lrhiero.exchange.outputs import AnyPath, as_paths, check_folder, check_inputs
from lrhiero.exchange.settings import validated
from lrhiero.exchange.spelling import Spelling, Words, spellings_for, usual_entities
from lrhiero.exchange.weights.feature_format import parse_weights
from lrhiero.exchange.weights.moses_ini import with_usual_names
from lrhiero.exchange.weights.names import adopt_weights
from lrhiero.files import file_sha256, scratch_beside
from lrhiero.grammar.table import write_tables
from lrhiero.labels.spans import PLAIN
from lrhiero.model.features import feature_names, override_weights
from lrhiero.model.manifest import MANIFEST, read_manifest
from lrhiero.model.packing import pack_grammar, pack_reordering
from lrhiero.model.store import assemble_model, check_search

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class PackReport:
    rules: int
    unusable_rules: int
    """Those that the decoder never applies: outside GNF for `lr`, and with gaps for `phrase`."""
    weights: dict[str, float]


def pack_model(
    grammar: AnyPath | Iterable[AnyPath],
    lm: AnyPath,
    output: AnyPath,
    *,
    decoder: Literal["lr", "cky", "phrase"],
    weights: AnyPath | Mapping[str, float] | None = None,
    reordering: AnyPath | None = None,
    search: Mapping[str, object] | None = None,
    labels: Literal["de", "en"] | None = None,
    encoding: str | None = None,
    words: Words | None = None,
) -> PackReport:
    """Write a model folder, like `lrhiero pack`."""
    if not (grammars := as_paths(grammar)):
        raise InputError("name at least one grammar")
    if labels not in (None, *BUILTIN_LANGUAGES):
        raise LrhieroError(
            f"labels are built in for {' and '.join(BUILTIN_LANGUAGES)}, not {labels}"
        )
    if words not in (None, *get_args(Words)):
        raise LrhieroError(f"words must be plain or as-written, not {words!r}")
    settings = _search_settings(decoder, reordering is not None, search or {})
    folder = Path(output).resolve()
    files = [lm, reordering, None if isinstance(weights, Mapping) else weights]
    inputs = [*grammars, *map(Path, filter(None, files))]
    check_inputs(inputs, folder)
    check_folder(folder, _files_of_model(folder))
    given = _read_weights(weights, encoding)

    with scratch_beside(folder) as scratch:
        scratch.mkdir()
        vocabulary = import_lm(Path(lm), scratch / "lm", encoding)
        contents = import_grammars(grammars, scratch / "rules", labels is not None, encoding, words)
        spellings = (
            {} if words == "as-written" else spellings_for(vocabulary, contents.words.target)
        )
        if spellings and Path(lm).is_file():
            vocabulary = import_lm(Path(lm), scratch / "lm", encoding, spellings)
        _tell_of_words(contents.words, grammars[0], vocabulary, Path(lm))
        pack_grammar(scratch / "rules", scratch / "grammar", Resources())
        if reordering:
            pairs = read_reordering(Path(reordering), encoding, contents.words.is_plain)
            write_tables(pairs, scratch / "pairs")
            pack_reordering(scratch / "pairs", scratch / "reordering", Resources())
        adopted = adopt_weights(
            given, feature_names([*contents.features], settings, False), settings
        )
        defaults = {name: spread.default_weight(name) for name, spread in contents.features.items()}
        assemble_model(
            folder,
            grammar=scratch / "grammar",
            lm=scratch / "lm",
            search=settings,
            reordering=scratch / "reordering" if reordering else None,
            weights=defaults | adopted,
            provenance=_provenance(inputs, labels, contents.words.spelling()),
        )
    return _report(folder, contents, adopted, decoder, keeps_labels=labels is not None)


def _search_settings(decoder: str, reorders: bool, given: Mapping[str, object]) -> SearchSettings:
    if reorders and decoder == "cky":
        raise LrhieroError("the cky decoder takes no reordering table")
    usual = "previous-phrase" if decoder == "phrase" else "shift-reduce"
    chosen = {"orientations": usual if reorders else "none", **given, "decoder": decoder}
    settings = validated(SearchSettings, chosen)
    check_search(settings, reorders, has_class_lm=False)
    return settings


def _files_of_model(folder: Path) -> list[str]:
    try:
        return [MANIFEST, *read_manifest(folder, "model")["files"]]
    except (InputError, KeyError, TypeError):
        return []


def _read_weights(
    weights: AnyPath | Mapping[str, float] | None, encoding: str | None
) -> dict[str, float]:
    if weights is None or isinstance(weights, Mapping):
        given = dict(weights or {})
    else:
        lines = read_all_lines(Path(weights), encoding)
        is_blank = all(line.strip()[:1] in ("", "#") for line in lines)
        given = {} if is_blank else with_usual_names(parse_weights(lines, Path(weights)), lines)
    return override_weights(given, given)


def _provenance(inputs: list[Path], labels: str | None, spelling: Spelling) -> dict[str, Any]:
    data = [{"name": ascii(p.name)[1:-1], "sha256": file_sha256(p)} for p in inputs if p.is_file()]
    provenance: dict[str, Any] = {"lrhiero": lrhiero.__version__, "packed_from": data}
    if labels:
        provenance["labels"] = LabelOrigin(kind="builtin", language=labels).model_dump()
    if spelling != Spelling():
        provenance["spelling"] = spelling.model_dump()
    return provenance


def _tell_of_words(words: TableWords, grammar: Path, vocabulary: Vocabulary, lm: Path) -> None:
    if entities := usual_entities(words.source + words.target):
        found = f"{grammar}: the words are escaped for Moses, as with {entities[0]}"
        if words.is_plain:
            _log.info("%s; the model takes and gives plain characters", found)
        elif words.wanted is None:
            _log.warning("%s; translate text that is too, or pack with `--words plain`", found)
    if misfit := lm_misfit(words.target, vocabulary, "the grammar's target side"):
        cause = f"the language model does not fit: {misfit.cause}"
        _log.warning("%s", InputError(cause, lm, vocabulary.get(misfit.word or "")))


def _report(
    model: Path, contents: Contents, adopted: Mapping[str, float], decoder: str, keeps_labels: bool
) -> PackReport:
    weights = read_manifest(model, "model")["weights"]
    outside_gnf = read_manifest(model / "grammar", "grammar")["rules_outside_gnf"]
    unusable, reason = {
        "lr": (outside_gnf, "are not in GNF, so left-to-right search skips them"),
        "phrase": (contents.rules_with_gaps, "have gaps, so phrase-based search skips them"),
        "cky": (0, ""),
    }[decoder]
    _log.info("packed %s rules", f"{contents.rules:,}")
    if unusable:
        _log.warning("%s of %s rules %s", f"{unusable:,}", f"{contents.rules:,}", reason)
    if len(contents.labels) > 1 and not keeps_labels:
        _log.warning("the grammar's %d labels are all read as %s", len(contents.labels), PLAIN)
    if defaults := [f"{name} {w:g}" for name, w in weights.items() if name not in adopted]:
        _log.info("default weights: %s", ", ".join(defaults))
    return PackReport(contents.rules, unusable, weights)
