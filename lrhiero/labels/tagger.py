"""Part-of-speech tags from HanTa (Wartena, 2019): STTS for German, and CLAWS5 for English."""

import re
from collections.abc import Sequence
from functools import lru_cache
from importlib.resources import files

from HanTa.HanoverTagger import HanoverTagger

from lrhiero.labels.spelling import plain_spelling

_MODELS = {"de": "morphmodel_ger.pgz", "en": "morphmodel_en.pgz"}
_MAX_LETTERS = 40
"""The analysis of a new word is quadratic in its length, and its end tells the most."""
_SUBTYPE = re.compile(r"\((\w+)\)")


class Tagger:
    def __init__(self, language: str) -> None:
        # HanTa unpickles its model, and would look for a bare name in the working directory first.
        self._hanta = HanoverTagger(str(files("HanTa") / _MODELS[language]))
        # A word outside its lexicon costs as much as fifty inside, each time that it is seen.
        self._hanta.analyze_forward = lru_cache(maxsize=1 << 18)(self._hanta.analyze_forward)

    def tag(self, words: Sequence[str]) -> list[str]:
        """A tag for each word, such as `VVFIN`; none if the model has no path through them."""
        forms = _as_in_lexicon(words)
        is_cased = any(form[0].isupper() for form in forms)
        try:
            tags = self._hanta.tag_sent(forms, taglevel=0, casesensitive=is_cased)
        except KeyError:
            return []
        return [_SUBTYPE.sub(r"\1", tag) for tag in tags]


def _as_in_lexicon(words: Sequence[str]) -> list[str]:
    """Moses writes `don 't`, and `it ’ s` with a curly apostrophe. HanTa knows `do n't`."""
    forms = [plain_spelling(word)[-_MAX_LETTERS:] for word in words]
    for index in range(1, len(forms)):
        before, form = forms[index - 1 : index + 1]
        if (before, form) == ("'", "s"):
            forms[index] = "'s"
        elif form == "'t" and len(before) > 1 and before.endswith("n"):
            forms[index - 1 : index + 1] = before[:-1], "n't"
    return forms
