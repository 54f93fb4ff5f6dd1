"""The served models, found by their languages."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from lrhiero.config.languages import languages_in, with_short_code
from lrhiero.corpus.languages.codes import closest_language, fits, tag_of_code
from lrhiero.corpus.languages.detection import detect_language, language_probabilities
from lrhiero.errors import LrhieroError
from lrhiero.serve import refusals
from lrhiero.serve.served import ServedTranslator

_UNNAMED = ("src", "tgt")
_ALIASES = {"pb": "pt-BR", "zt": "zh-Hant"}
"""LibreTranslate's own codes, which older clients send."""
_CODE = re.compile(r"[a-zA-Z]{2,3}(?:[-_@][a-zA-Z0-9]{2,8}){0,3}")


@dataclass(frozen=True)
class Pair:
    source: str
    target: str
    path: Path
    translator: ServedTranslator

    @property
    def name(self) -> str:
        return f"{self.source}-{self.target}"

    @property
    def codes(self) -> tuple[str, str]:
        return self.source, self.target

    @property
    def is_named(self) -> bool:
        return self.codes != _UNNAMED


def load_pairs(
    models: Sequence[str], glossaries: Sequence[str] = (), pop_limit: int | None = None
) -> "Pairs":
    """Each is a path, or `de-en=PATH`. That names a model's languages, or a glossary's model."""
    pairs = [_load_pair(model, pop_limit) for model in models]
    for argument in reversed(glossaries):  # The last that a translator is given counts first.
        named, path = _named_path(argument)
        own = [at for at, it in enumerate(pairs) if not named or it.codes == _codes(named)]
        if not own:
            served = ", ".join(pair.name for pair in pairs)
            raise LrhieroError(f"--glossary {argument} is for no served pair. They are {served}")
        for at in own:
            pairs[at] = replace(pairs[at], translator=pairs[at].translator.with_glossary(path))
    return Pairs(pairs)


def _load_pair(argument: str, pop_limit: int | None) -> Pair:
    named, path = _named_path(argument)
    translator = ServedTranslator.load(path, pop_limit=pop_limit)
    translator.named_languages = named
    return Pair(*_codes(translator.languages or _UNNAMED), path, translator)


def _named_path(argument: str) -> tuple[tuple[str, str] | None, Path]:
    name, _, rest = argument.partition("=")
    named = languages_in(name) if rest and not Path(argument).exists() else None
    return named, Path(rest if named else argument).expanduser()


def _codes(languages: tuple[str, str]) -> tuple[str, str]:
    source, target = (with_short_code(code).replace("_", "-") for code in languages)
    return source, target


class Pairs:
    def __init__(self, pairs: Sequence[Pair]) -> None:
        self.all, self._by_codes = list(pairs), dict[tuple[str, str], Pair]()
        for pair in pairs:
            if (first := self._by_codes.setdefault(pair.codes, pair)) is not pair:
                raise LrhieroError(
                    f"{first.path} and {pair.path} both translate {pair.name}. Serve one of them,"
                    " or give one other languages, as in de-en-GB=MODEL"
                )
        self.codes = list(dict.fromkeys(code for codes in self._by_codes for code in codes))

    def targets_of(self, source: str) -> list[str]:
        return sorted(pair.target for pair in self.all if pair.source == source)

    def code(self, wanted: str) -> str:
        """Our code for a client's, which may be spelt otherwise or add a region."""
        if found := _matching(wanted, self.codes):
            return found
        raise refusals.unsupported(wanted)

    def find(self, source: str, target: str) -> Pair | None:
        """None if they are the same language, and no model translates it into itself."""
        if pair := self._by_codes.get((source, target)):
            return pair
        own_source, own_target = self.code(source), self.code(target)
        if pair := self._by_codes.get((own_source, own_target)):
            return pair
        if own_source == own_target:
            return None
        # `en` is served by a model into `en-GB`, even if another model has plain `en`.
        for pair in self.all:
            if _matching(source, [pair.source]) and _matching(target, [pair.target]):
                return pair
        raise self._no_model(own_source, own_target)

    def require(self, source: str, target: str) -> Pair:
        if pair := self.find(source, target):
            return pair
        raise self._no_model(self.code(source), self.code(target))

    def detect(self, texts: Sequence[str]) -> list[tuple[str, float]]:
        """Each served language with its probability, most likely first."""
        lines = [line for text in texts for line in text.splitlines() if line.strip()]
        return sorted(language_probabilities(lines, self.codes).items(), key=lambda it: -it[1])

    def detect_source(self, texts: Sequence[str], target: str) -> tuple[str, float]:
        """A language that can be translated into `target`, unless the text clearly is in another.

        A guess on a few words is often wrong, and should not leave them untranslated.
        """
        ranked = self.detect(texts)
        sources = {pair.source for pair in self.all if _matching(target, [pair.target])}
        best, *_ = ranked
        if best[0] in sources or not sources:
            return best
        lines = (line for text in texts for line in text.splitlines() if line.strip())
        if detect_language(lines, self.codes) == best[0]:
            return best
        return next(each for each in ranked if each[0] in sources)

    def _no_model(self, source: str, target: str) -> refusals.Refusal:
        return refusals.Refusal(
            f"{language_name(target)} ({target}) is not available as a target language"
            f" from {language_name(source)} ({source})"
        )


@cache
def language_name(code: str) -> str:
    if code in _UNNAMED:
        return "Source" if code == _UNNAMED[0] else "Target"
    from langcodes import Language

    return Language.get(tag).display_name() if (tag := tag_of_code(code)) else code


def _matching(wanted: str, codes: Sequence[str]) -> str | None:
    if wanted in codes:
        return wanted
    if not _CODE.fullmatch(wanted):
        return None
    wanted = _ALIASES.get(wanted.lower(), wanted.lower())
    closest = closest_language(wanted, codes)
    return closest if closest and fits(wanted, closest) else None
