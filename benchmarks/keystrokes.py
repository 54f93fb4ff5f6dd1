"""How much typing completion saves a user who wants the reference, and how fast it answers."""

import re
import time
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from benchmarks.tables import Row
from lrhiero import Translator

_NEXT_WORD = re.compile(r"\s*(\w+|\S)\s*")


def keystrokes(reference: str, suggest: Callable[[str], str]) -> int:
    """One key takes the rest of a suggested word, if it is right. Else one types a character."""
    count = typed = 0
    suggestion = suggest("")
    while typed < len(reference):
        if not suggestion.startswith(reference[:typed]) or len(suggestion) == typed:
            suggestion = suggest(reference[:typed])
        offered, wanted = _NEXT_WORD.match(suggestion, typed), _NEXT_WORD.match(reference, typed)
        if offered and wanted and offered[0].rstrip() == wanted[0].rstrip():
            typed = min(offered.end(), wanted.end())
        else:
            typed += 1
        count += 1
    return count


def measure(translator: Translator, sources: Sequence[str], references: Sequence[str]) -> Row:
    """A first answer is to a source not seen before, with half of the reference as its prefix."""
    first: list[float] = []
    later: list[float] = []

    def timed(times: list[float], source: str, prefix: str) -> str:
        started = time.thread_time()
        whole = translator.complete(source, prefix)
        times.append(1000 * (time.thread_time() - started))
        return whole

    keys = 0
    for source, reference in zip(sources, references, strict=True):
        timed(first, source, reference[: len(reference) // 2])
        keys += keystrokes(reference, partial(timed, later, source))
    return {
        "sentences": len(sources),
        "keystrokes saved, %": round(100 - 100 * keys / max(1, sum(map(len, references))), 1),
        **{
            f"{name} answer, ms for {share}%": round(float(np.percentile(times, share)), 1)
            for name, times in (("first", first), ("later", later))
            for share in (50, 95)
        },
    }
