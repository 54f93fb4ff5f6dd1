"""The language pairs that a heap of files makes, and why each other file is not used."""

import logging
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from lrhiero.config.inputs import BitextFile
from lrhiero.config.languages import UNDETERMINED
from lrhiero.corpus.finding.candidates import (
    Candidate,
    Languages,
    group_candidates,
    pair_by_content,
)
from lrhiero.corpus.finding.companions import find_alignment, find_labels
from lrhiero.corpus.finding.contents import Content, look_into
from lrhiero.corpus.finding.directions import find_directions
from lrhiero.corpus.finding.walking import describe_fault
from lrhiero.corpus.languages.codes import closest_language, fits, plain_language, tag_of_code
from lrhiero.corpus.preparing.tokenizer import looks_tokenized
from lrhiero.corpus.reading.file_names import SOURCE, TARGET, interpret_names
from lrhiero.corpus.reading.formats.bitext import read_bitext
from lrhiero.errors import InputError

logger = logging.getLogger(__name__)

_SAMPLE_LINES = 1000
_MAX_LONE_FILES = 50
"""Among more, files without a partner are not worth reading whole, or telling by language."""


@dataclass
class FoundPair:
    """Its files are Paths in the shape that a config gives them."""

    languages: Languages
    tokenized: bool = False
    train: list[dict[str, Any]] = field(default_factory=list)
    dev: dict[str, Any] | None = None
    test: dict[str, Any] | None = None
    extra_tests: dict[str, dict[str, Any]] = field(default_factory=dict)
    monolingual: list[Path] = field(default_factory=list)
    lm: Path | None = None


