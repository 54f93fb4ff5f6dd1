"""What a filtered table tells of the whole grammar, in its metadata."""

import json
from collections import Counter
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

import pyarrow.parquet as pq

_KEY = b"whole_grammar"


@dataclass(frozen=True)
class WholeGrammar:
    by_gaps: dict[str, int]
    max_source_length: int
    known_words: list[str]
    """Those of the text that are in any rule. Forced decoding calls the others unknown."""
    is_estimated: bool = False
    """The rules were counted in a sample of their keys."""

    @property
    def rules(self) -> int:
        return sum(self.by_gaps.values())

    @classmethod
    def behind(cls, table: Path) -> Self | None:
        """None unless the table is filtered."""
        stored = (pq.read_schema(table).metadata or {}).get(_KEY)
        return cls(**json.loads(stored)) if stored else None

    def metadata(self) -> dict[bytes, str]:
        return {_KEY: json.dumps(asdict(self))}

    def joined(self, other: Self) -> Self:
        return type(self)(
            dict(sorted((Counter(self.by_gaps) + Counter(other.by_gaps)).items())),
            max(self.max_source_length, other.max_source_length),
            sorted({*self.known_words, *other.known_words}),
            self.is_estimated or other.is_estimated,
        )
