"""Which language pairs a heap of files holds, and in which direction."""

from collections import Counter
from collections.abc import Iterator, Sequence

from lrhiero.config.languages import languages_in
from lrhiero.corpus.finding.candidates import UNKNOWN, Candidate, Languages, into_english
from lrhiero.corpus.languages.codes import fits, plain_language, tag_of_code
from lrhiero.corpus.reading.file_names import as_in_a_config, known_language
from lrhiero.errors import InputError


def find_directions(candidates: Sequence[Candidate]) -> list[Languages]:
    """That of the files for each side comes first. Corpora in other languages add theirs."""
    training = [each for each in candidates if each.role == "train" and len(each.sides) > 1]
    texts = [each for each in training if not each.is_bitext and not each.is_catalog]
    found: list[Languages] = []
    if texts and (languages := _of_texts(texts, candidates)):
        found.append(languages)
    for candidate in sorted(training, key=_is_only_detected):
        if candidate in texts and len(candidate.languages()) != 2:
            continue
        for languages in _of_candidate(candidate):
            if _is_only_detected(candidate):
                is_known = any(not candidate.is_doubtful(other) for other in found)
            else:
                is_known = any(_is_same(languages, other, candidate.is_catalog) for other in found)
            if not is_known:
                found.append(languages)
    return found or [_named_pair(training, ()) or UNKNOWN]


def _of_texts(texts: Sequence[Candidate], candidates: Sequence[Candidate]) -> Languages | None:
    named = [each for each in candidates if not each.is_bitext and len(each.sides) > 1]
    counts = Counter(language for each in named for language in each.languages())
    found = [language for language, _ in counts.most_common()]
    if by_name := _named_pair(named, found):
        return by_name
    if own := next(filter(None, (each.direction() for each in texts)), None):
        return own
    if all(len(each.languages()) == 2 for each in texts):
        found = texts[0].languages()
    if len(found) > 2 and counts[found[1]] == counts[found[2]]:
        raise InputError(f"the files are in {', '.join(found)}: choose two with --languages")
    return into_english(found[0], found[1]) if len(found) > 1 else None


def _of_candidate(candidate: Candidate) -> Iterator[Languages]:
    languages = candidate.languages()
    if not candidate.is_bitext:
        english = [code for code in languages if plain_language(code) == "en"]
        if len(languages) > 1:
            target = min(english, key=len, default=languages[-1])
            others = [code for code in languages if code not in (target, *english)]
            yield from (
                _named_pair([candidate], (code, target)) or (code, target) for code in others
            )
    elif found := _named_pair([candidate], languages) or candidate.direction():
        yield found


def _named_pair(candidates: Sequence[Candidate], found: Sequence[str]) -> Languages | None:
    """As in `de-en/` or `news.de-en.tsv`, unless the files belie it: `my-app` is no pair."""
    for content in (content for each in candidates for content in each.contents):
        for name in (content.path.absolute().parent.name, *content.path.name.split(".")):
            if not (pair := languages_in(name)) or pair[0] == pair[1]:
                continue
            source, target = map(as_in_a_config, pair)
            held = [[c for c in found if plain_language(c) == plain_language(x)] for x in pair]
            if all(held):
                return source, target
            are_codes = all(known_language(code) for code in pair)
            if are_codes and len(found) < 2 and sum(map(bool, held)) == len(found):
                return source, target
            if _is_only_detected(candidates[0]) and _may_be_misdetected(pair, candidates[0]):
                return source, target
    return None


def _may_be_misdetected(pair: Languages, candidate: Candidate) -> bool:
    """A language that the detector lacks, or confuses, is better told by a name."""
    is_held = any(
        plain_language(code) in map(plain_language, pair) for code in candidate.languages()
    )
    return is_held and all(map(tag_of_code, pair)) and not candidate.is_doubtful(pair)


def _is_only_detected(candidate: Candidate) -> bool:
    return not any(side.declared == side.language for side in candidate.sides if side.declared)


def _is_same(one: Languages, other: Languages, exactly: bool) -> bool:
    """In either direction. Catalogs for `pt` and for `pt_BR` are kept apart."""

    def same(a: str, b: str) -> bool:
        return (
            tag_of_code(a) == tag_of_code(b)
            if exactly and plain_language(a) != "en"
            else fits(a, b)
        )

    return all(map(same, one, other)) or all(map(same, one, other[::-1]))
