"""Preparations learned from a few invented pairs, and translations that stand in for search."""

from lrhiero.config.corpus import PairSettings
from lrhiero.corpus.preparing.learning import learn_preparation, untrained_preparation
from lrhiero.corpus.preparing.pair_tokens import tokenize_pair
from lrhiero.corpus.reading.links import parse_links
from lrhiero.corpus.reading.parallel import RawPair

GERMAN = [
    ("Der Name der Mappe ist nicht neu.", "The name of the folder is not new."),
    ("Die Größe ist 3 MW, sagt die UNO.", "The size is 3 MW, says the UN."),
    ("Bitte die Optionen drucken.", "Please print the options."),
    ("Die Seite über F&E ist neu.", "The page on R&D is new."),
    ("Das Feld für F&E hat ein Wort.", "The field for R&D has a word."),
    ('Er sagt "ja" und/oder (laut) "nein".', 'He says "yes" and/or (aloud) "no".'),
    ("Der Dateiname hat eine Markierung.", "The filename doesn't have a mark."),
] * 3


def learned(pairs, languages=("de", "en"), **settings):
    pair = PairSettings(train={"builtin": "gettext"}, languages=languages, **settings)
    untrained = untrained_preparation(pair)
    sample = [tokenize_pair(untrained, (1, 1), RawPair(*texts)) for texts in pairs]
    return learn_preparation(untrained, sample, pair.split_compounds)


def written(preparation, line, words=None, links=None):
    """By default each word is copied, or translated by the one at its place."""
    passage = preparation.read(line)
    words = passage.words if words is None else words.split()
    diagonal = [(at, at) for at in range(min(len(words), len(passage.words)))]
    return preparation.write(
        passage, words, (diagonal if links is None else parse_links(links)).copy
    )
