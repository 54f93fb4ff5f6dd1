"""The trie nodes of the whole grammar, for a filtered one that must match as the whole would.

The decoder's limit on matches counts dead ends: prefixes of rules that don't fit, and the false
positives of the node filter. So only the same filter makes it stop at the same match.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings
from lrhiero.grammar.filtered.passes import Passes
from lrhiero.native import _extraction
from lrhiero.native.columns import from_texts

_SAFE_SPAN = 10
"""Without labels, all ways to match so few words take under half of the steps that CKY allows."""


def can_reach_match_limit(settings: GrammarSettings, cky_span: int | None) -> bool:
    if settings.kind == "phrase" or settings.gaps == 0:
        return False
    return settings.labels != "none" or cky_span is None or cky_span > _SAFE_SPAN


def mark_all_nodes(
    bitext_dir: Path,
    node_filter: NDArray[np.uint64],
    settings: GrammarSettings,
    resources: Resources,
    labels: Path | None = None,
) -> None:
    for part in settings.joint_parts() if settings.labels == "joint" else [settings]:
        _mark(Passes(bitext_dir, [part], labels, resources), node_filter)


def _mark(passes: Passes, node_filter: NDArray[np.uint64]) -> None:
    marker = _extraction.TrieMarker(passes.family, from_texts(passes.bitext.words()[0]))
    passes.run("marking source sides", lambda n: marker.mark(*passes.read(n), node_filter), 0.9)
