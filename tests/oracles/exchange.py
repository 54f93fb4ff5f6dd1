"""The exchange algorithm, computing the whole likelihood for every move that it weighs."""

from collections import Counter
from itertools import pairwise
from math import log


def log_likelihood(sentences, class_of):
    """Of a class bigram model, but for the terms that don't depend on the classes."""
    bigrams = Counter(
        pair for words in sentences for pair in pairwise([None, *map(class_of.get, words), None])
    )
    unigrams = Counter(first for first, _ in bigrams.elements())
    return sum(n * log(n / (unigrams[c] * unigrams[d])) for (c, d), n in bigrams.items())


def exchange(sentences, classes, passes):
    counts = Counter(word for words in sentences for word in words)
    class_of = {word: rank % classes for rank, (word, _) in enumerate(counts.most_common())}
    for _ in range(passes):
        for word in class_of:
            scores = [log_likelihood(sentences, class_of | {word: c}) for c in range(classes)]
            if max(scores) > scores[class_of[word]] + 1e-6:
                class_of[word] = scores.index(max(scores))
    return class_of
