"""The programs of a Moses installation, and the text that they can take."""

import os
import re
from pathlib import Path

from benchmarks.corpus import Corpus
from benchmarks.usage import Command, Usage, run, total
from lrhiero.corpus.reading.text import read_prepared
from lrhiero.errors import InputError

PROGRAMS = (
    "lmplz",
    "build_binary",
    "extract-lex",
    "extract",
    "extract-rules",
    "score",
    "consolidate",
    "lexical-reordering-score",
    "CreateProbingPT",
    "moses2",
    "extractor",
    "mert",
)

_MARKUP = re.compile(r"[][|<>]")


class Moses:
    def __init__(self, directory: Path) -> None:
        self.programs = directory.resolve() / "bin"
        if missing := [name for name in PROGRAMS if not os.access(self.programs / name, os.X_OK)]:
            raise InputError(f"this Moses lacks {', '.join(missing)}", self.programs)

    def run(self, directory: Path, *commands: Command) -> Usage:
        """Run Moses's programs, or the system's `sort`, one after the other in `directory`."""
        environment = {"LC_ALL": "C", "PATH": f"{self.programs}{os.pathsep}{os.environ['PATH']}"}
        log = directory / "log.txt"
        return total(run(command, log, directory, environment) for command in commands)


def require_escaped(corpus: Corpus) -> None:
    for path in corpus.files():
        for number, line in enumerate(read_prepared(path), 1):
            if found := _MARKUP.search(line):
                cause = f"Moses reads {found[0]} as markup; escape it as Moses's tokeniser does"
                raise InputError(cause, path, number)
