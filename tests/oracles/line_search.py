"""MERT's line search by brute force: try a step between every two crossings of any two lines."""

from itertools import combinations, pairwise

import numpy as np
from sacrebleu.metrics import BLEU


def bleu_at(step, offsets, statistics, scores, slopes):
    heights = scores.astype(float) + step * slopes.astype(float)
    best = [begin + heights[begin:end].argmax() for begin, end in pairwise(offsets)]
    length, reference_length, *counts = statistics[best].sum(axis=0).astype(int).tolist()
    return BLEU.compute_bleu(counts[:4], counts[4:], length, reference_length, "exp").score


def best_bleu(offsets, statistics, scores, slopes, low, high):
    crossings = {
        (float(scores[i]) - float(scores[j])) / (float(slopes[j]) - float(slopes[i]))
        for begin, end in pairwise(offsets)
        for i, j in combinations(range(begin, end), 2)
        if slopes[i] != slopes[j]
    }
    steps = sorted({low, high} | {step for step in crossings if low < step < high})
    return max(
        bleu_at(np.mean(ends), offsets, statistics, scores, slopes) for ends in pairwise(steps)
    )
