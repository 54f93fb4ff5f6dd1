"""What it would take to get these results again."""

import json

from lrhiero.config.system import System, SystemSettings
from lrhiero.model.manifest import MANIFEST
from lrhiero.report.blocks import Cell, Rows, Section, Table
from lrhiero.report.result import read_json
from lrhiero.report.roles import flat_settings
from lrhiero.report.study import Study


def provenance(study: Study) -> Section:
    models = {r: read_json(r.files.model / MANIFEST)["provenance"] for r in study.results}
    # Parts that an earlier run made may come from other versions.
    versions = dict.fromkeys(
        item
        for model in models.values()
        for item in [("lrhiero", model["lrhiero"]), *model["versions"].items()]
    )

    def hashes(pair: str) -> Rows:
        data = (item for result in study.of_pair(pair) for item in models[result]["data"].items())
        return Rows([[name, Cell(sha, style="code")] for name, sha in dict.fromkeys(data)], pair)

    settings: list[list[Cell | str]] = [
        [system.name, system.base, _changes(system)] for system in study.systems
    ]
    tables = [
        Table(
            "systems",
            "Settings of the systems",
            "Where they differ from the defaults, which are those of `gnf-2`.",
            ["System", "Base", "Settings"],
            [Rows(settings)],
            folded=True,
        ),
        Table(
            "versions", "Versions", "", ["Software", "Version"], [Rows(list(versions))], folded=True
        ),
        Table(
            "hashes",
            "Hashes of the prepared data",
            "",
            ["File", "SHA-256"],
            list(map(hashes, study.pairs)),
            folded=True,
        ),
    ]
    return Section("provenance", "Provenance", "Provenance", tables)


def _changes(system: System) -> Cell:
    changed = sorted(flat_settings(system) - flat_settings(SystemSettings()))
    return Cell("\n".join(f"{path}: {json.dumps(value)}" for path, value in changed), style="code")
