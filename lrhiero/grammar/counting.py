"""Rule extraction: from phrase pairs to a shard of fractional counts."""

from pathlib import Path

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings
from lrhiero.grammar.aligned_text import MAX_SENTENCE_LENGTH
from lrhiero.grammar.bitext import Bitext
from lrhiero.grammar.phrases import map_batches
from lrhiero.grammar.table import write_tables
from lrhiero.native import _extraction
from lrhiero.native.columns import from_texts, to_table


def count_rules(
    bitext_dir: Path, phrases: Path, output: Path, settings: GrammarSettings, resources: Resources
) -> None:
    """Write a row for each rule and alignment in each batch of sentences."""
    bitext = Bitext(bitext_dir)
    extractor = make_extractor(bitext, settings)
    counts = map_batches(
        lambda _, batch, pairs: to_table(extractor.count_rules(batch, pairs)),
        bitext,
        phrases,
        resources.threads,
    )
    write_tables(counts, output)


def make_extractor(bitext: Bitext, settings: GrammarSettings) -> _extraction.Extractor:
    limits = _extraction.Limits(
        0 if settings.kind == "phrase" else settings.gaps,
        settings.max_initial_length or MAX_SENTENCE_LENGTH,
        settings.max_source_length,
        settings.max_terminal_length,
        settings.max_rules_per_sentence,
    )
    return _extraction.Extractor(settings.kind, limits, *bitext.spellings(), from_texts(["X"]))
