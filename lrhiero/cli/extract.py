"""`lrhiero extract`."""

import re
from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from lrhiero.errors import InputError


def extract(
    *,
    source: Path,
    target: Path,
    alignment: Path,
    grammar: Literal["phrase", "hiero", "gnf"],
    output: Path,
    max_nonterminals: int = 2,
    links: Annotated[bool, Parameter(negative="")] = False,
    first_index: Literal[0, 1] | None = None,
    order: Literal["source-target", "target-source"] = "source-target",
    drop_misfits: Annotated[bool, Parameter(negative="")] = False,
    encoding: str | None = None,
    threads: int = 1,
    memory_mb: int = 2000,
) -> None:
    """Extract a scored grammar from tokenised, aligned text, and write it as cdec text.

    Parameters
    ----------
    source
        Tokenised text, a sentence on each line, plain or compressed.
    target
        The translation of each line.
    alignment
        Word links, in Pharaoh, GIZA++ A3 or NAACL format.
    grammar
        Phrase pairs, Hiero's rules, or rules in Greibach normal form for left-to-right search.
    output
        The file to write; compressed if its name ends in .gz.
    max_nonterminals
        The most gaps in a rule.
    links
        Add a field with each rule's word links, from which `translate --json` aligns its output.
    first_index
        The number that the alignment gives to a sentence's first word.
    order
        Which side each link names first.
    drop_misfits
        Drop the pairs with a link out of range, where the alignment would otherwise be refused.
    encoding
        The encoding of the files, if it is not UTF-8 or UTF-16.
    threads
        The grammar does not depend on their number.
    memory_mb
        The memory to work in. The rest goes to the folder for temporary files (TMPDIR).
    """
    from lrhiero.exchange.extract import extract_grammar

    try:
        extract_grammar(
            source,
            target,
            alignment,
            output,
            grammar=grammar,
            max_nonterminals=max_nonterminals,
            links=links,
            first_index=first_index,
            order=order,
            drop_misfits=drop_misfits,
            encoding=encoding,
            threads=threads,
            memory_mb=memory_mb,
        )
    except InputError as error:
        cause = re.sub(r"alignment: \{path: \.\.\., (.*?)\}", _as_options, error.cause)
        raise InputError(cause, error.path, error.line) from None


def _as_options(settings: re.Match[str]) -> str:
    """The readers give their advice as settings of a config."""
    options = (f"--{setting}".replace("_", "-") for setting in settings[1].split(", "))
    return " ".join(options).replace(": true", "").replace(":", "")
