import subprocess
import sys

import pytest

# Prints the libraries that importing lrhiero asks for, when it lives in the given environment.
PROGRAM = """
import ctypes, sys
ctypes.CDLL = print
sys.prefix = sys.argv[1]
import lrhiero
assert "pyarrow" not in sys.modules
"""
RUNTIME = "lib/libstdc++.so.6"
COMPILER = "bin/c++"


@pytest.mark.parametrize(
    ("files", "loaded"),
    [([RUNTIME, COMPILER], [RUNTIME]), ([RUNTIME], []), ([COMPILER], [])],
)
def test_an_environment_with_its_own_compiler_loads_its_runtime_first(tmp_path, files, loaded):
    for name in files:
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).touch()
    printed = subprocess.check_output([sys.executable, "-c", PROGRAM, tmp_path], text=True)
    assert printed.splitlines() == [str(tmp_path / name) for name in loaded]
