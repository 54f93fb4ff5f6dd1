"""A small tuning task, whose decoder picks the best of fixed candidates."""

import numpy as np

from lrhiero.decode.results import NBestList
from lrhiero.tune.pool import entries_of

START = {"lm": 0.1, "errors": 0.1, "noise": 1.0, "words": 0.0, "constant": -7.0}


class Reranker:
    """Candidates are damaged references. `lm` and `errors` are noisy measures of the damage."""

    def __init__(self, sentences=30, candidates=40, nbest=8):
        random = np.random.default_rng(0)
        self.nbest, self.calls = nbest, 0
        self.references, self.candidates = [], []
        for sentence in range(sentences):
            words = [f"w{n}" for n in random.integers(50, size=12)]
            self.references.append([" ".join(words)])
            texts, features = [], []
            for _ in range(candidates):
                wrong = random.random(random.integers(9, 13)) < random.uniform(0.1, 0.6)
                texts.append(" ".join(np.where(wrong, "x", words[: len(wrong)])))
                evidence = random.normal([-wrong.sum(), wrong.sum(), 0])
                features.append([*evidence, len(wrong), sentence])
            self.candidates.append((texts, np.array(features)))

    def __call__(self, weights):
        self.calls += 1
        for texts, features in self.candidates:
            scores = features @ np.array(list(weights.values()))
            best = np.argsort(-scores, kind="stable")[: self.nbest]
            yield NBestList([texts[i] for i in best], features[best], scores[best])

    def entries(self, weights):
        return entries_of(enumerate(self(weights)), self.references)

    def bleu(self, weights):
        return self.entries(weights).first_best_bleu()
