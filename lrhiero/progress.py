"""How far a long piece of work is. Stages count, and whoever runs them may watch.

    with part(0.4, "round 1 of 2"):
        for batch in track(batches, "adding up", unit="batches", share=0.9):

A `share` is roughly the part of the time that something takes, of the enclosing `part` or else of
all the work. Nothing is kept, and nothing costs time, unless someone is `watching`.
"""

import logging
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

Item = TypeVar("Item")

_log = logging.getLogger(__name__)

_SECONDS_BETWEEN_LOOKS = 1.0
_LEAST_TO_JUDGE_BY = 0.02
"""Of the work. The time left is not told from less."""


class Status(NamedTuple):
    doing: str
    fraction: float
    """Of all the work."""
    seconds_left: float | None

    def __str__(self) -> str:
        left = "" if self.seconds_left is None else f", {format_time(self.seconds_left)} left"
        figures = f"{self.fraction:.0%}{left}" if self.fraction else ""
        return ": ".join(filter(None, (figures, self.doing)))


def format_time(seconds: float) -> str:
    if round(seconds) < 90:
        return f"{max(1, round(seconds))} s"
    minutes = round(seconds / 60)
    return f"{minutes} min" if minutes < 90 else f"{seconds / 3600:.1f} h"


@dataclass
class _Work:
    """Either counted items, or the sum of what is within it."""

    doing: str = ""
    share: float = 1.0
    total: int | None = None
    unit: str = ""
    done: int = 0
    is_over: bool = False
    within: list["_Work"] = field(default_factory=list)

    def fraction(self) -> float:
        if self.is_over:
            return 1.0
        counted = self.done / self.total if self.total else 0.0
        return min(1.0, counted + sum(each.share * each.fraction() for each in self.within))

    def describe(self) -> str:
        words = [self.doing]
        if self.unit:
            total = f" of {self.total:,}" if self.total and self.done <= self.total else ""
            words.append(f"{self.done:,}{total} {self.unit}")
        going_on = (each.describe() for each in self.within if not each.is_over)
        words += list(filter(None, going_on))[-1:]
        return ", ".join(filter(None, words))


class Watch:
    """All the work that has been counted since it began."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._began = clock, clock()
        self.open_parts = [_Work()]
        self.skipped = 0.0

    @property
    def seconds(self) -> float:
        return self._clock() - self._began

    def status(self) -> Status:
        whole = self.open_parts[0]
        fraction = min(whole.fraction(), 0.99)
        worked = fraction - self.skipped
        left = self.seconds * (1 - fraction) / worked if worked >= _LEAST_TO_JUDGE_BY else None
        return Status(whole.describe(), fraction, left)


_watch: Watch | None = None


def track(
    items: Iterable[Item], doing: str, unit: str = "", total: int | None = None, share: float = 1.0
) -> Iterator[Item]:
    """The same items, each counted when the next is asked for. `total` is by default their `len`.

    Without a `unit` the count is not shown. The work begins when the first item is asked for.
    """
    if _watch is None:
        return iter(items)
    total = len(items) if total is None and isinstance(items, Sized) else total
    return _counted(items, _Work(doing, share, total, unit), _watch.open_parts[-1])


def _counted(items: Iterable[Item], work: _Work, enclosing: _Work) -> Iterator[Item]:
    enclosing.within.append(work)
    try:
        for item in items:
            yield item
            work.done += 1
    finally:
        work.is_over = True


@contextmanager
def part(share: float, doing: str = "") -> Iterator[None]:
    """A block that takes `share` of the time. Do not yield from within it, or use it in threads."""
    if (watch := _watch) is None:
        yield
        return
    work = _Work(doing, share)
    watch.open_parts[-1].within.append(work)
    watch.open_parts.append(work)
    try:
        yield
    finally:
        work.is_over = True
        watch.open_parts.pop()


def skip(share: float) -> None:
    """Count work that an earlier run did. It says nothing of the speed."""
    if _watch is not None:
        before = _watch.open_parts[0].fraction()
        _watch.open_parts[-1].within.append(_Work(share=share, is_over=True))
        _watch.skipped += _watch.open_parts[0].fraction() - before


@contextmanager
def watching(watch: Watch, *observers: Callable[[Watch], object]) -> Iterator[None]:
    """Count the work of the block. A thread calls the `observers` once a second."""
    global _watch
    ended = threading.Event()

    def observe() -> None:
        while not ended.wait(_SECONDS_BETWEEN_LOOKS):
            for observer in observers:
                observer(watch)

    thread = threading.Thread(target=observe, daemon=True)
    thread.start()
    earlier, _watch = _watch, watch
    try:
        yield
    finally:
        _watch = earlier
        ended.set()
        thread.join()


class Pace:
    """When a line is due: seldom, and the more seldom the longer the work has taken."""

    _FIRST, _MOST, _GROWTH = 15.0, 600.0, 0.1

    def __init__(self) -> None:
        self._next = self._FIRST

    def is_due(self, seconds: float) -> bool:
        if seconds < self._next:
            return False
        self._next = seconds + min(self._MOST, max(self._FIRST, self._GROWTH * seconds))
        return True


def telling(say: Callable[[str], object] = _log.info) -> Callable[[Watch], None]:
    """An observer that says the status now and then, by default to the log."""
    pace = Pace()

    def observe(watch: Watch) -> None:
        if (line := str(watch.status())) and pace.is_due(watch.seconds):
            say(line)

    return observe
