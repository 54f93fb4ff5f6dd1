"""Which outputs are out of date, judged by what they were made from and never by a date.

A job's recipe is a hash of its command, its settings and its inputs. A user's file counts by its
content, and another job's output by that job's recipe. Each output has its recipe in a hidden file
beside it, which moves with the results and needs nothing in `.snakemake/`.
"""

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from lrhiero.files import atomic_file
from lrhiero.workflow.checksums import Checksums


class Step(NamedTuple):
    """A job, as far as its outputs depend on it."""

    command: str
    settings: Sequence[str]
    inputs: Sequence[str]
    outputs: Sequence[str]


class Recipes:
    def __init__(
        self,
        checksums: Checksums,
        downloads: Mapping[str, str],
        identify_download: Callable[[Path], str | None] | None = None,
    ) -> None:
        """`downloads` identifies the content that each path must have, by default by a checksum."""
        self._checksums = checksums
        self._downloads = downloads
        self._identify_download = identify_download or checksums.of
        self._given: dict[str, str | None] = {}

    def outdated(self, steps: Iterable[Step]) -> list[str]:
        """The outputs that exist, but not as their steps would make them. Makers come first."""
        wanted: dict[str, str] = dict(self._downloads)

        def identify(path: str) -> str | None:
            if path not in wanted and path not in self._given:
                self._given[path] = self._checksums.of(Path(path))
            return wanted.get(path) or self._given[path]

        outdated = []
        for step in steps:
            recipe = _recipe(step, identify)
            for output in step.outputs:
                is_current = wanted.setdefault(output, recipe) == self._made_by(output)
                if not is_current and Path(output).exists():
                    outdated.append(output)
        self._checksums.save()
        return outdated

    def forget(self, step: Step) -> None:
        """Call when a job starts, so that what a killed one leaves has no recipe."""
        for output in step.outputs:
            recipe_file(output).unlink(missing_ok=True)

    def record(self, step: Step, even_if_missing: bool = False) -> None:
        """Call when a job has succeeded, or its outputs are accepted as they are.

        A removed output needs its recipe too, since those of its readers are made from it.
        """
        recipe = _recipe(step, self._as_used)
        for output in step.outputs:
            if output not in self._downloads and (even_if_missing or Path(output).exists()):
                with atomic_file(recipe_file(output)) as partial:
                    partial.write_text(recipe)

    def _as_used(self, path: str) -> str | None:
        if path not in self._given:
            return self._made_by(path)
        # If the file has changed during the run, nobody knows which text the job has read.
        checksum = self._checksums.of(Path(path))
        return checksum if checksum == self._given[path] else "changed"

    def _made_by(self, output: str) -> str | None:
        if output in self._downloads:
            return self._identify_download(Path(output))
        try:
            return recipe_file(output).read_text("ascii", "replace")
        except FileNotFoundError:
            return None


def _recipe(step: Step, identify: Callable[[str], str | None]) -> str:
    parts = [step.command, step.settings, [identify(path) for path in step.inputs]]
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def recipe_file(output: str | Path) -> Path:
    return Path(output).with_name(f".{Path(output).name}.recipe")
