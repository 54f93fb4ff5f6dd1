"""Threads over batches, for work that releases the GIL."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")


def ordered_map(
    work: Callable[[Task], Result], tasks: Iterable[Task], threads: int, lookahead: int = 2
) -> Iterator[Result]:
    """Like `map`. Each thread runs at most `lookahead` tasks ahead, which bounds the memory."""
    if threads == 1:
        yield from map(work, tasks)
        return
    with ThreadPoolExecutor(threads) as pool:
        running: deque[Future[Result]] = deque()
        for task in tasks:
            running.append(pool.submit(work, task))
            if len(running) >= lookahead * threads:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
