import threading

import pytest

from lrhiero import progress
from lrhiero.progress import Pace, Watch, format_time, part, skip, telling, track, watching


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


def test_shares_nest_and_the_time_left_follows_from_them():
    watch = Watch(clock := Clock())
    with watching(watch):
        assert list(track("ab", "reading", share=0.2)) == ["a", "b"]
        with part(0.8, "round 1"):
            for number in track(range(2000), "adding up", "batches", share=0.5):
                if number == 1000:
                    clock.now = 400
                    status = watch.status()
    assert str(status) == "40%, 10 min left: round 1, adding up, 1,000 of 2,000 batches"
    assert watch.status().fraction == 0.99


def test_work_of_an_earlier_run_does_not_count_as_speed():
    watch = Watch(clock := Clock())
    with watching(watch):
        skip(0.5)
        assert watch.status().seconds_left is None
        with part(0.1):
            clock.now = 10
    assert watch.status()[1:] == pytest.approx((0.6, 40))


@pytest.mark.parametrize(
    ("total", "line"), [(None, "reading, 3 pairs"), (2, "99%, 1 s left: reading, 3 pairs")]
)
def test_a_total_may_be_unknown_or_too_low(total, line):
    with watching(watch := Watch(Clock())):
        lines = [str(watch.status()) for _ in track(iter("abcd"), "reading", "pairs", total)]
    assert lines[-1] == line


def test_nothing_is_counted_once_the_watch_has_ended():
    with watching(watch := Watch()):
        pass
    with part(0.5):
        skip(0.5)
        assert list(track([1, 2], "reading")) == [1, 2]
    assert watch.status().fraction == 0


def test_observers_are_called_while_the_work_goes_on(monkeypatch):
    monkeypatch.setattr(progress, "_SECONDS_BETWEEN_LOOKS", 0.001)
    called = threading.Event()
    with watching(Watch(), lambda watch: called.set()):
        assert called.wait(60)


def test_short_work_logs_nothing_and_a_day_of_it_few_lines():
    lines = []
    watch, observe = Watch(clock := Clock()), telling(lines.append)
    with watching(watch), part(1, "aligning"):
        for clock.now in (1, 14, 15, 16):
            observe(watch)
    assert lines == ["aligning"]
    assert 140 < sum(map(Pace().is_due, range(86_400))) < 200


def test_times_are_short():
    times = [format_time(seconds) for seconds in (0, 89, 90, 5300, 5400)]
    assert times == ["1 s", "89 s", "2 min", "88 min", "1.5 h"]
