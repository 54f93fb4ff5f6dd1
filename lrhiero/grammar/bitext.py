"""The aligned training text as memory-mapped arrays, shared by all grammars of a pair."""

import json
from functools import partial
from pathlib import Path

import pyarrow as pa

from lrhiero.config.base import Resources
from lrhiero.errors import InputError
from lrhiero.files import atomic_directory, write_json
from lrhiero.grammar.aligned_text import Vocabulary, read_chunks
from lrhiero.grammar.lexicon import Lexicon
from lrhiero.grammar.symbols import escape
from lrhiero.native import _extraction
from lrhiero.native.columns import Ragged, from_lists, from_texts, to_lists

BATCH_SENTENCES = 256
"""The unit of work. It is fixed, so that results depend on neither threads nor shards."""

_SCHEMA = pa.schema(
    {
        "source": pa.large_list(pa.int32()),
        "target": pa.large_list(pa.int32()),
        "source_weights": pa.large_list(pa.float32()),
        "target_weights": pa.large_list(pa.float32()),
        "link_sources": pa.large_list(pa.int16()),
        "link_targets": pa.large_list(pa.int16()),
    }
)


def encode_bitext(
    source: Path, target: Path, alignment: Path, output: Path, resources: Resources
) -> None:
    """Number the words of prepared text, and give each its factor in the lexical weights."""
    vocabularies = Vocabulary(), Vocabulary()
    chunk_sentences = BATCH_SENTENCES * (resources.memory_mb // 8)
    chunks = partial(read_chunks, source, target, alignment, vocabularies, chunk_sentences)
    lexicon = Lexicon()
    for chunk in chunks():
        lexicon.count(chunk.words)
    if not all(vocabularies):
        raise InputError("there are no sentence pairs to extract from", source)

    with atomic_directory(output) as directory:
        with pa.ipc.new_file(str(directory / "sentences.arrow"), _SCHEMA) as writer:
            for chunk in chunks():
                source_weights, target_weights = lexicon.log_weights(chunk.words)
                columns = [
                    (chunk.source_offsets, chunk.words.source),
                    (chunk.target_offsets, chunk.words.target),
                    (chunk.source_offsets, source_weights),
                    (chunk.target_offsets, target_weights),
                    (chunk.link_offsets, chunk.link_positions[0]),
                    (chunk.link_offsets, chunk.link_positions[1]),
                ]
                table = pa.Table.from_arrays(list(map(to_lists, columns)), schema=_SCHEMA)
                writer.write_table(table, max_chunksize=BATCH_SENTENCES)
        words = [[word.decode() for word in vocabulary] for vocabulary in vocabularies]
        write_json(directory / "vocabulary.json", {"source": words[0], "target": words[1]})


class Bitext:
    """An encoded bitext, read by batch."""

    def __init__(self, directory: Path) -> None:
        self._directory = directory
        self._file = pa.ipc.open_file(pa.memory_map(str(directory / "sentences.arrow")))

    @property
    def batch_count(self) -> int:
        return int(self._file.num_record_batches)

    def batch(self, index: int) -> _extraction.Batch:
        return _extraction.Batch(*self.columns(index).values())

    def columns(self, index: int) -> dict[str, Ragged]:
        columns = self._file.get_batch(index).columns
        return dict(zip(_SCHEMA.names, map(from_lists, columns), strict=True))

    def empty_batch(self) -> _extraction.Batch:
        return _extraction.Batch(*map(from_lists, self._file.get_batch(0).slice(0, 0).columns))

    def source_words_in(self, index: int) -> int:
        return len(self._file.get_batch(index)["source"].flatten())

    def source_lengths(self) -> list[int]:
        batches = map(self._file.get_batch, range(self.batch_count))
        return [n for batch in batches for n in batch["source"].value_lengths().to_pylist()]

    def words(self) -> tuple[list[str], list[str]]:
        """The source and target words, by their numbers."""
        words = json.loads((self._directory / "vocabulary.json").read_text("utf-8"))
        return words["source"], words["target"]

    def spellings(self) -> tuple[Ragged, Ragged]:
        """The source and target words as a grammar table spells them."""
        source, target = self.words()
        return from_texts(map(escape, source)), from_texts(map(escape, target))
