"""Noun, verb and prepositional chunks (Abney, 1991), as regular expressions over tags.

Each tag stands for one letter, so that positions in a match are positions in the sentence.
"""

import re
from collections.abc import Mapping, Sequence

from lrhiero.labels.spans import LabelledSpan

_LETTERS = {
    "determiner": "D",
    "adverb": "b",
    "modifier": "a",
    "adjective": "A",
    "number": "C",
    "noun": "N",
    "name": "E",
    "prefix": "T",
    "genitive": "S",
    "pronoun": "R",
    "preposition": "P",
    "conjunction": "K",
    "verb": "V",
    "to": "Z",
    "not": "n",
}


class Chunker:
    def __init__(self, tags: Mapping[str, str], noun_chunk: str, verb_chunk: str) -> None:
        """`tags` lists the tags of each word class."""
        self._letters = {tag: _LETTERS[name] for name in tags for tag in tags[name].split()}
        self._chunk = re.compile(f"(?P<P>Pb?)?(?P<NP>{noun_chunk})|(?P<VP>{verb_chunk})")

    def chunk(self, tags: Sequence[str]) -> list[LabelledSpan]:
        """A PP is a preposition and a noun chunk, which keeps its own label."""
        spans: list[LabelledSpan] = []
        for found in self._chunk.finditer("".join(self._letters.get(tag, "-") for tag in tags)):
            label = "NP" if found["NP"] else "VP"
            spans.append((*found.span(label), label))
            if found["P"]:
                spans.append((*found.span(), "PP"))
        return spans


# Repeats that may come to nothing are bounded, which keeps the time linear in any sentence.
_MODIFIERS = "(?:a{0,2}A(?:KA)?|C){0,6}"

CHUNKERS = {
    "de": Chunker(
        {
            "determiner": "ART PDAT PIAT PPOSAT PRELAT PWAT",
            "adverb": "ADV",
            "modifier": "ADJD PTKA",
            "adjective": "ADJA",
            "number": "CARD",
            "noun": "NN NNA NNI",
            "name": "NE FM",
            "prefix": "TRUNC",
            "pronoun": "PPER PRF PDS PIS PPOSS PRELS PWS",
            "preposition": "APPR APPRART",
            "conjunction": "KON",
            "verb": "VAFIN VAIMP VAINF VAPP VMFIN VMINF VMPP VVFIN VVIMP VVINF VVIZU VVPP",
            "to": "PTKZU",
        },
        noun_chunk=f"(?:DD?b?)?{_MODIFIERS}(?:TK?){{0,3}}(?:NE*|E+N?)|D?C+|R",
        verb_chunk="(?:Z?V)+",
    ),
    "en": Chunker(
        {
            "determiner": "AT0 DPS DT0 DTQ",
            "modifier": "AV0",
            "adjective": "AJ0 AJC AJS ORD",
            "number": "CRD",
            "noun": "NN NN0 NN1 NN2 NP0",
            "genitive": "POS",
            "pronoun": "PNP PNI PNQ EX0",
            "preposition": "PRP PRF IN",
            "conjunction": "CJC",
            "verb": " ".join(f"V{verb}{form}" for verb in "BDHV" for form in "BDGINZ") + " VM0",
            "to": "TO0",
            "not": "XX0",
        },
        noun_chunk=f"D?D?{_MODIFIERS}N+(?:SS?{_MODIFIERS}N+)*|D?C+|R|D",
        verb_chunk="Z?V(?:n?a?Z?V)*",
    ),
}
