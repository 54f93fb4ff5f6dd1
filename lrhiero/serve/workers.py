"""The threads that search, and the queue in front of them."""

import asyncio
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from typing import Any

from lrhiero.parallel import Result, Task
from lrhiero.serve import refusals

Spread = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]
"""Like `map`."""

SHORT_TEXT = 500
"""Characters. Such a request is done on one thread, which saves handing its sentences on."""


class Workers:
    """A long request has only a few sentences in line at a time, so short ones pass it."""

    def __init__(self, threads: int, queue: int) -> None:
        self._threads, self._places, self._taken = threads, threads + queue, 0
        self._searching = ThreadPoolExecutor(threads, "search")
        self._handing_on = ThreadPoolExecutor(self._places, "long-request")

    @property
    def is_full(self) -> bool:
        return self._taken >= self._places

    async def run(self, work: Callable[[Spread], Result], characters: int) -> Result:
        """If the caller is cancelled, as when its client has gone, no further sentence starts."""
        if self.is_full:
            raise refusals.busy()
        loop, is_short = asyncio.get_running_loop(), characters <= SHORT_TEXT
        answer: asyncio.Future[Result] = loop.create_future()
        is_dropped = answer.cancelled

        def spread(each: Callable[[Task], Any], tasks: Iterable[Task]) -> Iterator[Any]:
            return map(each, tasks) if is_short else self._spread(each, tasks, is_dropped)

        def attempt() -> None:
            try:
                if is_dropped():
                    raise CancelledError
                outcome: tuple[Callable[[Any], None], Any] = answer.set_result, work(spread)
            except Exception as error:
                outcome = answer.set_exception, error
            loop.call_soon_threadsafe(finish, *outcome)

        def finish(give: Callable[[Any], None], value: Any) -> None:
            # Only now is the place free: clients that drop their requests can't pile up work.
            self._taken -= 1
            if not answer.done():
                give(value)

        (self._searching if is_short else self._handing_on).submit(attempt)
        self._taken += 1
        return await answer

    def close(self) -> None:
        self._handing_on.shutdown()
        self._searching.shutdown()

    def _spread(
        self, each: Callable[[Task], Result], tasks: Iterable[Task], is_dropped: Callable[[], bool]
    ) -> Iterator[Result]:
        started: deque[Future[Result]] = deque()
        # One more than there are threads, so that none waits to be handed its next sentence.
        room = threading.Semaphore(self._threads + 1)
        for task in tasks:
            room.acquire()
            if is_dropped():
                raise CancelledError
            started.append(self._searching.submit(each, task))
            started[-1].add_done_callback(lambda _: room.release())
            while started and started[0].done():
                yield started.popleft().result()
        while started:
            yield started.popleft().result()
