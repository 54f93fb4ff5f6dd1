"""The settings in which two systems differ, beside the thing that they are compared for."""

import json
from typing import Any, NamedTuple

from lrhiero.config.system import System
from lrhiero.report.roles import DEFINING, GAPS, LOOSE, flat_settings

_HOW_IT_IS_MEASURED = {"tuning.runs", "tuning.seed"}
_OPTIONAL_PARTS = {"induction": "method", "pruning": "method", "class_lm": "classes"}
_OPTIONAL_PARTS |= {"neural": "hidden"}
"""Each with the setting that stands for all of it, against a system without it."""
_OF_LABELS = ("grammar.labels_per_span", "grammar.backoff", "grammar.max_labelled_words")
_SPAN = "search.max_span"


class Difference(NamedTuple):
    setting: str
    ours: Any
    theirs: Any

    def __str__(self) -> str:
        null = "unlimited" if ".max_" in self.setting else "null"
        ours, theirs = (null if v is None else _spelled(v) for v in (self.ours, self.theirs))
        return f"{self.setting} {ours} against {theirs}"


def other_differences(system: System, other: System) -> list[Difference]:
    """The thing compared is what makes them different systems, or else what a sweep varies.

    Two systems that differ in a single setting are compared for that.
    """
    ours, theirs = _in_force(system), _in_force(other)
    differing = {path for path in ours.keys() & theirs.keys() if ours[path] != theirs[path]}
    compared = differing & DEFINING - {LOOSE}
    if compared & {"grammar.labels", "induction.method"}:
        compared -= {GAPS}
    if not compared:
        compared = differing if len(differing) == 1 else system.swept.keys() | other.swept.keys()
    return [Difference(path, ours[path], theirs[path]) for path in sorted(differing - compared)]


def lacks_loose_phrases(hiero: System, other: System) -> bool:
    """Whether `hiero` is a Hiero grammar without the loose phrases that the other system has."""
    grammar = hiero.grammar
    return grammar.kind == "hiero" and not grammar.loose_terminals and other.grammar.loose_terminals


def _in_force(system: System) -> dict[str, Any]:
    """Without the settings that do nothing in this system."""
    settings, search = dict(flat_settings(system)), system.search
    for part, key in _OPTIONAL_PARTS.items():
        settings.setdefault(f"{part}.{key}", settings.pop(part, None))
    settings[_SPAN] = search.max_span or (search.span_limit if search.decoder == "cky" else None)
    idle = [*_HOW_IT_IS_MEASURED]
    idle += [] if system.has_labels else _OF_LABELS
    idle += [] if system.has_reordering else ["reordering."]
    idle += [_SPAN] if search.decoder == "phrase" else ["search.distortion_limit"]
    return {path: value for path, value in settings.items() if not path.startswith(tuple(idle))}


def _spelled(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value)
