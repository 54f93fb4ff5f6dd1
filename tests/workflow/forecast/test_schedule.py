import pytest

from lrhiero.workflow.forecast.machine import Machine
from lrhiero.workflow.forecast.schedule import Cost, Task, Usage, play
from lrhiero.workflow.forecast.time_left import Running, time_left
from lrhiero.workflow.inventory import Job


def task(name, cost, *inputs, **fields):
    job = Job(inputs=inputs, outputs=[name], logs=[name], is_due=True, rule_name=name[0], **fields)
    return Task(job, cost)


def machine(cores, **fields):
    return Machine(**{"cores": cores, "memory": 10**9, "free_disk": 10**9} | fields)


def two_grammars(priority_of_scoring):
    """Counts of 100 bytes go once they are scored, which needs 30 more for a while."""
    counting, scoring = Cost(10, 1, 100), Cost(20, 5, 10, 30)
    return [
        *(task(f"c{n}", counting, temporary=[f"c{n}"], mem_mb=3) for n in "12"),
        *(task(f"s{n}", scoring, f"c{n}", priority=priority_of_scoring, mem_mb=3) for n in "12"),
    ]


@pytest.mark.parametrize(
    ("where", "priority", "usage"),
    [
        (machine(1), 0, Usage(60, 60, 5, 150)),
        (machine(1), -1, Usage(60, 60, 5, 240)),
        (machine(2), 0, Usage(60, 30, 10, 280)),
        (machine(2, declared_mb=5), 0, Usage(60, 60, 5, 150)),
        (machine(2, declared_mb=1), 0, Usage(60, 60, 5, 150)),
    ],
)
def test_peaks_follow_from_the_jobs_that_run_together(where, priority, usage):
    assert play(two_grammars(priority), where) == usage


def test_threads_take_cores_and_divide_a_part_of_the_time():
    tasks = [task(name, Cost(100, 1, parallel=0.8), threads=8) for name in "ab"]
    assert play(tasks, machine(4)) == pytest.approx((200, 80, 1, 0))
    assert play(tasks, machine(2, memory=None)).wall_seconds == pytest.approx(30)


def test_files_that_are_replaced_or_used_up_give_their_room_back():
    tasks = [task("a", Cost(1, 0, 50), "counts"), task("b", Cost(1, 0, 90), "a")]
    assert play(tasks, machine(1)).disk_bytes == 140
    assert play(tasks, machine(1), {"counts": 60, "b": 10}).disk_bytes == 70


def test_the_time_left_learns_from_jobs_of_the_same_rule_above_all():
    tasks = [task(name, Cost(3000)) for name in ("a1", "a2", "b1", "b2")]
    assert time_left(tasks, machine(2), {}, {})[0] == 6000
    left, _ = time_left(tasks, machine(1), {"a1": 9000, "b1": 3000}, {})
    assert left == pytest.approx(12_000, rel=0.01)
    _, of_job = time_left(tasks, machine(1), {"a1": 9000, "b1": 3000}, {"b2": Running(1000, None)})
    assert of_job["b2"] == pytest.approx(2000, rel=0.02)


def test_a_running_job_is_believed_and_an_overdue_one_is_never_done():
    tasks = [task("a", Cost(100))]
    assert time_left(tasks, machine(1), {}, {"a": Running(50, 700)}) == (700, {"a": 700})
    assert time_left(tasks, machine(1), {}, {"a": Running(1000, None)})[0] == 150
