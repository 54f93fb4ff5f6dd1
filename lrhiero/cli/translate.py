"""`lrhiero translate`."""

import json as json_format
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from lrhiero.cli.streams import Sentences, emit

if TYPE_CHECKING:
    from lrhiero.translator import Translation


def translate(
    model: Path,
    /,
    *,
    nbest: int | None = None,
    threads: int = 1,
    pop_limit: int | None = None,
    json: Annotated[bool, Parameter(negative="")] = False,
    tokens: Annotated[bool, Parameter(negative="")] = False,
    encoding: str | None = None,
) -> int:
    """Translate standard input to standard output, a line for a line.

    Parameters
    ----------
    model
        A model folder, from a run or from `lrhiero pack`.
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
        The encoding of the input, if it is not UTF-8 or UTF-16. The output is UTF-8.
    """
    from lrhiero.exchange.weights.nbest_format import NBestEntry, format_entry
    from lrhiero.translator import Translator

    translator = Translator.load(model, threads=threads, pop_limit=pop_limit)
    sentences = Sentences(encoding)
    lists = translator.stream(sentences, 1 if nbest is None else nbest, derivations=json)
    for number, entries in enumerate(lists):
        if tokens:
            entries = [replace(entry, text=" ".join(entry.words)) for entry in entries]
        if json:
            emit(_json_line(entries, with_list=nbest is not None))
        elif nbest:
            rows = (NBestEntry(number, e.text, e.features, e.score) for e in entries)
            emit("".join(map(format_entry, rows)))
        else:
            emit(entries[0].text + "\n")
    return sentences.exit_status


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
