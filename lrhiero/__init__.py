"""Hierarchical phrase-based translation with left-to-right decoding.

The names in `__all__` are the public API. Each is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from lrhiero.errors import InputError, LrhieroError
from lrhiero.native import cxx_runtime as _cxx_runtime

_cxx_runtime.load_environment_runtime()

if TYPE_CHECKING:
    from lrhiero.decode.results import Derivation, MatchedRule, Step
    from lrhiero.exchange.export import export_model
    from lrhiero.exchange.extract import extract_grammar
    from lrhiero.exchange.language_model import estimate_lm
    from lrhiero.exchange.pack import PackReport, pack_model
    from lrhiero.frames.grammars import read_grammar
    from lrhiero.frames.nbest import read_nbest
    from lrhiero.frames.reports import read_claims, read_results
    from lrhiero.frames.tuning import read_tuning
    from lrhiero.translator import Translation, Translator
    from lrhiero.workflow.run import run

__version__ = "0.2.0"

__all__ = [
    "Derivation",
    "InputError",
    "LrhieroError",
    "MatchedRule",
    "PackReport",
    "Step",
    "Translation",
    "Translator",
    "__version__",
    "estimate_lm",
    "export_model",
    "extract_grammar",
    "pack_model",
    "read_claims",
    "read_grammar",
    "read_nbest",
    "read_results",
    "read_tuning",
    "run",
]

_MODULES = {
    "Derivation": "decode.results",
    "MatchedRule": "decode.results",
    "PackReport": "exchange.pack",
    "Step": "decode.results",
    "Translation": "translator",
    "Translator": "translator",
    "estimate_lm": "exchange.language_model",
    "export_model": "exchange.export",
    "extract_grammar": "exchange.extract",
    "pack_model": "exchange.pack",
    "read_claims": "frames.reports",
    "read_grammar": "frames.grammars",
    "read_nbest": "frames.nbest",
    "read_results": "frames.reports",
    "read_tuning": "frames.tuning",
    "run": "workflow.run",
}

if not TYPE_CHECKING:  # A type checker would take any misspelt name for valid.

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'lrhiero' has no attribute {name!r}")
        return getattr(import_module(f"lrhiero.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
