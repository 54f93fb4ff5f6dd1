"""Language models of users' text, and users' language models."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from lrhiero.config.base import Resources
from lrhiero.config.lm import LanguageModelSettings
from lrhiero.corpus.reading.text import read_lines, split_words, write_lines
from lrhiero.errors import InputError
from lrhiero.exchange.outputs import AnyPath, as_paths, check_file, check_inputs
from lrhiero.exchange.settings import validated
from lrhiero.files import scratch_beside


def estimate_lm(
    texts: AnyPath | Iterable[AnyPath],
    output: AnyPath,
    *,
    order: int = 5,
    encoding: str | None = None,
    memory_mb: int = 2000,
) -> None:
    """Write a modified Kneser-Ney model of tokenised text as an ARPA file, like `lrhiero lm`."""
    from lrhiero.lm.estimation import write_model

    settings = validated(LanguageModelSettings, {"order": order})
    resources = validated(Resources, {"memory_mb": memory_mb})
    if not (paths := as_paths(texts)):
        raise InputError("name at least one text file")
    check_inputs(paths, Path(output))
    check_file(Path(output))
    sentences = (split_words(line) for path in paths for line in read_lines(path, encoding))
    with TemporaryDirectory(prefix="lrhiero-lm-") as scratch:
        write_model(sentences, Path(output), settings.order, resources, Path(scratch))


def import_lm(lm: Path, output: Path, encoding: str | None) -> None:
    """ARPA is read like all text, so that its words are spelt as the grammar's are."""
    from lrhiero.model.language_model import is_binary, pack_lm

    if lm.is_file() and is_binary(lm):
        pack_lm(lm, output)
        return
    with scratch_beside(output, "arpa") as clean:
        write_lines(clean, _as_kenlm_takes_it(read_lines(lm, encoding), lm))
        try:
            pack_lm(clean, output)
        except InputError as error:
            raise InputError(error.cause.replace(str(clean), str(lm)), lm) from None


def _as_kenlm_takes_it(lines: Iterator[str], path: Path) -> Iterator[str]:
    """KenLM refuses what other toolkits write: a preface, spaces for tabs, and only unigrams."""
    if not any(line.strip() == "\\data\\" for line in lines):
        raise InputError("not a language model: an ARPA file starts with `\\data\\`", path)
    yield "\\data\\"
    orders = order = 0
    for line in lines:
        if order and "\t" in line and line[-1] not in " \t" and line[0] not in " \t\\":
            yield line
        elif count := re.fullmatch(r"\s*ngram\s+(\d+)\s*=\s*(\d+)\s*", line):
            orders += 1
            yield f"ngram {count[1]}={count[2]}"
        elif heading := re.fullmatch(r"\s*\\(\d{1,3})-grams:\s*", line):
            order = int(heading[1])
            yield from ["ngram 2=0"] * (orders == 1)
            yield f"\n\\{order}-grams:"
        elif line.strip() == "\\end\\":
            yield from ["\n\\2-grams:"] * (orders == 1)
            yield "\n\\end\\"
        elif fields := line.replace("\t", " ").split(" ") if line.strip() else None:
            probability, *rest = filter(None, fields)
            yield "\t".join([probability, " ".join(rest[:order]), *rest[order:]])
