"""Small aligned corpora on disk, and the grammars that they give."""

from pathlib import Path
from random import Random

import pyarrow as pa
import pyarrow.parquet as pq
from support.texts import SHARED_DATA, lines_of

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings, ReorderingSettings, ScoringSettings
from lrhiero.corpus.reading.text import write_lines
from lrhiero.grammar.bitext import encode_bitext
from lrhiero.grammar.counting import count_rules
from lrhiero.grammar.phrases import extract_phrases
from lrhiero.grammar.reordering import count_orientations, estimate_reordering
from lrhiero.grammar.scoring import score_rules

MOSES = SHARED_DATA / "moses"


def random_corpus(seed, sentences=12, longest=7, disorder=2):
    """Few words, so that rules recur; mostly monotone, with swaps, doubled and missing links."""
    rng = Random(seed)
    corpus = []
    for _ in range(sentences):
        source = rng.choices("abcd", k=rng.randint(1, longest))
        order = sorted(range(len(source)), key=lambda i: i + rng.uniform(0, disorder))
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


def varied_corpus(seed, sentences, longest=9):
    """From monotone to shuffled, and each kind with its sides exchanged and read backwards too."""
    corpus = [
        sentence
        for disorder in (0, 2, 3, 20)
        for sentence in random_corpus(f"{seed} {disorder}", sentences // 4, longest, disorder)
    ]
    corpus[::2] = [
        (e[::-1], f[::-1], sorted((len(e) - 1 - j, len(f) - 1 - i) for i, j in links))
        for f, e, links in corpus[::2]
    ]
    return corpus


def sentence_pair(source, target, links):
    pairs = [tuple(map(int, link.split("-"))) for link in links.split()]
    return source.split(), target.split(), pairs


def parse_corpus(*lines):
    """From lines such as `a b | A B | 0-0 1-1`."""
    return [sentence_pair(*line.split("|")) for line in lines]


def moses_corpus():
    sides = (lines_of(MOSES / f"first200.{name}") for name in ("de", "en", "align"))
    return list(map(sentence_pair, *sides))


def write_texts(directory, corpus):
    """The paths of the source, the target and the alignment."""
    paths = [directory / name for name in ("source", "target", "alignment")]
    rows = [(f, e, [f"{i}-{j}" for i, j in links]) for f, e, links, *_ in corpus]
    for side, path in enumerate(paths):
        write_lines(path, (" ".join(row[side]) for row in rows))
    return paths


class Workspace:
    """A corpus, encoded and with its phrase pairs extracted."""

    def __init__(self, directory: Path, corpus, shards=1, resources=None):
        self.directory, self.corpus, self.bitext = directory, corpus, directory / "bitext"
        self.resources = resources or Resources()
        self.texts = write_texts(directory, corpus)
        encode_bitext(*self.texts, self.bitext, self.resources)
        self.phrases = [directory / f"phrases{shard}" for shard in range(shards)]
        for shard, path in enumerate(self.phrases):
            extract_phrases(self.bitext, path, 7, self.resources, shard, shards)

    def extract(self, name="extracted", scoring=None, **settings):
        counts = [path.with_suffix(".counts") for path in self.phrases]
        for phrases, shard in zip(self.phrases, counts, strict=True):
            count_rules(self.bitext, phrases, shard, GrammarSettings(**settings), self.resources)
        output = self.directory / f"{name}.parquet"
        score_rules(counts, output, scoring or ScoringSettings(), self.resources)
        return output

    def reorder(self, name="reordering", settings=None, **grammar):
        settings, rules = settings or ReorderingSettings(), GrammarSettings(**grammar)
        counts = [path.with_suffix(".counts") for path in self.phrases]
        for phrases, shard in zip(self.phrases, counts, strict=True):
            count_orientations(self.bitext, phrases, shard, rules, settings, self.resources)
        output = self.directory / f"{name}.parquet"
        estimate_reordering(counts, output, settings, self.resources)
        return output


def read_rules(grammar):
    return pq.read_table(grammar).to_pylist()


def read_shard(path):
    return pa.ipc.open_file(path).read_all().to_pylist()


def rows_by_sides(table):
    rows = read_rules(table)
    keyed = {
        (tuple(row["source"].split(" ")), tuple(row["target"].split(" "))): row for row in rows
    }
    assert len(keyed) == len(rows)
    return keyed


def read_counts(grammar):
    return {rule: row["count"] for rule, row in rows_by_sides(grammar).items()}
