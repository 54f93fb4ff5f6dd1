"""`lrhiero rules`."""

import logging
from collections.abc import Iterator
from itertools import groupby, islice
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter, validators

from lrhiero.cli.streams import Sentences, emit

_log = logging.getLogger(__name__)


def rules(
    model: Path,
    /,
    *phrase: str,
    limit: Annotated[int, Parameter(validator=validators.Number(gte=1, lte=10**9))] = 10,
    encoding: str | None = None,
) -> int:
    """Look up the rules that search would try within a phrase, longest and then best first.

    Parameters
    ----------
    model
        A model folder.
    phrase
        Source text. Without it, each line of standard input is looked up.
    limit
        The most rules to show for each span of the phrase.
    encoding
        The encoding of standard input, if it is not UTF-8 or UTF-16.
    """
    from lrhiero.cli.tables import format_table
    from lrhiero.translator import Translator

    translator = Translator.load(model)
    phrases = Sentences(encoding, phrase)
    for text in phrases:
        if not (found := translator.rules(text)):
            _log.warning("no rule matches within %r", text)
            continue
        rows: Iterator[list[str | float]] = (
            [f"{start}:{end}", str(match.rule), match.score, *match.rule.features.values()]
            for (start, end), matches in groupby(found, lambda match: match.span)
            for match in islice(matches, limit)
        )
        emit(format_table(("Span", "Rule", "Score", *found[0].rule.features), rows))
    return phrases.exit_status
