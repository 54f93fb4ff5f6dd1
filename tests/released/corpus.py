"""An invented language pair whose verbs move far, so that rules with wide gaps pay."""

from random import Random

NOUNS = {
    "hund": ["dog", "dog", "hound"],
    "bär": ["bear"],
    "film": ["film", "movie"],
    "garten": ["garden", "garden", "yard"],
    "wald": ["forest", "wood"],
}
ADJECTIVES = {"alte": ["old"], "kleine": ["small", "little"]}
PREPOSITIONS = {"mit": ["with"], "bei": ["near", "at"]}
VERBS = {"gesehen": ["seen", "seen", "watched"], "gehört": ["heard"], "gefunden": ["found"]}


def sentence_pairs(count, seed, depth):
    """Source, target and links. A noun has up to `depth` phrases after it."""
    rng = Random(seed)
    return [_written(*_sentence(rng, depth)) for _ in range(count)]


class _Word:
    def __init__(self, rng, choices):
        self.source = rng.choice(list(choices))
        self.target = rng.choice(choices[self.source])


def _noun_phrase(rng, depth):
    words = [_Word(rng, {"der": ["the"], "ein": ["a"]})]
    words += [_Word(rng, ADJECTIVES)] if rng.random() < 0.3 else []
    words.append(_Word(rng, NOUNS))
    if depth and rng.random() < depth / (depth + 1):
        words += [_Word(rng, PREPOSITIONS), *_noun_phrase(rng, depth - 1)]
    return words


def _sentence(rng, depth):
    """The same words in the order of each side."""
    subject, thing = _noun_phrase(rng, 0), _noun_phrase(rng, depth)
    has, verb = _Word(rng, {"hat": ["has"]}), _Word(rng, VERBS)
    if rng.random() < 0.3:
        today = _Word(rng, {"heute": ["today"]})
        return [today, has, *subject, *thing, verb], [today, *subject, has, verb, *thing]
    after = [_Word(rng, PREPOSITIONS), *_noun_phrase(rng, 0)] if rng.random() < 0.3 else []
    return [*subject, has, *thing, verb, *after], [*subject, has, verb, *thing, *after]


def _written(source, target):
    return (
        " ".join(word.source for word in source),
        " ".join(word.target for word in target),
        " ".join(f"{i}-{target.index(word)}" for i, word in enumerate(source)),
    )
