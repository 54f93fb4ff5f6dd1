"""From users' tokenised, aligned text to a scored grammar as cdec text."""

import logging
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from lrhiero.config.base import Resources
from lrhiero.config.corpus import Corpus
from lrhiero.config.grammar import GrammarSettings, ScoringSettings
from lrhiero.config.inputs import AlignmentFile, File
from lrhiero.config.languages import UNDETERMINED
from lrhiero.corpus.links import format_links
from lrhiero.corpus.parallel import RawPair, read_corpus
from lrhiero.errors import InputError
from lrhiero.exchange.grammar_writer import cdec_lines
from lrhiero.exchange.outputs import AnyPath, check_file, check_inputs, text_writer
from lrhiero.exchange.rules import read_table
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
    check_inputs(map(Path, (source, target, alignment)), Path(output))
    check_file(Path(output))
    sides = [validated(File, {"path": side, "encoding": encoding}) for side in (source, target)]
    reading = {"first_index": first_index, "order": order, "drop_misfits": drop_misfits}
    linked = validated(AlignmentFile, {"path": alignment, "encoding": encoding, **reading})
    corpus = Corpus(source=sides[0], target=sides[1], alignment=(linked,))

    count = 0
    with TemporaryDirectory(prefix="lrhiero-extract-") as name, text_writer(Path(output)) as write:
        scratch = Path(name)
        text = scratch / "source", scratch / "target", scratch / "alignment"
        _copy_usable_pairs(corpus, text, Path(source))
        build_grammar(*text, scratch / "grammar", settings, ScoringSettings(), resources)
        for rules in read_table(scratch / "grammar"):
            write(cdec_lines(rules, links))
            count += len(rules)
    _log.info("wrote %s rules", f"{count:,}")
    return count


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
