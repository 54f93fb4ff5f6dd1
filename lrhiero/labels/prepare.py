"""The labels of a pair's prepared text: from its files of parses, or made anew."""

import json
import logging
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from lrhiero.config.corpus import PairSettings
from lrhiero.config.inputs import File
from lrhiero.config.labels import BUILTIN_LANGUAGES, LabelOrigin
from lrhiero.config.languages import base_language
from lrhiero.corpus.preparing.kept import carry_along
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.corpus.reading.text import read_prepared, read_sentences
from lrhiero.errors import InputError
from lrhiero.files import write_json
from lrhiero.labels.labeller import Labeller
from lrhiero.labels.reading import read_parses
from lrhiero.labels.spans import LabelledSpan, write_labels
from lrhiero.progress import track

_log = logging.getLogger(__name__)


def label_origin(pair: PairSettings) -> LabelOrigin:
    language, settings = base_language(pair.languages[0]), pair.labelling.model_dump()
    if pair.labelling.parser:
        return LabelOrigin(kind="parser", language=language, **settings)
    if any(corpus.labels for corpus in pair.train):
        return LabelOrigin(kind="files", language=language, **settings)
    if language in BUILTIN_LANGUAGES:
        return LabelOrigin(kind="builtin", language=language)
    raise InputError(
        f"built-in labels are for {' and '.join(BUILTIN_LANGUAGES)}, not for {language}: "
        "give `labels` files, or name a parser under `labelling`"
    )


def parse_files(pair: PairSettings, text: str) -> tuple[File | None, ...]:
    """The file of each corpus that `text` (`train`, `dev`, ...) takes its sentences from."""
    own = pair.evaluation_sets().get(text)
    return tuple(source.labels for source in ([own] if own else pair.train))


def label_text(
    prepared_dir: Path,
    files: Sequence[File | None],
    origin: LabelOrigin,
    output: Path,
    statistics: Path,
) -> None:
    """Write the spans of each line of a prepared folder's source. A dropped pair takes its parse
    with it, and a corpus that lacks a file beside others that have one counts as not parsed."""
    folder = PreparedSet(prepared_dir)
    sentences = read_sentences(folder.source)
    if any(files):
        parses = carry_along(
            folder.kept, [read_parses(file, origin) if file else None for file in files]
        )
        if folder.spelling.exists():
            sentences = map(json.loads, read_prepared(folder.spelling))
        labels: Iterable[list[LabelledSpan]] = (
            parse.spans_over(words) if parse else []
            for parse, words in zip(parses, sentences, strict=True)
        )
    else:
        labels = Labeller(origin).label(sentences)
    totals: Counter[str] = Counter(sentences=0, without_parse=0)
    by_label: Counter[str] = Counter()

    def counted() -> Iterator[list[LabelledSpan]]:
        total = sum(1 for _ in read_prepared(folder.source))
        for spans in track(labels, "labelling", "sentences", total):
            totals.update(sentences=1, without_parse=int(not spans))
            by_label.update(label for _, _, label in spans)
            yield spans

    write_labels(output, counted())
    write_json(
        statistics, {"origin": origin.kind, **totals, "labels": dict(by_label.most_common())}
    )
    _log.info("%(without_parse)d of %(sentences)d sentences have no parse", totals)
