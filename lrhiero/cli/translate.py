"""`lrhiero translate`."""

import json as json_format
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from cyclopts import Parameter

from lrhiero.cli.streams import Sentences, emit, name_of, open_input
from lrhiero.errors import InputError

if TYPE_CHECKING:
    from lrhiero.translator import Translation, Translator


def translate(
    model: Path,
    file: Path | None = None,
    /,
    *,
    output: Path | None = None,
    format: Literal["lines", "po", "xliff", "html", "markdown"] | None = None,
    glossary: Path | None = None,
    nbest: int | None = None,
    threads: int = 1,
    pop_limit: int | None = None,
    json: Annotated[bool, Parameter(negative="")] = False,
    tokens: Annotated[bool, Parameter(negative="")] = False,
    encoding: str | None = None,
) -> int:
    """Translate a line for a line, or a whole PO, XLIFF, HTML or Markdown file.

    Parameters
    ----------
    model
        A model folder, from a run or from `lrhiero pack`.
    file
        The file to translate. By default, standard input.
    output
        Where to write. By default, standard output. A PO or XLIFF file may be its own output.
    format
        By default, it is told from the file's name or start, and standard input is lines.
    glossary
        Terms that must be used: a table with the two languages as its columns, or TBX.
    nbest
        Write up to this many translations of each line, as a Moses n-best list.
    threads
        Sentences to translate at a time. The output does not depend on it.
    pop_limit
        Hypotheses for each stack or chart cell, in place of the model's. Fewer are faster.
    json
        Write a JSON object for each line, with the word alignment and the derivation.
    tokens
        Write the tokens that search gave, with class tokens and without case, spacing or markup.
    encoding
        The encoding of the input, if it is not UTF-8 or UTF-16. Lines are written as UTF-8.
    """
    from lrhiero.translator import Translator

    load = partial(Translator.load, model, threads=threads, pop_limit=pop_limit, glossary=glossary)
    if glossary and output:
        from lrhiero.exchange.outputs import check_inputs

        check_inputs([glossary], output)
    if (kind := _format(file, format)) != "lines":
        if nbest is not None or json or tokens:
            raise InputError(f"--nbest, --json and --tokens are for lines, not {kind}", file)
        _translate_whole(load, kind, file, output, encoding)
        return 0
    sentences = Sentences(encoding, file=file)
    with _writer(output, file, keeps_source=False) as write:
        lists = load().stream(sentences, 1 if nbest is None else nbest, derivations=json)
        for text in _answers(lists, nbest is not None, json, tokens):
            write(text.encode())
    return sentences.exit_status


def _format(file: Path | None, given: str | None) -> str:
    if file is None:
        return given or "lines"
    from lrhiero.corpus.reading.signatures import why_missing
    from lrhiero.documents.files import format_of

    if file.is_dir() or not file.exists():
        raise InputError(
            "this is a folder; name a file" if file.is_dir() else why_missing(file), file
        )
    return given or format_of(file)


def _translate_whole(
    load: Callable[[], "Translator"],
    kind: str,
    file: Path | None,
    output: Path | None,
    encoding: str | None,
) -> None:
    from lrhiero.corpus.reading.verbatim import read_content
    from lrhiero.documents.files import FORMATS, translate_document
    from lrhiero.documents.saving import check_nothing_is_lost, state_of

    before = output and state_of(output)
    with open_input(file) as stream:
        document = FORMATS[kind](read_content(stream, name_of(file)), name_of(file), encoding)
    with _writer(output, file, keeps_source=document.is_bilingual) as write:
        if output:
            check_nothing_is_lost(output, document)
        write(translate_document(load(), document))
        if output and state_of(output) != before:
            raise InputError("it has changed in the meantime, and so is not replaced", output)


def _writer(
    output: Path | None, file: Path | None, keeps_source: bool
) -> AbstractContextManager[Callable[[bytes], object]]:
    if output is None:
        return nullcontext(emit)
    from lrhiero.documents.saving import check_output, writer

    check_output(output, os.stat(file or sys.stdin.fileno()), keeps_source)  # noqa: PTH116
    return writer(output)


def _answers(
    lists: Iterable[list["Translation"]], with_list: bool, json: bool, tokens: bool
) -> Iterator[str]:
    from lrhiero.exchange.weights.nbest_format import NBestEntry, format_entry

    for number, entries in enumerate(lists):
        if tokens:
            entries = [replace(entry, text=" ".join(entry.words)) for entry in entries]
        if json:
            yield _json_line(entries, with_list)
        elif with_list:
            rows = (NBestEntry(number, e.text, e.features, e.score) for e in entries)
            yield "".join(map(format_entry, rows))
        else:
            yield entries[0].text + "\n"


def _json_line(entries: list["Translation"], with_list: bool) -> str:
    def summary(entry: "Translation") -> dict[str, object]:
        return {key: getattr(entry, key) for key in ("text", "words", "score", "features")}

    best, derivation = entries[0], entries[0].derivation
    line = {
        "source": best.source,
        **summary(best),
        "alignment": derivation.alignment if derivation else [],
        "derivation": [asdict(step) for step in derivation.steps] if derivation else [],
    }
    if with_list:
        line["nbest"] = [summary(entry) for entry in entries]
    return json_format.dumps(line, ensure_ascii=False) + "\n"
