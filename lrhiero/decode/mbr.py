"""Minimum Bayes risk selection, by the consensus decoding of DeNero, Chiang and Knight (2009)."""

import numpy as np

from lrhiero.decode.results import NBestList
from lrhiero.native._tuning import bleu_of_rows, expected_bleu_statistics

_SHARPNESS = 1.0
"""Log odds between entries whose scores are one standard deviation apart."""


def choose(nbest: NBestList, sharpness: float = _SHARPNESS) -> int:
    """The place of the translation with the best BLEU against the list's expected n-gram counts.

    That takes time linear in the list, where comparing every pair would take its square. Tuning
    leaves the scale of scores open, so the posterior measures them by their own spread.
    """
    if len(nbest.texts) < 2:
        return 0
    spread = nbest.scores.std() or 1.0
    odds = np.exp(sharpness * (nbest.scores - nbest.scores.max()) / spread)
    statistics = expected_bleu_statistics(nbest.texts, odds / odds.sum())
    return int(bleu_of_rows(statistics).argmax())
