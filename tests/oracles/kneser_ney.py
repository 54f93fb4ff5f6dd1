"""Interpolated modified Kneser-Ney, straight from its definition."""

from collections import Counter


class KneserNey:
    def __init__(self, sentences, order, prune=(0,)):
        self.order = order
        padded = [("<s>", *sentence, "</s>") for sentence in sentences]
        raw = Counter(
            words[start : start + n]
            for words in padded
            for n in range(1, order + 1)
            for start in range(len(words) - n + 1)
        )
        left_extensions = Counter(ngram[1:] for ngram in raw)
        self.counts = {
            ngram: count if len(ngram) == order or ngram[0] == "<s>" else left_extensions[ngram]
            for ngram, count in raw.items()
            if ngram != ("<s>",)
        }
        self.pruned = {g for g, count in raw.items() if count <= prune[: len(g)][-1]}
        self.vocabulary = {ngram[0] for ngram in self.counts if len(ngram) == 1} | {"<unk>"}
        self.discounts = {n: self._discounts(n) for n in range(1, order + 1)}

    def _discounts(self, n):
        t = Counter(count for ngram, count in self.counts.items() if len(ngram) == n)
        if t[1] and t[2] and t[3]:
            y = t[1] / (t[1] + 2 * t[2])
            estimates = [k - (k + 1) * y * t[k + 1] / t[k] for k in (1, 2, 3)]
            if min(estimates) > 0:
                return [0, *estimates]
        return [0, 0.5, 1, 1.5]

    def probability(self, context, word):
        lower = self.probability(context[1:], word) if context else 1 / len(self.vocabulary)
        followers = {w: self.counts.get((*context, w), 0) for w in self.vocabulary}
        total = sum(followers.values())
        if total == 0:
            return lower
        discount = {w: self.discounts[len(context) + 1][min(c, 3)] for w, c in followers.items()}
        discount |= {w: c for w, c in followers.items() if (*context, w) in self.pruned}
        return (followers[word] - discount[word] + sum(discount.values()) * lower) / total

    def probabilities(self, sentence):
        words = ("<s>", *(w if w in self.vocabulary else "<unk>" for w in sentence), "</s>")
        return [
            self.probability(words[max(0, at - self.order + 1) : at], words[at])
            for at in range(1, len(words))
        ]
