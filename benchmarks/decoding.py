"""The decoders on the test set: by pop limit, by threads, and by sentence length."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from benchmarks.corpus import Corpus
from benchmarks.frontier import Point
from benchmarks.journal import Journal
from benchmarks.synthetic import power_law_exponent
from benchmarks.tables import Row
from benchmarks.timing import Launch, Timing, time_decoder
from lrhiero.corpus.reading.text import read_prepared
from lrhiero.errors import InputError

Launcher = Callable[[int, int, int], Launch]
"""Takes the pop limit, the threads and the number of sentences."""


class Decoders:
    def __init__(
        self,
        launchers: Mapping[tuple[str, str], Launcher],
        corpus: Corpus,
        output: Path,
        repeats: int,
    ) -> None:
        """`launchers` are keyed by toolkit and system."""
        self._launchers, self._corpus, self._repeats = launchers, corpus, repeats
        self._journal = Journal(output / "decoding", corpus=corpus.fingerprint())
        self._log = output / "decoding" / "log.txt"
        self._test = list(read_prepared(corpus.source("test")))
        self._words = " ".join(self._test).split()

    def by_pop_limit(self, pop_limits: Sequence[int]) -> list[Point]:
        points = []
        # The decoders take turns, so that a change in the machine's load meets them all.
        for pop_limit in pop_limits:
            for key in self._launchers:
                timing = self._time(key, pop_limit, 1, "test", self._test)
                bleu = self._corpus.bleu("test", timing.translations)
                speed = len(self._words) / timing.cpu_seconds
                costs = timing.cpu_seconds, timing.load_seconds, timing.peak_mb
                points.append(Point(*key, pop_limit, bleu, speed, *costs))
        return points

    def by_threads(self, pop_limit: int, threads: int) -> list[Row]:
        rows: list[Row] = []
        for key in self._launchers:
            if key[0] == "lrhiero":
                one, many = (
                    self._time(key, pop_limit, n, "test", self._test) for n in (1, threads)
                )
                rows.append(
                    {
                        "system": key[1],
                        "pop_limit": pop_limit,
                        "wall_1_thread": one.wall_seconds,
                        f"wall_{threads}_threads": many.wall_seconds,
                        "speed-up": one.wall_seconds / many.wall_seconds,
                        "same_output": one.translations == many.translations,
                    }
                )
        return rows

    def by_length(self, pop_limit: int, lengths: Sequence[int], words: int) -> list[Row]:
        """Milliseconds a sentence, for the same running words cut into sentences of each length."""
        text = self._words[:words]
        if len(text) < max(lengths):
            raise InputError(f"{len(text)} test words make no sentence of {max(lengths)}")
        rows: list[Row] = []
        for key in self._launchers:
            times = {}
            for length in lengths:
                starts = range(0, len(text) - length + 1, length)
                sentences = [" ".join(text[start : start + length]) for start in starts]
                timing = self._time(key, pop_limit, 1, f"{len(starts)} x {length} words", sentences)
                times[length] = 1000 * timing.cpu_seconds / len(sentences)
            row: Row = {"toolkit": key[0], "system": key[1], "pop_limit": pop_limit}
            columns = {f"ms_at_{length}": time for length, time in times.items()}
            rows.append({**row, **columns, "exponent": power_law_exponent(times.items())})
        return rows

    def _time(
        self, key: tuple[str, str], pop_limit: int, threads: int, text: str, lines: Sequence[str]
    ) -> Timing:
        launch = self._launchers[key](pop_limit, threads, len(lines))
        name = f"{' '.join(key)}, {text}, pop limit {pop_limit}, threads {threads}"
        work = partial(time_decoder, launch, lines, self._log, self._repeats)
        return self._journal.step(name, Timing, work)
