"""Whether a source side can apply to a text, by trying every way."""

from lrhiero.grammar.symbols import Gap


def covers(side, words):
    if not side or not words:
        return not side and not words
    if isinstance(side[0], Gap):
        return any(covers(side[1:], words[taken:]) for taken in range(1, len(words) + 1))
    return side[0] == words[0] and covers(side[1:], words[1:])


def applies(side, sentences, max_span=None):
    """A side without words counts as applying to any text."""
    return all(isinstance(symbol, Gap) for symbol in side) or any(
        covers(side, words[start:end])
        for words in sentences
        for start in range(len(words))
        for end in range(start + 1, min(len(words), start + (max_span or len(words))) + 1)
    )
