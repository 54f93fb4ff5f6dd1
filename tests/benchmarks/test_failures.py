import sys
from functools import partial

import pytest

from benchmarks.isolation import measure_call
from benchmarks.stages import digest
from benchmarks.timing import Launch, time_decoder
from lrhiero.errors import LrhieroError


def test_a_stage_over_the_memory_cap_is_an_error():
    with pytest.raises(LrhieroError, match="over the cap of 50 MB"):
        measure_call(partial(bytearray, 100 << 20), memory_cap_mb=50)


def test_a_decoder_that_ends_early_is_an_error(tmp_path):
    launch = Launch([sys.executable, "-c", "print(input())"], tmp_path)
    with pytest.raises(LrhieroError, match="before its last sentence"):
        time_decoder(launch, ["a b"] * 100_000, tmp_path / "log", 1)


def test_outputs_differ_by_one_byte_in_a_subfolder(tmp_path):
    for name, content in {"a": b"1", "b": b"1", "c": b"2"}.items():
        (tmp_path / name / "part").mkdir(parents=True)
        (tmp_path / name / "part" / "file").write_bytes(content)
    assert digest(tmp_path / "a") == digest(tmp_path / "b") != digest(tmp_path / "c")
