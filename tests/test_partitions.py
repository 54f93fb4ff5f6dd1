from itertools import pairwise

import numpy as np
import pytest

from lrhiero.native._grouping import number_keys
from lrhiero.partitions import Partitions, records


@pytest.mark.parametrize("memory_bytes", [0, 5000, 1 << 30])
@pytest.mark.parametrize("key_limit", [7, 1024, 1025, 1 << 64])
@pytest.mark.parametrize("expected", [0, 1 << 18])
def test_parts_come_in_key_order_and_keep_the_order_of_adding(
    tmp_path, expected, key_limit, memory_bytes
):
    keys = np.random.default_rng(1).integers(0, key_limit, 1000, np.uint64)
    keys[:2] = 0, key_limit - 1
    added = records(key=keys, row=np.arange(1000), wide=np.arange(3000, dtype="f4").reshape(-1, 3))
    partitions = Partitions("key", expected, tmp_path / "spill", memory_bytes, key_limit)
    for batch in np.split(added, [1, 1, 300, 990]):
        partitions.add(batch)
    assert (tmp_path / "spill").exists() == (memory_bytes < added.nbytes)

    parts = list(partitions)
    assert len(parts) > 1
    assert all(a["key"].max() < b["key"].min() for a, b in pairwise(parts))
    assert all((np.diff(part["row"]) > 0).all() for part in parts)
    assert np.array_equal(np.sort(np.concatenate(parts), order="row"), added)
    assert not (tmp_path / "spill").exists()


@pytest.mark.parametrize("memory_bytes", [100_000, 1 << 30])
@pytest.mark.parametrize("width", [1, 3, 5000])
def test_threads_get_whole_parts_of_many_blocks(tmp_path, width, memory_bytes):
    size = 150_000 // width
    keys = np.random.default_rng(1).integers(0, 1 << 64, size, np.uint64)
    added = records(wide=np.arange(size * width, dtype="u4").reshape(size, width), key=keys)
    partitions = Partitions("key", 0, tmp_path / "spill", memory_bytes)
    for batch in np.array_split(added, 7):
        partitions.add(batch)
    halves = [added[keys >> np.uint64(63) == half].tobytes() for half in (0, 1)]
    assert list(partitions.map(np.ndarray.tobytes, threads=3)) == halves


@pytest.mark.parametrize("size", [0, 1, 2000])
def test_keys_are_numbered_as_they_appear(size):
    keys = (np.random.default_rng(1).integers(0, 500, size, np.uint64) << np.uint64(55)).tolist()
    distinct = list(dict.fromkeys(keys))
    numbers, firsts = number_keys(np.array(keys, np.uint64))
    assert numbers.tolist() == list(map(distinct.index, keys))
    assert firsts.tolist() == list(map(keys.index, distinct))
