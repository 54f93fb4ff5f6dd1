"""What the report takes from derivations: counts of the rules used, and a short form to embed."""

import json
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

Json = dict[str, Any]

_KINDS = {"rule": "r", "glue": "g", "right-boundary": "b"}


def arity(step: Json) -> int | None:
    """The gaps of the rule as the grammar holds it; None for CKY's glue, which is in no grammar."""
    if step["kind"] == "glue":
        return 0 if len(step["source"]) > len(step["gaps"]) else None
    return len(step["gaps"]) - (step["kind"] == "right-boundary")


def rule_text(step: Json) -> str:
    def side(symbols: list[str | int]) -> str:
        return " ".join(s if isinstance(s, str) else f"[{step['labels'][s]},{s}]" for s in symbols)

    return f"{side(step['source'])} → {side(step['target'])}"


@dataclass
class Usage:
    """The rule applications in a test set's best derivations."""

    by_arity: Counter[int] = field(default_factory=Counter)
    by_span: Counter[int] = field(default_factory=Counter)
    """Rules other than glue, by the source words under them."""
    glue_by_span: Counter[int] = field(default_factory=Counter)
    glue_by_sentence: list[int] = field(default_factory=list)

    def add(self, derivation: Json) -> None:
        glue = 0
        for step in derivation["steps"]:
            start, end = step["span"]
            is_glue = step["kind"] == "glue"
            glue += is_glue
            (self.glue_by_span if is_glue else self.by_span)[end - start] += 1
            if (gaps := arity(step)) is not None:
                self.by_arity[gaps] += 1
        self.glue_by_sentence.append(glue)


def pack(derivation: Json, with_words: bool = False) -> str:
    """JSON for static/js/unpack.js: `[score, steps, links]`, then the words if the page lacks them.

    Rules are stored without their words, which follow from the sentence and its translation.
    """
    links = [position for link in derivation["alignment"] for position in link]
    packed = [round(derivation["score"], 2), list(map(_pack_step, derivation["steps"])), links]
    words = [derivation["words"]] if with_words else []
    return json.dumps(packed + words, separators=(",", ":"), ensure_ascii=False)


def _pack_step(step: Json) -> list[Any]:
    """`[flags, edges of the span and its gaps, target]`, then the labels unless all are X."""
    target: list[int] = []  # A gap's number, or minus the length of a run of words.
    for symbol in step["target"]:
        if not isinstance(symbol, str):
            target.append(symbol)
        elif target and target[-1] < 0:
            target[-1] -= 1
        else:
            target.append(-1)
    flags = ("c" if step["copied"] else "") + _KINDS[step["kind"]] + (step["orientation"] or "")
    edges = step["span"] + [edge for gap in step["gaps"] for edge in gap]
    labels = step["labels"]
    return [flags, edges, target] + ([labels] if labels.count("X") < len(labels) else [])
