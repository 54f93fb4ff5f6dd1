"""Phrase extraction: all tight pairs of any length, and the loose pairs for terminal rules.

The file has a row for each sentence, in the batches of the bitext. `tight` and `loose` list four
positions a pair: source start and end, target start and end.
"""

from collections.abc import Callable, Iterator
from pathlib import Path

import pyarrow as pa

from lrhiero.config.base import Resources
from lrhiero.grammar.batch_file import BatchFile, write_batches
from lrhiero.grammar.bitext import Bitext
from lrhiero.native import _extraction
from lrhiero.native.columns import from_lists, to_lists
from lrhiero.parallel import ordered_map
from lrhiero.progress import track

MAX_LOOSE_PAIRS = 20_000
"""For one sentence pair. Only a long and mostly unaligned one comes near it."""


def extract_phrases(
    bitext_dir: Path,
    output: Path,
    max_terminal_length: int,
    resources: Resources,
    shard: int = 0,
    shards: int = 1,
) -> None:
    """Write the phrase pairs of one of `shards` consecutive parts of the bitext."""
    bitext = Bitext(bitext_dir)
    first, end = (bitext.batch_count * edge // shards for edge in (shard, shard + 1))
    pairs = pa.large_list(pa.int16())
    schema = pa.schema({"tight": pairs, "loose": pairs}, {"first_batch": str(first)})

    def extract(batch: _extraction.Batch) -> pa.Table:
        columns = _extraction.extract_phrases(batch, max_terminal_length, MAX_LOOSE_PAIRS)
        return pa.Table.from_arrays(list(map(to_lists, columns)), schema=schema)

    numbers = track(range(first, end), "extracting", "batches")
    tables = ordered_map(extract, map(bitext.batch, numbers), resources.threads)
    write_batches(tables if first < end else [schema.empty_table()], output)


def map_batches(
    work: Callable[[int, _extraction.Batch, _extraction.BatchPhrases], pa.Table],
    bitext: Bitext,
    phrases: Path,
    threads: int,
) -> Iterator[pa.Table]:
    """Call `work` with the number, sentences and phrase pairs of each batch in a shard."""
    file = BatchFile(phrases)
    first = int(file.metadata[b"first_batch"])

    def batches() -> Iterator[tuple[int, _extraction.Batch, _extraction.BatchPhrases]]:
        for index in track(range(file.batch_count), "extracting", "batches"):
            pairs = file.batch(index)
            sentences = bitext.batch(first + index) if pairs.num_rows else bitext.empty_batch()
            yield (
                first + index,
                sentences,
                _extraction.BatchPhrases(*map(from_lists, pairs.columns)),
            )

    return ordered_map(lambda batch: work(*batch), batches(), threads)
