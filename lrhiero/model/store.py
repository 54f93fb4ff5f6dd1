"""A model folder: how it is put together from packed parts, and how it is opened.

manifest.json   format version, search settings, weights, provenance, checksums
grammar/        the packed rules
lm.kenlm        the language model
reordering/     the packed reordering model, if there is one
classes.kenlm   the class language model, if there is one, with classes.tsv
neural/         the neural network, if there is one
preparation/    how raw text is prepared, unless the model takes tokenised text
"""

import json
import shutil
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Self

import xxhash
from pydantic import ValidationError

from lrhiero.config.search import SearchSettings
from lrhiero.errors import InputError, LrhieroError
from lrhiero.files import atomic_directory, link_or_copy
from lrhiero.model.features import default_weights, feature_names, override_weights
from lrhiero.model.filtering import FilteredText
from lrhiero.model.manifest import MANIFEST, check_files, read_manifest, write_manifest
from lrhiero.model.rule import Rule
from lrhiero.model.tables import Tables


def assemble_model(
    output: Path,
    *,
    grammar: Path,
    lm: Path,
    search: SearchSettings,
    reordering: Path | None = None,
    class_lm: Path | None = None,
    word_classes: Path | None = None,
    network: Path | None = None,
    preparation: Path | None = None,
    weights: Mapping[str, float] | None = None,
    provenance: Mapping[str, Any] | None = None,
) -> None:
    """Join packed parts into a model. Their files are hard-linked where that is possible."""
    check_search(search, reordering is not None, class_lm is not None, network is not None)
    parts = {"grammar": read_manifest(grammar, "grammar")}
    if reordering:
        parts["reordering"] = read_manifest(reordering, "reordering model")
    names = feature_names(parts["grammar"]["features"], search, bool(class_lm), bool(network))
    contents = {
        "search": search.model_dump(),
        "weights": override_weights(default_weights(names, search), weights or {}),
        "provenance": dict(provenance or {}),
        **_filtering_of(parts["grammar"]),
    }
    described = {
        f"{part}/{name}": description
        for part, manifest in parts.items()
        for name, description in manifest["files"].items()
    }
    folders = {"grammar": grammar, "reordering": reordering, "preparation": preparation}
    folders |= {"neural": network}
    files = {"lm.kenlm": lm, "classes.kenlm": class_lm, "classes.tsv": word_classes}
    with atomic_directory(output) as directory:
        for name, folder in folders.items():
            if folder:
                _share_folder(folder, directory / name)
        for name, file in files.items():
            if file:
                link_or_copy(file, directory / name)
        write_manifest(directory, "model", contents, described)


def revise_model(
    model: Path,
    output: Path,
    *,
    provenance: Mapping[str, Any],
    weights: Mapping[str, float] | None = None,
    search: SearchSettings | None = None,
) -> None:
    """Store the model again with other weights or search, and `provenance` added to its own."""
    manifest = read_manifest(model, "model")
    contents = {
        "search": search.model_dump() if search else manifest["search"],
        "weights": override_weights(manifest["weights"], weights or {}),
        "provenance": manifest["provenance"] | dict(provenance),
        **_filtering_of(manifest),
    }
    with atomic_directory(output) as directory:
        _share_folder(model, directory)
        (directory / MANIFEST).unlink()
        write_manifest(directory, "model", contents, manifest["files"])


def check_search(
    search: SearchSettings, has_reordering: bool, has_class_lm: bool, has_network: bool = False
) -> None:
    if search.orientations != "none" and not has_reordering:
        raise LrhieroError(f"{search.orientations} orientations need a reordering model")
    if search.decoder == "cky" and has_class_lm:
        raise LrhieroError("the cky decoder takes no class language model")
    if search.decoder == "cky" and has_network:
        raise LrhieroError("the cky decoder takes no neural features")


class Model:
    """An opened model. It is read-only, so any number of decoders and threads can share it."""

    def __init__(self, path: Path, manifest: dict[str, Any], verify: bool) -> None:
        check_files(path, manifest["files"], verify)
        self.path = path
        self.search = SearchSettings.model_validate(manifest["search"])
        self.provenance: dict[str, Any] = dict(manifest["provenance"])
        filtered = manifest.get("filtered")
        self.filtered_to = FilteredText(path / "grammar", filtered) if filtered else None
        self.tables = Tables(path, set(manifest["files"]))
        self.rule_count = self.tables.rule_count
        self.feature_names = feature_names(
            self.tables.rule_features,
            self.search,
            self.tables.has_class_lm,
            self.tables.has_network,
        )
        defaults = default_weights(self.feature_names, self.search)
        self.weights = override_weights(defaults, manifest["weights"])
        identity = json.dumps([manifest[key] for key in ("files", "search", "weights")])
        self.fingerprint = xxhash.xxh3_128_hexdigest(identity.encode())

    @classmethod
    def load(cls, path: str | PathLike[str], verify: bool = False) -> Self:
        """With `verify`, the checksums of large files are compared too."""
        directory = Path(path)
        manifest = read_manifest(directory, "model")
        try:
            return cls(directory, manifest, verify)
        except ValidationError as error:
            first = error.errors()[0]
            cause = f"{'.'.join(map(str, ('search', *first['loc'])))}: {first['msg']}"
        except (KeyError, TypeError, ValueError, AttributeError, OverflowError, OSError) as error:
            cause = f"damaged ({error!r}); copy or build the model again"
        raise InputError(cause, directory / MANIFEST)

    def rule(self, index: int) -> Rule:
        """Rules are numbered from 0, in the order of the grammar's table."""
        return self.tables.rule(index)


def _filtering_of(manifest: dict[str, Any]) -> dict[str, Any]:
    return {"filtered": manifest["filtered"]} if "filtered" in manifest else {}


def _share_folder(source: Path, destination: Path) -> None:
    shutil.copytree(
        source,
        destination,
        ignore=shutil.ignore_patterns(".*"),
        copy_function=link_or_copy,
        dirs_exist_ok=True,
    )
