"""Rule extraction: from phrase pairs to a shard of fractional counts."""

from collections.abc import Iterable
from pathlib import Path

import pyarrow as pa

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings
from lrhiero.errors import LrhieroError
from lrhiero.grammar.aligned_text import MAX_SENTENCE_LENGTH
from lrhiero.grammar.batch_file import write_batches
from lrhiero.grammar.bitext import Bitext
from lrhiero.grammar.phrases import map_batches
from lrhiero.grammar.source_labels import SourceLabels, label_policy
from lrhiero.labels.spans import PLAIN
from lrhiero.native import _extraction
from lrhiero.native.columns import from_texts, to_table

JOINT_IN_PARTS = "the parts of a joint grammar are counted and scored one by one"


def count_rules(
    bitext_dir: Path,
    phrases: Path,
    output: Path,
    settings: GrammarSettings,
    resources: Resources,
    labels: Path | None = None,
) -> None:
    """Write a row for each rule and alignment in each batch of sentences.

    `labels` covers the whole bitext, and is read only if the settings ask for labels.
    """
    if settings.labels == "joint":
        raise LrhieroError(JOINT_IN_PARTS)
    bitext = Bitext(bitext_dir)
    parses = SourceLabels(labels, bitext) if labels and settings.labels != "none" else None
    extractor = make_extractor(bitext, settings, parses.names if parses else [PLAIN])

    def count(number: int, batch: _extraction.Batch, pairs: _extraction.BatchPhrases) -> pa.Table:
        return to_table(
            extractor.count_rules(batch, pairs, parses.batch(number) if parses else None)
        )

    write_batches(map_batches(count, bitext, phrases, resources.threads), output)


def make_extractor(
    bitext: Bitext, settings: GrammarSettings, labels: Iterable[str] = (PLAIN,)
) -> _extraction.Extractor:
    policy = label_policy(settings)
    spellings = *bitext.spellings(), from_texts(labels)
    return _extraction.Extractor(settings.kind, make_limits(settings), policy, *spellings)


def make_limits(settings: GrammarSettings) -> _extraction.Limits:
    return _extraction.Limits(
        0 if settings.kind == "phrase" else settings.gaps,
        settings.max_initial_length or MAX_SENTENCE_LENGTH,
        settings.max_source_length,
        settings.max_terminal_length,
        settings.max_rules_per_sentence,
        settings.loose_terminals,
    )
