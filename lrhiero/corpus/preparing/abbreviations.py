"""Moses's lists of abbreviations, from sacremoses."""

import sys
from importlib import import_module
from importlib.util import find_spec, module_from_spec

_PACKAGE = "sacremoses"


def nonbreaking_prefixes(language: str) -> list[str]:
    """The language's list, or the English one if it has none.

    The package's `__init__` compiles its tokenisers, which takes a quarter of the time to prepare
    15,000 pairs. So an empty module stands in for it while the lists are read.
    """
    spec = None if _PACKAGE in sys.modules else find_spec(_PACKAGE)
    if spec:
        sys.modules[_PACKAGE] = module_from_spec(spec)
    try:
        return list(import_module(f"{_PACKAGE}.corpus").NonbreakingPrefixes().words(language))
    finally:
        for name in list(sys.modules) if spec else ():
            if name.partition(".")[0] == _PACKAGE:
                del sys.modules[name]
