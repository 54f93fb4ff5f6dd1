"""The back-off model that an ARPA file defines. Scores are base-10 logarithms."""

from typing import NamedTuple


class WordScore(NamedTuple):
    score: float
    length: int
    """Of the longest n-gram that was found."""
    is_unknown: bool


class ArpaModel:
    def __init__(self, path):
        self.scores, self.backoffs, self.contexts = {}, {}, set()
        for line in path.read_text("utf-8").split("\n"):
            if "\t" in line:
                score, text, *backoff = line.split("\t")
                ngram = tuple(text.split(" "))
                self.scores[ngram] = float(score)
                self.contexts.add(ngram[:-1])
                if backoff and float(backoff[0]):
                    self.backoffs[ngram] = float(backoff[0])
        self.contexts.update(self.backoffs)

    def score(self, sentence):
        return sum(word.score for word in self.word_scores(sentence))

    def word_scores(self, sentence):
        """For each word and the end of the sentence."""
        state = ("<s>",)
        for word in [*sentence.split(), "</s>"]:
            found, state = self.query(state, word)
            yield found

    def query(self, state, word):
        """The word's score, and the next state: those last words that can still change a score."""
        word = word if (word,) in self.scores else "<unk>"
        ngram, score = (*state, word), 0
        while ngram not in self.scores:
            score += self.backoffs.get(ngram[:-1], 0)
            ngram = ngram[1:]
        found = WordScore(score + self.scores[ngram], len(ngram), word == "<unk>")
        while ngram not in self.contexts:
            ngram = ngram[1:]
        return found, ngram
