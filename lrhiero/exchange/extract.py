"""From users' tokenised, aligned text to a scored grammar as cdec text."""

import logging
import shutil
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import reduce
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from lrhiero.config.base import Resources
from lrhiero.config.corpus import Corpus
from lrhiero.config.grammar import GrammarSettings, ScoringSettings
from lrhiero.config.inputs import AlignmentFile, File
from lrhiero.config.languages import UNDETERMINED
from lrhiero.corpus.reading.links import format_links
from lrhiero.corpus.reading.parallel import RawPair, read_corpus
from lrhiero.errors import InputError
from lrhiero.exchange.grammars.rules import read_table
from lrhiero.exchange.grammars.writer import cdec_lines
from lrhiero.exchange.outputs import AnyPath, check_file, check_inputs, text_writer
from lrhiero.exchange.settings import validated
from lrhiero.grammar.aligned_text import MAX_SENTENCE_LENGTH
from lrhiero.grammar.build import build_grammar

_log = logging.getLogger(__name__)


def extract_grammar(
    source: AnyPath,
    target: AnyPath,
    alignment: AnyPath,
    output: AnyPath,
    *,
    grammar: Literal["phrase", "hiero", "gnf"],
    max_nonterminals: int = 2,
    links: bool = False,
    first_index: Literal[0, 1] | None = None,
    order: Literal["source-target", "target-source"] = "source-target",
    drop_misfits: bool = False,
    encoding: str | None = None,
    threads: int = 1,
    memory_mb: int = 2000,
) -> int:
    """Write a scored grammar, like `lrhiero extract`, and return the number of its rules."""
    settings = validated(GrammarSettings, {"kind": grammar, "gaps": max_nonterminals})
    resources = validated(Resources, {"threads": threads, "memory_mb": memory_mb})
    given = [Path(source), Path(target), Path(alignment)]
    check_inputs(given, Path(output))
    check_file(Path(output))
    reading = {"first_index": first_index, "order": order, "drop_misfits": drop_misfits}

    count = 0
    with TemporaryDirectory(prefix="lrhiero-extract-") as name, text_writer(Path(output)) as write:
        scratch = Path(name)
        text = scratch / "source", scratch / "target", scratch / "alignment"
        with _as_files(given, scratch) as paths:
            files = [{"path": path, "encoding": encoding} for path in paths]
            corpus = Corpus(
                source=validated(File, files[0]),
                target=validated(File, files[1]),
                alignment=(validated(AlignmentFile, files[2] | reading),),
            )
            _copy_usable_pairs(corpus, text, given[0])
        build_grammar(*text, scratch / "grammar", settings, ScoringSettings(), resources)
        for rules in read_table(scratch / "grammar"):
            write(cdec_lines(rules, links))
            count += len(rules)
    _log.info("wrote %s rules", f"{count:,}")
    return count


@contextmanager
def _as_files(paths: list[Path], scratch: Path) -> Iterator[list[Path]]:
    """The readers look at a file twice, so a pipe is copied first. Errors keep its own name."""
    copies = {p: scratch / f"pipe-{at}" for at, p in enumerate(paths) if p.is_fifo()}
    with ThreadPoolExecutor() as pool:  # One program may be writing to all of them by turns.
        list(pool.map(_copy, copies, copies.values()))
    try:
        yield [copies.get(path, path) for path in paths]
    except InputError as error:
        names = {str(copy): str(pipe) for pipe, copy in copies.items()}
        cause = reduce(lambda text, pair: text.replace(*pair), names.items(), error.cause)
        raise InputError(cause, names.get(str(error.path), error.path), error.line) from None


def _copy(pipe: Path, file: Path) -> None:
    with pipe.open("rb") as source, file.open("wb") as destination:
        shutil.copyfileobj(source, destination)


def _copy_usable_pairs(corpus: Corpus, outputs: tuple[Path, Path, Path], name: Path) -> None:
    dropped: Counter[str] = Counter()
    kept = 0
    with (
        outputs[0].open("wb") as one,
        outputs[1].open("wb") as other,
        outputs[2].open("wb") as links,
    ):
        for pair in read_corpus(corpus, (UNDETERMINED, UNDETERMINED)):
            if fault := _fault(pair):
                dropped[fault] += 1
                continue
            kept += 1
            one.write(f"{pair.source}\n".encode())
            other.write(f"{pair.target}\n".encode())
            links.write(f"{format_links(pair.links or ())}\n".encode())
    reasons = ", ".join(f"{count:,} with {fault}" for fault, count in dropped.items())
    if not kept:
        raise InputError(f"there is no pair to extract from ({reasons or 'no text'})", name)
    if dropped:
        _log.warning("dropped pairs: %s", reasons)


def _fault(pair: RawPair) -> str | None:
    if not pair.source or not pair.target:
        return "an empty side"
    if max(pair.source.count(" "), pair.target.count(" ")) >= MAX_SENTENCE_LENGTH:
        return f"over {MAX_SENTENCE_LENGTH} words"
    return None if pair.links else "no links"
