"""Loads the C++ runtime of a conda environment that has its own compiler.

A process keeps the first libstdc++ that it loads. pyarrow's wheel picks the system's, which can be
too old for what the environment's compiler built.
"""

import sys
from pathlib import Path


def load_environment_runtime() -> None:
    runtime = Path(sys.prefix, "lib", "libstdc++.so.6")
    # Without that compiler the system's built the core, and its runtime may be the newer one.
    if runtime.exists() and Path(sys.prefix, "bin", "c++").exists():
        import ctypes

        ctypes.CDLL(str(runtime))
