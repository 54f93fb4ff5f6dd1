"""Warnings about files that can be read, but whose text is not what the config takes it for."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from threadpoolctl import threadpool_limits

from lrhiero.config.corpus import Corpus, EvaluationSet, PairSettings, files_in
from lrhiero.config.inputs import File
from lrhiero.corpus.checking.sides import exchanged_sides
from lrhiero.corpus.checking.survey import Survey, shown
from lrhiero.corpus.checking.vocabulary import lm_misfit, other_preparation
from lrhiero.corpus.finding.members import is_awaited
from lrhiero.corpus.preparing.learning import untrained_preparation
from lrhiero.corpus.preparing.tokenizer import looks_tokenized
from lrhiero.corpus.reading.arpa import read_vocabulary
from lrhiero.corpus.reading.lm_text import read_lm_text
from lrhiero.corpus.reading.parallel import read_corpus, read_set
from lrhiero.corpus.reading.text import split_words
from lrhiero.errors import InputError

_SAMPLE_ROWS = 6000
"""Of all the texts of a pair together."""
_LEAST_SAMPLE = 100
_TRAINING = "the prepared training text"


# The products are small, and more threads would only wait for each other.
@threadpool_limits.wrap(limits=1)
def inspect_content(pair: PairSettings) -> list[str]:
    """Each warning names a file, a line and the cause. Files that are not here are passed over."""
    if not pair.has_own_files:
        return []  # Checksums fix the built-in corpus.
    sets = filter(None, pair.evaluation_sets().values())
    named: list[Corpus | EvaluationSet] = [*pair.train, *sets]
    given = list(filter(_is_here, dict.fromkeys(named)))
    size = max(_LEAST_SAMPLE, _SAMPLE_ROWS // (len(given) + len(pair.monolingual) + 1))
    texts = {each: _survey(each, pair.languages, size) for each in given}
    training = [texts[each] for each in pair.train if each in texts]
    monolingual = [_survey_monolingual(file, size) for file in pair.monolingual if _is_here(file)]

    warnings = list(exchanged_sides(list(texts.values()), monolingual, pair.languages))
    for text in (*texts.values(), *monolingual):
        warnings += text.warnings()
    warnings += filter(None, (_other_tokens(text, pair.tokenized) for text in training))
    warnings += _lm_misfits(pair, training, monolingual)
    return list(dict.fromkeys(warnings))


def _is_here(settings: object) -> bool:
    return not any(map(is_awaited, files_in(settings)))


def _survey(text: Corpus | EvaluationSet, languages: tuple[str, str], size: int) -> Survey:
    if isinstance(text, Corpus):
        files = [text.bitext, text.source, text.target]
        # Its links are checked elsewhere, and take as long to read as the text.
        bare = text.model_copy(update={"alignment": ()})
        rows: Iterable[Sequence[str]] = (pair[:2] for pair in read_corpus(bare, languages))
    else:
        files = [text.bitext, text.source, *text.references]
        rows = _rows_of_set(text, languages)
    survey = Survey(list(filter(None, files)) or [File(path=Path("gettext"))], size)
    survey.read(rows)
    return survey


def _rows_of_set(files: EvaluationSet, languages: tuple[str, str]) -> Iterator[Sequence[str]]:
    """A generator, so that its errors meet the survey."""
    yield from read_set(files, languages)


def _survey_monolingual(file: File, size: int) -> Survey:
    survey = Survey([file], size)
    survey.read((" ".join(split_words(line)),) for line in read_lm_text(file.local, file.encoding))
    return survey


def _other_tokens(text: Survey, tokenized: bool) -> str | None:
    if looks_tokenized(row.sides[1] for row in text.sample) in (None, tokenized):
        return None
    look, setting = ("raw", "false") if tokenized else ("tokenised", "true")
    return f"{shown(text.file_of(1).local)} looks {look}; you may want `tokenized: {setting}`"


def _lm_misfits(
    pair: PairSettings, training: Sequence[Survey], monolingual: Sequence[Survey]
) -> Iterator[str]:
    if not training or not (pair.lm or pair.monolingual):
        return
    side = untrained_preparation(pair).target_side

    def words_in(texts: Iterable[Survey]) -> Counter[str]:
        # Truecasing is not learnt yet, and changes only the first word.
        start = side.casing == "truecase"
        lines = (row.sides[-1] for text in texts for row in text.sample)
        return Counter(word for line in lines for word in side.prepare(line)[start:])

    words = words_in(training)
    if pair.lm and _is_here(pair.lm):
        with suppress(InputError):
            yield from _misfit_of_model(pair.lm, words)
    for text in monolingual:
        if misfit := other_preparation(words, words_in([text]), _TRAINING):
            rows = (row for row in text.sample if (misfit.word or "") in row.sides[0])
            row = next(rows, text.sample[0])
            cause = f"the language model's text does not fit: {misfit.cause}; prepare both alike"
            yield text.about(0, row.number, row.sides[0], cause)


def _misfit_of_model(lm: File, words: Counter[str]) -> Iterator[str]:
    vocabulary = read_vocabulary(lm.local, lm.encoding)
    if misfit := lm_misfit(words, vocabulary, _TRAINING):
        line = vocabulary[misfit.word or next(iter(vocabulary))]
        advice = "estimate it from text that is prepared alike, or give that as `monolingual`"
        cause = f"the language model does not fit: {misfit.cause}; {advice}"
        yield str(InputError(cause, shown(lm.local), line))
