"""From Parquet tables to the flat files that a model maps into memory.

Rules stay in the order of their table, so all but the index is written as a stream.
"""

import json
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from lrhiero.config.base import Resources
from lrhiero.config.grammar import ORIENTATIONS
from lrhiero.corpus.reading.text import read_prepared, write_lines
from lrhiero.errors import InputError
from lrhiero.files import atomic_directory
from lrhiero.grammar.table import feature_names
from lrhiero.model.features import DECODER_FEATURES
from lrhiero.model.filtering import SENTENCES, Filtering
from lrhiero.model.manifest import write_manifest
from lrhiero.native import _packing
from lrhiero.native.columns import from_numbers, from_strings
from lrhiero.partitions import Partitions, Records, records
from lrhiero.progress import track

MAX_RULES = 2**32 - 2
MAX_FEATURES = 1000
MAX_FEATURE_VALUE = 1e9

_TEXT = ["lhs", "source", "target", "alignment"]
_RULES_PER_FILTER_WORD = 4


def empty_node_filter(rules: int) -> NDArray[np.uint64]:
    # In coarse steps, so that an estimate of the rules nearly always gives the same size.
    words = rules // _RULES_PER_FILTER_WORD + 64
    step = 1 << (words.bit_length() - 5)
    return np.zeros(-(-words // step) * step, np.uint64)


def pack_grammar(
    grammar: Path, output: Path, resources: Resources, filtering: Filtering | None = None
) -> None:
    table = pq.ParquetFile(grammar)
    size, features = table.metadata.num_rows, feature_names(table.schema_arrow)
    _check_shape(grammar, size, features)
    packer = _packing.RulePacker()
    given = filtering.node_filter if filtering else None
    node_filter = empty_node_filter(size) if given is None else given

    with atomic_directory(output) as directory:
        index = Partitions("key", size, directory / "spill", resources.memory_mb << 19)
        with ExitStack() as stack:
            values, offsets, texts = (
                stack.enter_context((directory / name).open("wb"))
                for name in ("features.f32", "record_offsets.i64", "records.bytes")
            )
            offsets.write(np.zeros(1, np.int64).data)
            for batch in _batches(table, _TEXT + features):
                first = packer.rules
                values.write(_feature_rows(batch, features, grammar, first).data)
                try:
                    text = [from_strings(batch[name]) for name in _TEXT]
                    keys, ends, packed = packer.pack(
                        text[0], text[1], text[2], text[3], node_filter
                    )
                except ValueError as error:
                    raise InputError(f"rule {packer.rules + 1}: {error}", grammar) from None
                offsets.write((ends + texts.tell()).data)
                texts.write(packed.data)
                index.add(records(key=keys, value=np.arange(first, packer.rules, dtype=np.uint32)))
        _write_sorted(index, directory / "keys.u64", directory / "rules_by_key.u32")
        (directory / "filter.u64").write_bytes(node_filter.data)
        (directory / "vocabulary.txt").write_bytes(packer.vocabulary())
        contents = {
            "rules": size,
            "rules_outside_gnf": packer.rules_outside_gnf,
            "max_source_length": packer.max_source_length,
            "features": features,
        }
        if filtering:
            contents |= _add_filtering(filtering, directory)
        write_manifest(directory, "grammar", contents)


def _add_filtering(filtering: Filtering, directory: Path) -> dict[str, Any]:
    """Give search all that it could see of the whole grammar. Returns entries for the manifest."""
    whole, path = filtering.whole, directory / "vocabulary.txt"
    words = dict.fromkeys([*read_prepared(path), *whole.known_words])
    write_lines(path, words)
    write_lines(directory / SENTENCES, map(" ".join, filtering.sentences))
    return {
        "max_source_length": whole.max_source_length,
        "filtered": {
            "sets": filtering.sets,
            "all_rules": whole.rules,
            "is_estimated": whole.is_estimated,
        },
    }


def pack_reordering(reordering: Path, output: Path, resources: Resources) -> None:
    """A pair that the table lacks gets the `prior` of its metadata, or else scores nothing."""
    table = pq.ParquetFile(reordering)
    prior = json.loads((table.schema_arrow.metadata or {}).get(b"prior", b"[1, 1, 1, 1, 1, 1]"))
    size = table.metadata.num_rows
    with atomic_directory(output) as directory:
        pairs = Partitions("key", size, directory / "spill", resources.memory_mb << 19)
        done = 0
        for batch in _batches(table, ["source", "target", *ORIENTATIONS]):
            keys = _packing.phrase_keys(
                from_strings(batch["source"]), from_strings(batch["target"])
            )
            probabilities = _feature_rows(batch, list(ORIENTATIONS), reordering, done)
            pairs.add(records(key=keys, value=np.log(np.maximum(probabilities, np.float32(1e-30)))))
            done += len(keys)
        _write_sorted(pairs, directory / "keys.u64", directory / "scores.f32")
        with (directory / "scores.f32").open("ab") as scores:
            scores.write(np.log(np.array(prior, np.float32)).data)
        write_manifest(directory, "reordering model", {"pairs": size})


def _check_shape(grammar: Path, rules: int, features: list[str]) -> None:
    if rules > MAX_RULES:
        raise InputError(f"{rules} rules, and a model holds at most {MAX_RULES}", grammar)
    if len(features) > MAX_FEATURES:
        raise InputError(f"{len(features)} features, and the limit is {MAX_FEATURES}", grammar)
    if taken := sorted(set(features) & set(DECODER_FEATURES)):
        raise InputError(f"the decoder computes the feature {taken[0]!r} itself", grammar)


def _batches(table: pq.ParquetFile, columns: list[str]) -> Iterator[pa.RecordBatch]:
    # By row group, as one reader for the whole file would keep all that it has read.
    for group in track(range(table.num_row_groups), "packing", "batches", share=0.85):
        yield from table.iter_batches(1 << 18, [group], columns, use_threads=False)


def _feature_rows(
    batch: pa.RecordBatch, names: list[str], path: Path, first: int
) -> NDArray[np.float32]:
    rows = np.empty((batch.num_rows, len(names)), np.float32)
    for column, name in enumerate(names):
        rows[:, column] = values = from_numbers(batch[name])
        if not (usable := np.abs(values) <= MAX_FEATURE_VALUE).all():
            row = int(usable.argmin())
            raise InputError(f"rule {first + row + 1}: {name} is {values[row]}", path)
    return rows


def _write_sorted(parts: Partitions, keys: Path, values: Path) -> None:
    with keys.open("wb") as key_file, values.open("wb") as value_file:
        for part in parts:
            order = _stable_order(part)
            key_file.write(part["key"].take(order).data)
            value_file.write(part["value"].take(order, axis=0).data)


def _stable_order(part: Records) -> NDArray[Any]:
    """As a stable sort by key would give, so that files are the same on every processor."""
    # Two vectorised sorts take half the time of NumPy's stable one.
    order = np.argsort(part["key"])
    keys = part["key"].take(order)
    groups = np.cumsum(keys != np.roll(keys, 1))
    return np.sort(groups << 32 | order) & 0xFFFFFFFF
