"""The files in the folders that preparation writes."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class _Folder:
    directory: Path

    @property
    def source(self) -> Path:
        return self.directory / "source.txt"

    @property
    def kept(self) -> Path:
        """For each line, `corpus<TAB>sentence` of the input that it came from, both from 1."""
        return self.directory / "kept.tsv"

    @property
    def spelling(self) -> Path:
        """If marks and literals are protected: each source line as typed, cut up as its tokens are.

        It holds a JSON list a line. Training text has it only if a corpus has parses.
        """
        return self.directory / "source-spelling.jsonl"

    @property
    def statistics(self) -> Path:
        return self.directory / "statistics.json"


class PreparedTraining(_Folder):
    @property
    def target(self) -> Path:
        return self.directory / "target.txt"

    @property
    def alignment(self) -> Path:
        """The user's links. A line is blank if its corpus came without."""
        return self.directory / "alignment.txt"

    @property
    def anchors(self) -> Path:
        """If literals are protected, the links between their class tokens."""
        return self.directory / "anchors.txt"

    @property
    def preparation(self) -> Path:
        return self.directory / "preparation"

    def held_out(self, name: str) -> Path:
        """The raw pairs that were set aside as `dev` or `test`."""
        return self.directory / f"held-out-{name}.json"


class PreparedSet(_Folder):
    """A dev or test set. Raw text is as the user gave it, but for white space."""

    @property
    def raw_source(self) -> Path:
        return self.directory / "raw-source.txt"

    def reference(self, index: int) -> Path:
        return self.directory / f"reference-{index}.txt"

    def raw_reference(self, index: int) -> Path:
        return self.directory / f"raw-reference-{index}.txt"

    @property
    def references(self) -> list[Path]:
        return [self.reference(index) for index in range(self._reference_count())]

    @property
    def raw_references(self) -> list[Path]:
        return [self.raw_reference(index) for index in range(self._reference_count())]

    def _reference_count(self) -> int:
        return len(list(self.directory.glob("reference-*.txt")))
