"""The files that evaluation leaves in the folder of a system's run."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Evaluation:
    directory: Path

    @property
    def model(self) -> Path:
        return self.directory / "model"

    @property
    def coverage(self) -> Path:
        """Of the first run only: the weights don't change what can be derived."""
        return self.directory / "coverage.jsonl"

    @property
    def effort(self) -> Path:
        """Of the first run only: search on dev sentences at several pop limits."""
        return self.directory / "effort.json"

    @property
    def own_reach(self) -> Path:
        """Of the first run of each CKY system, in experiments with source syntax."""
        return self.directory / "own-reach.json"

    def translation(self, test_set: str) -> Path:
        return self.directory / f"{test_set}.out"

    def details(self, test_set: str) -> Path:
        return self.directory / f"{test_set}.details.jsonl"

    def scores(self, test_set: str) -> Path:
        return self.directory / f"{test_set}.scores.json"

    def readable(self, test_set: str) -> Path:
        """Like `readable_scores`, only for pairs that were given as raw text."""
        return self.directory / f"{test_set}.readable.txt"

    def readable_scores(self, test_set: str) -> Path:
        return self.directory / f"{test_set}.readable-scores.json"
