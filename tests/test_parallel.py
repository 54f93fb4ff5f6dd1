from itertools import count, islice
from threading import Event

import pytest

from lrhiero.parallel import ordered_map


def test_results_keep_their_order_when_a_later_task_ends_first():
    second_is_done = Event()

    def work(task):
        if task == 0:
            assert second_is_done.wait(60)
        second_is_done.set()
        return -task

    assert list(ordered_map(work, range(20), threads=2)) == list(range(0, -20, -1))


@pytest.mark.parametrize("threads", [1, 3])
def test_tasks_are_taken_only_a_little_ahead(threads):
    tasks = count()
    assert list(islice(ordered_map(str, tasks, threads, lookahead=2), 3)) == ["0", "1", "2"]
    assert next(tasks) <= 2 + 2 * threads


@pytest.mark.parametrize("threads", [1, 3])
def test_an_error_comes_after_the_results_before_it(threads):
    results = ordered_map(lambda task: 6 // task, [3, 2, 0, 1], threads)
    assert list(islice(results, 2)) == [2, 3]
    with pytest.raises(ZeroDivisionError):
        next(results)
