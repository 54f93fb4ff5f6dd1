"""Making a deleted part again for a new job, without repeating the finished jobs that read it.

Snakemake would repeat them all: at once, because their input is made, and later, because it is
newer than their outputs. But the part has the recipe that it had, and so the same content.
"""

import os
from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Mapping
from pathlib import Path

from lrhiero.workflow.recipes import Step, recipe_file

TIMESTAMP = ".snakemake_timestamp"
"""Holds the date of an output that is a folder."""


class Restoring:
    def __init__(
        self,
        steps: Mapping[Hashable, Step],
        downloads: Container[str],
        unfinished: Container[str] = (),
    ) -> None:
        """`steps` has every job of the workflow, done or not. What is `unfinished` is missing."""
        self._steps, self._downloads, self._unfinished = steps, downloads, unfinished
        self._makers = {path: job for job, step in steps.items() for path in step.outputs}
        self._readers: dict[Hashable, set[Hashable]] = defaultdict(set)
        for job in steps:
            for path in self._made_inputs(job):
                self._readers[self._makers[path]].add(job)
        self._restored: set[Hashable] = set()

    def spare(self, due: set[Hashable], causes: Iterable[Hashable]) -> set[Hashable]:
        """Those of the `due` jobs that need not run. `causes` are due for a reason of their own."""
        changing: set[Hashable] = set()
        needed: set[Hashable] = set()
        waiting = [(job, True) for job in causes]
        while waiting:
            job, changes = waiting.pop()
            if job not in due or job in (changing if changes else needed):
                continue
            needed.add(job)
            missing = filter(self._is_missing, self._made_inputs(job))
            waiting += [(maker, not self._can_restore(maker)) for maker in self._made_by(missing)]
            if changes:
                changing.add(job)
                waiting += [(reader, True) for reader in self._readers[job]]

        spared, unchanged = due - needed, needed - changing
        self._restored = set()
        found = {job for job in unchanged if self._readers[job] & spared or self._had_run(job)}
        while found:
            self._restored |= found
            inputs = (path for job in found for path in self._made_inputs(job))
            found = (self._made_by(inputs) & unchanged) - self._restored
        return spared

    def backdate(self, job: Hashable) -> None:
        """Call when a job has succeeded. A restored part gets the date of its newest input."""
        if job not in self._restored:
            return
        inputs = [_dated(path) for path in self._made_inputs(job) if path not in self._downloads]
        dates = [path.stat().st_mtime_ns for path in inputs if path.exists()]
        for output in filter(Path.exists, map(_dated, self._steps[job].outputs)) if dates else ():
            os.utime(output, ns=(max(dates), max(dates)))

    def _is_missing(self, path: str) -> bool:
        return path in self._unfinished or not Path(path).exists()

    def _made_inputs(self, job: Hashable) -> list[str]:
        return [path for path in self._steps[job].inputs if path in self._makers]

    def _made_by(self, paths: Iterable[str]) -> set[Hashable]:
        return {self._makers[path] for path in paths}

    def _can_restore(self, job: Hashable) -> bool:
        """It needs an input to take its date from, unless it is a download, whose date is moot."""
        is_download = any(path in self._downloads for path in self._steps[job].outputs)
        return is_download or any(path not in self._downloads for path in self._made_inputs(job))

    def _had_run(self, job: Hashable) -> bool:
        return any(recipe_file(path).exists() for path in self._steps[job].outputs)


def _dated(output: str) -> Path:
    return Path(output, TIMESTAMP) if Path(output, TIMESTAMP).exists() else Path(output)
