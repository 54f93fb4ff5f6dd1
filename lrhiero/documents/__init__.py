"""Whole texts and files. Each format is read as `parts`, which `translating` turns into text."""

from lrhiero.documents.html import translate_html
from lrhiero.documents.sentences import split_sentences
from lrhiero.documents.text import translate_text

__all__ = ["split_sentences", "translate_html", "translate_text"]
