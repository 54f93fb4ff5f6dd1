"""From other tools' grammars to one table of ours, a batch at a time."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pyarrow as pa

from lrhiero.errors import InputError
from lrhiero.exchange.grammars.reader import read_grammar
from lrhiero.exchange.grammars.rules import TEXT_COLUMNS, Rules, Symbol
from lrhiero.exchange.grammars.words import TableWords
from lrhiero.exchange.spelling import Words
from lrhiero.exchange.weights.names import Spread
from lrhiero.files import scratch_beside
from lrhiero.grammar.table import write_tables
from lrhiero.labels.spans import PLAIN
from lrhiero.model.packing import MAX_FEATURES
from lrhiero.native.columns import to_numbers

_log = logging.getLogger(__name__)

_BATCHES_A_REPORT = 32


@dataclass
class Contents:
    words: TableWords
    rules: int = 0
    rules_with_gaps: int = 0
    labels: set[str] = field(default_factory=set)
    features: dict[str, Spread] = field(default_factory=dict)

    def add(self, rules: Rules) -> None:
        self.rules += len(rules)
        self.rules_with_gaps += int((rules.gap_counts > 0).sum())
        self.labels.update(rules.lhs.items)
        self.labels.update(s.label for s in rules.source.items if not isinstance(s, str))
        for name, values in rules.scores.items():
            self.features.setdefault(name, Spread()).add(values)


def import_grammars(
    grammars: Sequence[Path],
    output: Path,
    keeps_labels: bool,
    encoding: str | None,
    words: Words | None = None,
) -> Contents:
    """Batches wait on disk, since only the last one settles which features there are."""
    contents = Contents(TableWords(words))
    with scratch_beside(output, "batches") as scratch:
        scratch.mkdir()
        files: list[Path] = []
        for path in grammars:
            for rules in filter(len, read_grammar(path, encoding, contents.words)):
                contents.add(rules)
                if len(contents.features) > MAX_FEATURES:
                    raise InputError(f"there are over {MAX_FEATURES} features, the limit", path)
                table = (rules if keeps_labels else _without_labels(rules)).to_table()
                files.append(scratch / str(len(files)))
                with pa.ipc.new_file(str(files[-1]), table.schema) as writer:
                    writer.write_table(table)
                if len(files) % _BATCHES_A_REPORT == 0:
                    _log.info("read %s rules", f"{contents.rules:,}")
        if not files:
            raise InputError("there are no rules", grammars[0])
        write_tables(_with_all_features(files, contents), output)
    return contents


def _without_labels(rules: Rules) -> Rules:
    def plain(symbol: Symbol) -> Symbol:
        return symbol if isinstance(symbol, str) else symbol._replace(label=PLAIN)

    return replace(rules, lhs=rules.lhs.map(lambda _: PLAIN), source=rules.source.map(plain))


def _with_all_features(files: list[Path], contents: Contents) -> Iterator[pa.Table]:
    for file in files:
        with pa.OSFile(str(file)) as stream:
            table = pa.ipc.open_file(stream).read_all()
        file.unlink()
        zeros = np.zeros(len(table), np.float32)
        for name in contents.features.keys() - table.column_names:
            contents.features[name].add(zeros)
            table = table.append_column(name, to_numbers(zeros))
        yield table.select([*TEXT_COLUMNS, *contents.features])