class Heap:
    def __init__(
        self, files: list[Path], languages: Languages | None, encoding: str | None, is_couple: bool
    ) -> None:
        self._wanted, self._encoding = languages, encoding
        self._faults: dict[Path, str] = {}
        self._directions: list[Languages] = []
        self._contents = list(self._look_into(files, is_couple))
        self._candidates = group_candidates(self._contents, languages)
        joined = [content for candidate in self._candidates for content in candidate.contents]
        kinds = {content.file.kind for content in joined}
        if is_couple and len(joined) == 2 and kinds in ({"text"}, {"catalog"}):
            # Two files are the source and the target, unless codes in their names say otherwise.
            are_coded = all(
                re.search(
                    rf"(?<![^\W_]){re.escape(each.file.language or '/')}(?![^\W_])", each.path.name
                )
                for each in self._contents
            )
            self._candidates = [Candidate(joined, "train", is_ordered=not are_coded)]

    def pairs(self) -> list[FoundPair]:
        self._directions = [self._wanted] if self._wanted else find_directions(self._candidates)
        return [pair for pair in map(self._pair, self._directions) if pair.train]

    def pairs_by_content(self) -> list[FoundPair]:
        """From files whose names tell nothing, or from the text of treebanks."""
        if len(self._candidates) <= _MAX_LONE_FILES:
            self._candidates = pair_by_content(self._candidates, self._encoding)
        treebanks = [c for c in self._contents if c.file.kind == "labels" and c.sides]
        if len(treebanks) > 1 and len({content.file.group for content in treebanks}) == 1:
            self._candidates.append(Candidate(treebanks, treebanks[0].file.role))
        return self.pairs()

    def pairs_of_a_lone_set(self) -> list[FoundPair]:
        """Not beside files that could not be read, which may be the training text."""
        whole = [candidate for candidate in self._candidates if len(candidate.sides) > 1]
        if len(whole) == 1 and whole[0].role != "train" and not self._faults:
            logger.warning(
                "%s is named as a %s set, but there is nothing else to train on",
                whole[0].first.path,
                whole[0].role,
            )
            whole[0].role = "train"
        return self.pairs()

    def reasons(self, used: set[Path]) -> dict[Path, str]:
        candidates = {content.path: each for each in self._candidates for content in each.contents}
        return self._faults | {
            content.path: self._reason(content, candidates.get(content.path), used)
            for content in self._contents
            if content.path not in used
        }

    def _look_into(self, paths: list[Path], is_couple: bool) -> Iterator[Content]:
        files = interpret_names(paths)
        languages = Counter(
            group for group, _ in {(f.group, f.language) for f in files if f.language}
        )
        sources = {path.with_suffix("") for path in paths if path.suffix == ".po"}
        for file in files:
            if file.path.suffix == ".mo" and file.path.with_suffix("") in sources:
                self._faults[file.path] = "it is compiled from the .po file beside it"
                continue
            has_partner = is_couple or bool(file.language and languages[file.group] > 1)
            try:
                yield look_into(file, has_partner, self._encoding)
            except InputError as error:
                self._faults[file.path] = describe_fault(error, file.path)

    def _pair(self, languages: Languages) -> FoundPair:
        pair = FoundPair(languages)
        chosen = self._chosen(languages)
        corpora = [each for each in self._candidates if each.role == "train" and each.sides[1:]]
        for candidate in chosen:
            entry = candidate.entry(languages, self._encoding) or {}
            if labels := find_labels(candidate, self._contents, languages[0]):
                entry["labels"] = labels
            if candidate.role != "train":
                _add_set(pair, candidate, entry)
                continue
            if links := find_alignment(candidate, corpora, self._contents, self._encoding):
                entry["alignment"] = links
            pair.train.append(entry)
            if candidate.is_bitext and not self._wanted:
                _tell_of_other_languages(candidate, languages)
            pair.tokenized |= bool(links) or self._is_tokenized(candidate, languages)
        pair.monolingual = [
            content.path
            for candidate in self._candidates
            if candidate.role == "train" and candidate not in chosen
            if len(self._directions) == 1 or len(candidate.sides) == 1
            for content in candidate.contents
            if content.file.kind == "text" and content.file.language
            if closest_language(content.sides[0].declared or "", (languages[1], TARGET))
        ]
        models = (content.path for content in self._contents if content.file.kind == "lm")
        pair.lm = None if pair.monolingual else next(models, None)
        return pair

    def _chosen(self, languages: Languages) -> list[Candidate]:
        """Text that seems to be in other languages is taken only if there is nothing else."""
        picked = [(each, sides) for each in self._candidates if (sides := each.pick(languages))]
        for end, language in enumerate(languages):
            # Of the catalogs of a language's regions, only the closest.
            codes = {str(sides[end].declared) for each, sides in picked if each.is_catalog}
            closest = tag_of_code(closest_language(language, codes) or "")
            has_fit = any(fits(language, sides[end].declared or "") for _, sides in picked)
            picked = [
                (each, sides)
                for each, sides in picked
                if not (code := tag_of_code(sides[end].declared or ""))
                or (code == closest if each.is_catalog else fits(language, code) or not has_fit)
            ]
        chosen = [candidate for candidate, _ in picked]
        if UNDETERMINED in languages or len(chosen) == 1:
            return chosen
        sure = [candidate for candidate in chosen if not candidate.is_doubtful(languages)]
        return sure if any(candidate.role == "train" for candidate in sure) else chosen

    def _is_tokenized(self, candidate: Candidate, languages: Languages) -> bool:
        lines = sides[1].lines if (sides := candidate.pick(languages)) else []
        if not lines and candidate.is_bitext:
            with suppress(InputError):  # `lrhiero check` reports it, together with all else.
                rows = read_bitext(BitextFile.at(candidate.first.path, self._encoding), languages)
                lines = [row[1] for row in islice(rows, _SAMPLE_LINES)]
        return bool(looks_tokenized(lines))

    def _reason(self, content: Content, candidate: Candidate | None, used: set[Path]) -> str:
        if candidate is None:
            return {
                "alignment": "it holds word links, but is not the one alignment of a corpus",
                "labels": "it holds parses, but not those of a corpus's source side",
            }.get(content.file.kind, "it is a language model, and other text or none is used")
        partner = "catalog of keys in" if content.file.kind == "catalog" else "file of"
        alone = f"no {partner} another language has its name"
        if len(candidate.sides) == 1 and len(self._candidates) > _MAX_LONE_FILES:
            return alone
        known = [side.language for side in content.sides if side.language]
        found = " and ".join(dict.fromkeys(known)) or "a language that is not clear"
        if len(candidate.sides) == 1:
            return f"it has text only in {found}, and {alone}"
        is_in_a_pair = any(candidate.pick(languages) for languages in self._directions)
        if (
            candidate.role != "train"
            and is_in_a_pair
            and used.isdisjoint(c.path for c in candidate.contents)
        ):
            return f"its name makes it a {candidate.role} set, and there is no training text for it"
        wanted = ", ".join("-".join(languages) for languages in self._directions)
        return f"it is in {found}, and is no side of a corpus for {wanted}"


def _tell_of_other_languages(candidate: Candidate, languages: Languages) -> None:
    taken = [*map(plain_language, languages), SOURCE, TARGET]
    declared = [side.declared for side in candidate.sides if side.declared]
    if others := [code for code in declared if plain_language(code) not in taken]:
        advice = "--languages chooses two"
        logger.warning("%s also has %s; %s", candidate.first.path, ", ".join(others), advice)


def _add_set(pair: FoundPair, candidate: Candidate, entry: dict[str, Any]) -> None:
    if candidate.role == "dev" and not pair.dev:
        pair.dev = entry
    elif candidate.role == "test" and not pair.test:
        pair.test = entry
    else:
        name = re.sub(r"\W", "-", candidate.first.file.name).lstrip("-") or candidate.role
        is_taken = name in ("train", "dev", "test", *pair.extra_tests)
        pair.extra_tests[f"{name}-{len(pair.extra_tests) + 2}" if is_taken else name] = entry
