"""Tiny models that were trained on raw text with marks."""

import random

from support.stored_model import CORPUS
from support.texts import prepare, write, write_corpus

from benchmarks.marks import with_random_marks
from lrhiero.align.corpus import combine_directions
from lrhiero.config.alignment import AlignmentSettings
from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings, ScoringSettings
from lrhiero.config.lm import LanguageModelSettings
from lrhiero.config.search import SearchSettings
from lrhiero.grammar.build import build_grammar
from lrhiero.lm.estimation import estimate_lm
from lrhiero.model.language_model import pack_lm
from lrhiero.model.packing import pack_grammar
from lrhiero.model.store import assemble_model

DECODERS = ["lr", "cky", "phrase"]
PAIRS = [
    *CORPUS,
    ("{a} hat {b} gesehen.", "{a} has seen {b}.", "0-0 1-1 2-2 3-2 4-4"),
    ("Heute schläft <b>%s</b>.", "Today <b>%s</b> sleeps.", "0-0 1-2 3-3"),
]


def train_models(work):
    """One in the folder of each decoder's name."""
    limits = Resources()
    corpus = write_corpus(work, [pair[:2] for pair in PAIRS])
    text = prepare(work, corpus, languages=("de", "en"))
    guessed = [write(work / "guessed", *(links for _, _, links in PAIRS))]
    combine_directions(text.directory, guessed, guessed, work / "links", AlignmentSettings())
    texts = text.source, text.target, work / "links"
    build_grammar(*texts, work / "rules", GrammarSettings(), ScoringSettings(), limits)
    pack_grammar(work / "rules", work / "grammar", limits)
    estimate_lm([text.target], work / "lm.arpa", LanguageModelSettings(order=3), limits)
    pack_lm(work / "lm.arpa", work / "lm")
    parts = {"grammar": work / "grammar", "lm": work / "lm", "preparation": text.preparation}
    for decoder in DECODERS:
        assemble_model(work / decoder, search=SearchSettings(decoder=decoder), **parts)
    return work


def marked_sentences(count):
    generator = random.Random(1)
    sentences = (" ".join(pair[0] for pair in generator.sample(CORPUS, 2)) for _ in range(count))
    return [with_random_marks(sentence, generator) for sentence in sentences]
