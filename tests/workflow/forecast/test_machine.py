import psutil
import pytest
from support.texts import write

from lrhiero.workflow.forecast import machine


@pytest.mark.parametrize(
    ("groups", "limits", "expected"),
    [
        (["0::/a/b"], {"a/b/memory.max": "max", "a/memory.max": 500, "memory.max": 900}, 500),
        (["4:memory:/job", "1:cpu:/x"], {"memory/job/memory.limit_in_bytes": 700}, 700),
        (["4:memory:/"], {"memory/memory.limit_in_bytes": 2**63}, None),
        (["0::/a"], {"other/memory.max": 1}, None),
        ([], {}, None),
    ],
)
def test_memory_is_the_least_that_any_group_allows(tmp_path, groups, limits, expected):
    if groups:
        write(tmp_path / "proc/self/cgroup", *groups)
    for name, limit in limits.items():
        write(tmp_path / "sys/fs/cgroup" / name, str(limit))
    assert machine.total_memory(tmp_path) == (expected or psutil.virtual_memory().total)
