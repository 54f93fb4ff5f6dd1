"""The named systems. A name is a root and any suffixes: `gnf-2-lrm`, `hiero-1nt-fisher`."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from lrhiero.config import compact, labels

Overrides = dict[str, Any]
"""A part of `SystemSettings`, as a config writes it."""

_BRUTE_FORCE = {"grammar": {"kind": "gnf-brute-force"}}

_RICH_MODEL = {
    "scoring": {"smoothing": "kneser-ney", "count_features": True, "shape_features": True},
    "class_lm": {},
}
_LEAN_SEARCH = {
    "orientations": "shift-reduce",
    "right_boundary": "abc",
    "max_jump": 10,
    "threshold": 12,
    "lazy_cubes": 0.5,
}
_BEST_SEARCH = _LEAN_SEARCH | {"future_cost": "rules", "mbr": 100}
_NARROW_SEARCH = {
    "trailing_gaps": False,
    "max_jump": 5,
    "threshold": 4,
    "lazy_cubes": 0.7,
    "pop_limit": 10,
    "translations_per_source": 5,
}

_ROOTS: dict[str, Overrides] = {
    "hiero": {"grammar": {"kind": "hiero"}, "search": {"decoder": "cky"}},
    "hiero-loose": {
        "grammar": {"kind": "hiero", "loose_terminals": True},
        "search": {"decoder": "cky"},
    },
    "phrase": {"grammar": {"kind": "phrase"}, "search": {"decoder": "phrase"}},
    "phrase-lrm": {
        "grammar": {"kind": "phrase"},
        "reordering": {"neighbours": "words"},
        "search": {"decoder": "phrase", "orientations": "previous-phrase"},
    },
    "lr-beam": _BRUTE_FORCE | {"search": {"pruning": "beam"}},
    "lr-cp": _BRUTE_FORCE,
    "lr-ab": _BRUTE_FORCE | {"search": {"right_boundary": "ab"}},
    "lr-abc": _BRUTE_FORCE | {"search": {"right_boundary": "abc"}},
    "lr-best": _RICH_MODEL | {"search": _BEST_SEARCH},
    "lr-neural": _RICH_MODEL | {"neural": {}, "search": _BEST_SEARCH | {"pop_limit": 200}},
    "lr-fast": _RICH_MODEL | {"search": _LEAN_SEARCH | _NARROW_SEARCH},
    "lr-small": {
        "scoring": {"smoothing": "kneser-ney"},
        "selection": {"max_rules": 20_000_000},
        "lm": {"prune": [0, 0, 1]},
        "quantized": True,
        "search": {"orientations": "shift-reduce"},
    },
    **compact.ROOTS,
    **labels.ROOTS,
}

_SUFFIXES: dict[str, Overrides] = {
    "1nt": {"grammar": {"gaps": 1}},
    "lrm": {"search": {"orientations": "shift-reduce"}},
    "nvlrm": {"search": {"orientations": "nguyen-vogel"}},
    "qd15": {"search": {"queue_diversity": 15}},
    "ab": {"search": {"right_boundary": "ab"}},
    "abc": {"search": {"right_boundary": "abc"}},
    **compact.SUFFIXES,
    **labels.SUFFIXES,
}


def _any_of(names: Mapping[str, Overrides]) -> str:
    return "|".join(sorted(names, key=len, reverse=True))


_SUFFIX = re.compile(rf"-({_any_of(_SUFFIXES)})(?=-|$)")
_NAME = re.compile(rf"(?:gnf-(\d{{1,3}})|({_any_of(_ROOTS)}))((?:{_SUFFIX.pattern})*)")


def named_system(name: str) -> Overrides | None:
    if not (found := _NAME.fullmatch(name)):
        return None
    gaps, root, suffixes = found.group(1, 2, 3)
    settings = _ROOTS[root] if root else {"grammar": {"gaps": int(gaps)}}
    for suffix in _SUFFIX.findall(suffixes):
        settings = merged(settings, _SUFFIXES[suffix])
    return settings


def common_names() -> list[str]:
    gnf = [f"gnf-{gaps}{suffix}" for gaps in range(1, 5) for suffix in ("", "-lrm")]
    return [*gnf, *_ROOTS]


def nearest_name(name: str) -> str:
    suffixed = [f"{root}-{suffix}" for root in common_names() for suffix in _SUFFIXES]
    return get_close_matches(name.lower(), common_names() + suffixed, 1, 0)[0]


def merged(settings: Overrides, overrides: Overrides) -> Overrides:
    def merge(old: Any, new: Any) -> Any:
        return merged(old, new) if isinstance(old, dict) and isinstance(new, dict) else new

    return settings | {key: merge(settings.get(key), value) for key, value in overrides.items()}
