"""Language models of users' text, and users' language models."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from lrhiero.config.base import Resources
from lrhiero.config.lm import LanguageModelSettings
from lrhiero.corpus.reading.arpa import Arpa, Vocabulary, is_kenlm_binary, read_vocabulary
from lrhiero.corpus.reading.lm_text import read_lm_text
from lrhiero.corpus.reading.text import split_words, write_lines
from lrhiero.errors import InputError
from lrhiero.exchange.outputs import AnyPath, as_paths, check_file, check_inputs
from lrhiero.exchange.settings import validated
from lrhiero.files import scratch_beside


def estimate_lm(
    texts: AnyPath | Iterable[AnyPath],
    output: AnyPath,
    *,
    order: int = 5,
    prune: Iterable[int] = (),
    encoding: str | None = None,
    memory_mb: int = 2000,
) -> None:
    """Write a modified Kneser-Ney model of tokenised text as an ARPA file, like `lrhiero lm`."""
    from lrhiero.lm.estimation import write_model

    settings = validated(LanguageModelSettings, {"order": order, "prune": tuple(prune)})
    resources = validated(Resources, {"memory_mb": memory_mb})
    if not (paths := as_paths(texts)):
        raise InputError("name at least one text file")
    check_inputs(paths, Path(output))
    check_file(Path(output))
    sentences = (split_words(line) for path in paths for line in read_lm_text(path, encoding))
    with TemporaryDirectory(prefix="lrhiero-lm-") as scratch:
        write_model(sentences, Path(output), settings, resources, Path(scratch))


def import_lm(
    lm: Path,
    output: Path,
    encoding: str | None = None,
    spellings: Mapping[str, str] | None = None,
    quantized: bool = False,
) -> Vocabulary:
    """ARPA is read like all text, so that its words are spelt as the grammar's are."""
    from lrhiero.model.language_model import pack_lm

    if is_kenlm_binary(lm):
        pack_lm(lm, output)
        return read_vocabulary(output, None)
    arpa = Arpa(lm, encoding, spellings)
    with scratch_beside(output) as clean:
        write_lines(clean, arpa)
        try:
            pack_lm(clean, output, quantized)
        except InputError as error:
            raise InputError(error.cause.replace(str(clean), str(lm)), lm) from None
    return arpa.words
