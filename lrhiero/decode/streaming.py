"""Threads over sentences that arrive one by one, as from a terminal or a server's pipe."""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from queue import SimpleQueue

from lrhiero.parallel import Result, Task

_LOOKAHEAD = 16


def streaming_map(
    work: Callable[[Task], Result], tasks: Iterable[Task], threads: int
) -> Iterator[Result]:
    """Like `ordered_map`, but a finished result never waits for the next task to arrive.

    With several threads, `tasks` is read by a thread of its own.
    """
    if threads == 1:
        yield from map(work, tasks)
        return
    pool = ThreadPoolExecutor(threads)
    submitted: SimpleQueue[Future[Result] | BaseException | None] = SimpleQueue()
    room = threading.Semaphore(_LOOKAHEAD * threads)

    def feed() -> None:
        try:
            for task in tasks:
                room.acquire()
                submitted.put(pool.submit(work, task))
            submitted.put(None)
        except BaseException as error:
            submitted.put(error)

    # A daemon, since it may still be waiting for input when the reader of the results has gone.
    threading.Thread(target=feed, daemon=True).start()
    try:
        while (item := submitted.get()) is not None:
            if isinstance(item, BaseException):
                raise item
            yield item.result()
            room.release()
    finally:
        pool.shutdown(cancel_futures=True)
        room.release()  # The feeder then finds the pool shut, and ends.
