"""Any parser as a command: sentences go in a line each, and parses come out in a format we read.

Configs and models only name a parser. Its command comes from the user's own environment.
"""

import os
import shlex
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Sequence

from lrhiero.config.labels import LabelSettings
from lrhiero.corpus.reading.text import decode_lines
from lrhiero.errors import InputError
from lrhiero.labels.reading import parses_in
from lrhiero.labels.spans import LabelledSpan


def parser_variable(name: str) -> str:
    return f"LRHIERO_PARSER_{name.upper()}"


def parser_command(name: str) -> list[str]:
    """The words of the command, which no shell sees."""
    variable = parser_variable(name)
    try:
        command = shlex.split(os.environ.get(variable, ""))
    except ValueError as error:
        raise InputError(f"{variable} is not a command: {error}") from None
    if not command:
        raise InputError(f"set the environment variable {variable} to the command of the parser")
    return command


def run_parser(
    name: str, sentences: Iterable[Sequence[str]], settings: LabelSettings
) -> Iterator[list[LabelledSpan]]:
    """Start the parser once for all sentences. It is not shown the blank ones."""
    command, origin = parser_command(name), f"the output of the parser {name}"
    # Files rather than pipes: a parser may read all of its input before it writes anything.
    with (
        tempfile.TemporaryFile("w+", encoding="utf-8", newline="\n") as kept,
        tempfile.TemporaryFile() as given,
        tempfile.TemporaryFile() as answer,
    ):
        for words in sentences:
            print(*words, file=kept)
            if words:
                given.write(f"{' '.join(words)}\n".encode())
        given.seek(0)
        try:
            status = subprocess.run(command, stdin=given, stdout=answer, check=False).returncode
        except OSError as error:
            raise InputError(f"the parser {name} did not start: {error}") from None
        if status:
            raise InputError(f"the parser {name} ended with status {status}")

        kept.seek(0)
        answer.seek(0)
        parses = parses_in(decode_lines(answer, origin), origin, settings)
        for number, line in enumerate(kept, 1):
            if not (words := line.split()):
                yield []
            elif (parse := next(parses, None)) is None:
                raise InputError(f"it ends before sentence {number}", origin)
            else:
                yield parse.spans_over(words)
        if surplus := next(filter(None, parses), None):
            raise surplus.error("there are more parses than sentences")
