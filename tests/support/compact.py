"""Small aligned corpora on disk, for the tests of compact grammars."""

import random

import pyarrow.parquet as pq

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings, ScoringSettings
from lrhiero.grammar.bitext import encode_bitext
from lrhiero.grammar.build import build_grammar
from lrhiero.grammar.compact.induction import induce_counts
from lrhiero.grammar.phrases import extract_phrases
from lrhiero.grammar.scoring import score_rules


def random_corpus(seed, sentences=12, longest=7):
    """Few words, so that rules recur; mostly monotone, with swaps, doubled and missing links."""
    rng = random.Random(seed)
    corpus = []
    for _ in range(sentences):
        source = rng.choices("abcd", k=rng.randint(1, longest))
        order = sorted(range(len(source)), key=lambda i: i + rng.uniform(0, 2))
        target, links = [], set()
        for i in order:
            for _ in range(rng.choice([0, 1, 1, 1, 1, 2]) if target else 1):
                links.add((i, len(target)))
                target.append(source[i].upper() if rng.random() < 0.8 else "E")
            if rng.random() < 0.15:
                target.append("U")
        if rng.random() < 0.3:
            links.add((rng.randrange(len(source)), rng.randrange(len(target))))
        corpus.append((source, target, sorted(links)))
    return corpus


def parse_corpus(*lines):
    """From lines such as `a b | A B | 0-0 1-1`."""
    fields = ([part.split() for part in line.split("|")] for line in lines)
    return [(f, e, [tuple(map(int, link.split("-"))) for link in a]) for f, e, a in fields]


class Workspace:
    """A corpus, encoded and with its phrase pairs extracted."""

    def __init__(self, directory, corpus, shards=1):
        directory.mkdir(exist_ok=True)
        self.directory, self.bitext = directory, directory / "bitext"
        self.texts = [directory / name for name in ("source", "target", "alignment")]
        rows = [(f, e, [f"{i}-{j}" for i, j in links]) for f, e, links in corpus]
        for path, lines in zip(self.texts, zip(*rows, strict=True), strict=True):
            path.write_text("".join(" ".join(line) + "\n" for line in lines), "utf-8")
        encode_bitext(*self.texts, self.bitext, Resources())
        self.phrases = [directory / f"phrases{shard}" for shard in range(shards)]
        for shard, path in enumerate(self.phrases):
            extract_phrases(self.bitext, path, 7, Resources(), shard, shards)

    def extract(self, name="extracted", **settings):
        output = self.directory / f"{name}.parquet"
        grammar = GrammarSettings(**settings)
        build_grammar(*self.texts, output, grammar, ScoringSettings(), Resources())
        return output

    def induce(self, grammar, settings, threads=1):
        counts, output = self.directory / "counts", self.directory / f"{settings.method}.parquet"
        resources = Resources(threads=threads)
        induce_counts(self.bitext, self.phrases, counts, grammar, settings, resources)
        score_rules([counts], output, ScoringSettings(), resources)
        return output


def read_rules(grammar):
    return pq.read_table(grammar).to_pylist()


def read_counts(grammar):
    return {
        (tuple(rule["source"].split(" ")), tuple(rule["target"].split(" "))): rule["count"]
        for rule in read_rules(grammar)
    }
