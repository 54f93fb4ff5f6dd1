"""Translators for the tests of documents."""

from functools import cache

from support.restoring import GERMAN, learned
from support.stored_model import MODEL

from lrhiero import Translation, Translator
from lrhiero.documents.files import FORMATS, translate_document

WORDS = {"hund": "dog", "hunde": "dogs", "katze": "cat", "und": "and", "tür": "door", "ein": "one"}


@cache
def tiny_translator():
    return Translator.load(MODEL)


@cache
def _preparation(languages):
    return learned(GERMAN, languages)


class Scripted:
    """Prepares and restores text as a model does, with a function of the words for its search.

    The function gives a list of words, each with the position of its source or None.
    """

    def __init__(self, search, languages=("de", "en")):
        self.search, self.languages, self.seen = search, languages, []
        self._preparation = _preparation(languages)

    def translate(self, sentences):
        self.seen += sentences
        return [self.explain(sentence).text for sentence in sentences]

    def explain(self, sentence):
        passage = self._preparation.read(sentence)
        found, start = [], 0
        for segment in passage.segments:
            own = self.search(segment.words)
            found += [("⟦¶⟧", None)] * (start > 0)
            found += [(word, None if at is None else start + at) for word, at in own]
            start += len(segment.words) + 1
        words = [word for word, _ in found]
        links = [(source, at) for at, (_, source) in enumerate(found) if source is not None]
        text = self._preparation.write(passage, words, links.copy)
        return Translation(text, tuple(passage.words), tuple(words), 0.0, {})


def dictionary(languages=("de", "en"), **words):
    """Translates word by word. An entry may be several words, or none."""
    return Scripted(
        lambda source: [(w, at) for at, s in enumerate(source) for w in words.get(s, s).split()],
        languages,
    )


def unruly(generator, languages=("de", "en")):
    """Changes, moves and drops words, and adds signs that mean something in some format."""
    signs = [*"&<>*_`[]|#%{}\\\"'$~-+=!", "1.", "%s", "&amp;", "<b>", "]]>", "ж"]

    def search(source):
        found = [(f"{w}q" if w.isalpha() else w, at) for at, w in enumerate(source)]
        found = [each for each in found if generator.random() > 0.1]
        found += [(generator.choice(signs), None) for _ in range(generator.randint(0, 2))]
        generator.shuffle(found)
        return found

    return Scripted(search, languages)


def translated(kind, content, translator=None, encoding=None):
    """A whole file, as text or as bytes. By default, through `WORDS`."""
    is_text = isinstance(content, str)
    document = FORMATS[kind](content.encode() if is_text else content, "file", encoding)
    result = translate_document(translator or dictionary(**WORDS), document)
    return result.decode() if is_text else result
