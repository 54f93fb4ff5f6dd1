"""`lrhiero init`."""

import re
import shlex
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from lrhiero.errors import InputError

_SCHEMA_FILE = "lrhiero.schema.json"


def init(
    *files: Path,
    output: Path = Path("config.yaml"),
    name: str = "experiment",
    languages: str | None = None,
    systems: str = "gnf-2-lrm,hiero",
    encoding: str | None = None,
    force: Annotated[bool, Parameter(negative="")] = False,
) -> None:
    """Write a commented config for your files, and its JSON schema beside it.

    Parameters
    ----------
    files
        Files, archives or folders, by default this folder. Their names, such as train.de and
        dev.en, and their content tell what each is. A folder named like de-en is a pair of its own.
    output
        The config to write.
    name
        The experiment's name. Outputs go to results/NAME/ and reports/NAME/.
    languages
        The source and the target, as in de-en or German,English. By default the files tell them.
    systems
        The systems to train, separated by commas.
    encoding
        The encoding of files that are neither UTF-8 nor UTF-16.
    force
        Replace the config if it exists.
    """
    from lrhiero.config.document import Document
    from lrhiero.config.resolution import resolve
    from lrhiero.config.schema import schema_text
    from lrhiero.corpus.finding.config_text import config_lines
    from lrhiero.corpus.finding.discovery import discover_pairs
    from lrhiero.corpus.reading.text import write_lines

    if output.is_dir():
        raise InputError("this is a folder; --output names the config file to write", output)
    if output.exists() and not force:
        raise InputError("it exists already; replace it with --force, or give an --output", output)
    pairs, unused = discover_pairs(files or [Path()], _two_codes(languages), _checked(encoding))
    names = systems.replace(",", " ").split()
    lines = [
        f"# yaml-language-server: $schema={_SCHEMA_FILE}",
        *config_lines(name, pairs, names, output.parent, encoding),
    ]
    # What is written can be read: a misspelt system is refused before any file exists.
    experiment = resolve(Document("\n".join(lines), None), output.parent)
    write_lines(output.with_name(_SCHEMA_FILE), schema_text().splitlines())
    write_lines(output, lines)

    print(f"Wrote {output} for {', '.join(experiment.pairs)}.")
    for path, reason in unused.items():
        print(f"Not used: {path}: {reason}")
    argument = "" if output == Path("config.yaml") else f" {shlex.quote(str(output))}"
    print(f"Next: `lrhiero check{argument}`, then `lrhiero run{argument}`.")


def _two_codes(languages: str | None) -> tuple[str, str] | None:
    from lrhiero.config.languages import languages_in
    from lrhiero.corpus.reading.file_names import known_language

    if languages is None:
        return None
    parts = re.split(r"\s*,\s*" if "," in languages else "-", languages.strip())
    codes = languages_in(languages.replace(",", "-")) or [known_language(p) or "" for p in parts]
    if len(codes) != 2 or not all(codes):
        raise InputError(f"--languages takes two codes, as in de-en or pt-BR-en, not {languages!r}")
    return codes[0], codes[1]


def _checked(encoding: str | None) -> str | None:
    from lrhiero.config.inputs import require_text_encoding

    try:
        return encoding and require_text_encoding(encoding)
    except ValueError as error:
        raise InputError(f"--encoding: {error}") from None
