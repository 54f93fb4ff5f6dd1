"""Plain text of any number of sentences and lines."""

from lrhiero.documents.parts import Content, Kind, Part
from lrhiero.documents.translating import translate_content
from lrhiero.translator import Translator


def translate_text(translator: Translator, text: str) -> str:
    """Sentence by sentence. The white space round each, and every line end, stays as it is."""
    return translate_content(translator, Content([Part(Kind.TEXT, text)]))
