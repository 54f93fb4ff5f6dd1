"""The search module, with KenLM's library loaded before it.

The module leaves KenLM's symbols undefined, so that it works wherever `kenlm` is installed.
"""

import ctypes
import importlib.util
from pathlib import Path

from lrhiero.errors import LrhieroError


def _load_library() -> None:
    package = importlib.util.find_spec("kenlm")
    found = (
        list(Path(package.origin).parent.glob("libkenlm.*")) if package and package.origin else []
    )
    if not found:
        raise LrhieroError("KenLM's library is missing: run `pip install kenlm==0.3.0`")
    ctypes.CDLL(str(found[0]), ctypes.RTLD_GLOBAL)


_load_library()

from lrhiero.native import _search as search  # noqa: E402

__all__ = ["search"]
