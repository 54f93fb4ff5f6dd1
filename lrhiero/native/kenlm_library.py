"""The search module, which loads the build of KenLM that lies beside it (see kenlm.cmake)."""

from lrhiero.errors import LrhieroError

KENLM_VERSION = "0.3.0"

try:
    from lrhiero.native import _search as search
except ImportError as error:
    raise LrhieroError(
        f"the compiled search cannot be loaded ({error}): install lrhiero again"
    ) from error

__all__ = ["KENLM_VERSION", "search"]
