"""The jobs that make a system's model, with the record of where it came from."""

import platform
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

import lrhiero
from lrhiero.config.labels import LabelOrigin
from lrhiero.config.search import SearchSettings
from lrhiero.config.system import System
from lrhiero.corpus.preparing.prepared_files import PreparedTraining
from lrhiero.files import file_sha256
from lrhiero.model.manifest import read_manifest
from lrhiero.model.store import assemble_model, revise_model
from lrhiero.native.kenlm_library import KENLM_VERSION

_LIBRARIES = ("numpy", "pyarrow", "sacremoses", "rjieba", "sil-thot")


def assemble_untuned(
    training_dir: Path,
    alignment: Path,
    grammar: Path,
    lm: Path,
    output: Path,
    search: SearchSettings,
    labels: LabelOrigin | None,
    reordering: Path | None = None,
    class_lm: Path | None = None,
    word_classes: Path | None = None,
    network: Path | None = None,
) -> None:
    training = PreparedTraining(training_dir)
    data = {"source": training.source, "target": training.target, "alignment": alignment}
    provenance: dict[str, Any] = {
        "lrhiero": lrhiero.__version__,
        "versions": _versions(*["torch"] * bool(network)),
        "data": {name: file_sha256(path) for name, path in data.items()},
    }
    if labels:
        provenance["labels"] = labels.model_dump()
    assemble_model(
        output,
        grammar=grammar,
        lm=lm,
        search=search,
        reordering=reordering,
        class_lm=class_lm,
        word_classes=word_classes,
        network=network,
        preparation=training.preparation,
        provenance=provenance,
    )


def finish_model(tuned: Path, output: Path, system: System) -> None:
    """Give a tuned model, which several systems may share, the search of one of them."""
    settings = system.model_dump(mode="json", exclude={"name", "sweep", "swept", "pairs"})
    provenance = {"system": system.name, "settings": settings}
    # A model of an earlier format may have been tuned for other values than the system names.
    stored = SearchSettings.model_validate(read_manifest(tuned, "model")["search"])
    tuned_for = stored.model_dump(include={"boundary_as_glue", "max_span"})
    search = system.search.model_copy(update=tuned_for)
    revise_model(tuned, output, search=search, provenance=provenance)


def _versions(*further: str) -> dict[str, str]:
    versions = {"python": platform.python_version(), "kenlm": KENLM_VERSION}
    for name in (*_LIBRARIES, *further):
        # Thot is not installed everywhere.
        with suppress(PackageNotFoundError):
            versions[name] = version(name)
    return versions
