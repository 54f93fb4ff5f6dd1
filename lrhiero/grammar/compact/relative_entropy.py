"""Relative-entropy pruning (Zens, Stanton and Xu, 2012): drop what smaller rules say as well."""

from pathlib import Path

import numpy as np

from lrhiero.grammar.compact.columns import Merits, read_columns
from lrhiero.native import _compact

_LOG_P_WITHOUT_COMPOSITION = -10.0
"""Stands for log p'(e|f) where no two rules make up a rule."""
_ROUNDING = 1e-4


def relative_entropy(grammar: Path, least_cutoff: float) -> Merits:
    """count(e, f) · (log p(e|f) - log p'(e|f)), where p' is the best composition of two rules.

    It estimates the log likelihood that the training text loses with the rule. Counts take the
    place of the joint probability p(e, f), so that a cut-off means the same for any corpus size.
    Most rules soon prove to be below `least_cutoff`, and then get just some merit below it.
    """
    composer = _compact.Composer()
    for rules in read_columns(grammar, "source", "target", "log_p_e_given_f"):
        composer.add_rules(*rules)
    columns = read_columns(grammar, "source", "target", "alignment", "count", "log_p_e_given_f")
    for sources, targets, alignments, counts, log_p in columns:
        enough = log_p - (least_cutoff - _ROUNDING * max(1, abs(least_cutoff))) / counts
        composed = composer.best_compositions(sources, targets, alignments, enough)
        yield counts * (log_p - np.where(np.isinf(composed), _LOG_P_WITHOUT_COMPOSITION, composed))
