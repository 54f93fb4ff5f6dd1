"""Finding every problem with a pair's parses before any long work."""

import shutil
from collections.abc import Iterable

from lrhiero.config.corpus import Corpus, EvaluationSet, PairSettings, files_in
from lrhiero.config.inputs import File
from lrhiero.config.labels import LabelOrigin
from lrhiero.corpus.checking.pair import Findings
from lrhiero.corpus.finding.members import is_awaited
from lrhiero.corpus.preparing.learning import untrained_preparation
from lrhiero.corpus.reading.formats.lines import LinesAtFault
from lrhiero.corpus.reading.parallel import read_corpus, read_set
from lrhiero.errors import InputError
from lrhiero.labels.command import parser_command
from lrhiero.labels.parse import Parse
from lrhiero.labels.prepare import label_origin
from lrhiero.labels.reading import read_parses


def check_labels(pair: PairSettings) -> Findings:
    """For a pair whose text is sound, and which a system with source syntax is to be trained on."""
    findings = Findings()
    try:
        origin = label_origin(pair)
    except InputError as error:
        return Findings(problems=[str(error)])
    texts: list[tuple[str, Corpus | EvaluationSet]] = [("train", corpus) for corpus in pair.train]
    texts += [(name, files) for name, files in pair.evaluation_sets().items() if files]
    for name, text in texts:
        try:
            if description := _check_text(name, text, pair, origin):
                findings.description.append(f"labels of {name}: {description}")
        except InputError as error:
            if str(error) not in findings.problems:
                findings.problems.append(str(error))
    return findings


def _check_text(
    name: str, text: Corpus | EvaluationSet, pair: PairSettings, origin: LabelOrigin
) -> str | None:
    if text.labels:
        if origin.kind == "builtin":
            raise InputError(f"`{name}` has `labels`, so `train` needs them too")
        if pair.split_compounds:
            raise InputError("`split_compounds` changes the words that `labels` refer to")
        if any(map(is_awaited, files_in(text))):
            return None
        if isinstance(text, Corpus):
            lines: Iterable[str] = (raw.source for raw in read_corpus(text, pair.languages))
        else:
            lines = (row[0] for row in read_set(text, pair.languages))
        tokenize = untrained_preparation(pair).source_side.tokenize
        return _compare(text.labels, read_parses(text.labels, origin), map(tokenize, lines))
    if name == "train" and any(corpus.labels for corpus in pair.train):
        return "none for one corpus, which gives plain rules"
    if origin.parser:
        if not shutil.which(program := parser_command(origin.parser)[0]):
            raise InputError(f"the program {program!r} of the parser {origin.parser} is not found")
        return f"from the parser {origin.parser}"
    if origin.kind == "files":
        raise InputError(f"`train` has `labels`, so `{name}` needs them too")
    return "built-in tags and chunks"


def _compare(file: File, parses: Iterable[Parse], sentences: Iterable[list[str]]) -> str:
    remaining, mismatches = iter(parses), LinesAtFault(file.local)
    sentence_count = parse_count = unparsed = 0
    for words in sentences:
        sentence_count += 1
        if (parse := next(remaining, None)) is not None:
            parse_count += 1
            try:
                unparsed += not parse.spans_over(words)
            except InputError as error:
                mismatches.add(parse.line, f"in sentence {sentence_count}, {error.cause}")
    parse_count += sum(map(bool, remaining))  # Blank lines at the end are no fault.
    counts = f"the file has {parse_count:,} sentences, and the text has {sentence_count:,}"
    if mismatches:
        raise mismatches.error(counts if parse_count != sentence_count else "")
    if parse_count != sentence_count:
        raise InputError(counts, file.local)
    return f"{sentence_count - unparsed:,} parses, and {unparsed:,} sentences without one"
