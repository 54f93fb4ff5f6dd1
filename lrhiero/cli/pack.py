"""`lrhiero pack`."""

from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from lrhiero.errors import LrhieroError


def pack(
    *,
    grammar: Annotated[list[Path], Parameter(negative="")],
    lm: Path,
    decoder: Literal["lr", "cky", "phrase"],
    output: Path,
    weights: Path | None = None,
    reordering: Path | None = None,
    search: Annotated[list[str] | None, Parameter(negative="")] = None,
    labels: Literal["de", "en"] | None = None,
    encoding: str | None = None,
    words: Literal["plain", "as-written"] | None = None,
) -> None:
    """Make a model for tokenised text from a cdec, Joshua or Moses grammar or phrase table.

    Parameters
    ----------
    grammar
        Its format is found from its lines. Repeat the option for more files.
    lm
        A language model, as ARPA or a KenLM binary.
    decoder
        Left-to-right search over the rules that are in GNF, CKY, or phrase-based search.
    output
        The model folder to write.
    weights
        `name value` lines, a moses.ini or a joshua.config. Features without one get a default.
    reordering
        A Moses reordering table of type msd-bidirectional-fe (lr, phrase).
    search
        A search setting as `name=value`, such as `max_span=20`. Repeat the option for more.
    labels
        Match the grammar's labels to the built-in tags and chunks of this source language.
        Without it, every non-terminal is an X.
    encoding
        The encoding of the files, if it is not UTF-8 or UTF-16.
    words
        Whether Moses's entities and factors stand for plain words, or are taken as written. By
        default they are plain in Moses's tables, and as written in other grammars.
    """
    from lrhiero.exchange.pack import pack_model

    settings = {}
    for setting in search or ():
        name, is_pair, value = setting.partition("=")
        if not is_pair:
            raise LrhieroError(f"--search takes name=value, such as max_span=20, not {setting!r}")
        settings[name.replace("-", "_")] = value
    pack_model(
        grammar,
        lm,
        output,
        decoder=decoder,
        weights=weights,
        reordering=reordering,
        search=settings,
        labels=labels,
        encoding=encoding,
        words=words,
    )
