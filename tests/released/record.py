"""Store what the installed lrhiero writes. README.md says how to run this with a release."""

import json
import shutil
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

from released import surface
from released.answers import SYSTEMS, answers
from released.corpus import sentence_pairs
from released.fixtures import PAIR, STORED
from released.raw_text import raw_answers

import lrhiero
from lrhiero.config.catalog import _SUFFIXES, common_names

CHECKOUT = Path(lrhiero.__file__).parents[1]

SETS = {"train": (40, 1, 1), "dev": (12, 2, 3), "test": (12, 3, 4)}
"""The size, seed and depth of each."""


def run_experiment(project):
    for name, recipe in SETS.items():
        columns = zip(*sentence_pairs(*recipe), strict=True)
        for suffix, lines in zip(("de", "en", "align"), columns, strict=True):
            (project / f"{name}.{suffix}").write_text("\n".join([*lines, ""]), "utf-8")
    shutil.copy(Path(__file__).with_name("tiny.yaml"), project)
    lrhiero.run(project / "tiny.yaml", cores=2, directory=project)


def store_archive(name, folder, paths):
    """Without Snakemake's log, which names the machine, and the charts, which are large."""

    def anonymous(member):
        left_out = member.name.endswith((".snakemake/log", "/charts"))
        return None if left_out else member.replace(uid=0, gid=0, uname="", gname="", deep=False)

    with tarfile.open(STORED / f"{name}.tar.xz", "w:xz") as archive:
        for path in sorted(paths):
            archive.add(folder / path, path, filter=anonymous)


def store_answers(project):
    sentences = (project / "test.de").read_text("utf-8").splitlines()
    for system in SYSTEMS:
        lines = map(json.dumps, answers(project / PAIR / system / "model", sentences))
        (STORED / f"{system}.json").write_text("[\n" + ",\n".join(lines) + "\n]\n", "utf-8")


def store_raw_answers():
    lines = map(json.dumps, raw_answers())
    (STORED / "raw_text.json").write_text("[\n" + ",\n".join(lines) + "\n]\n", "utf-8")


def store_surface(scratch):
    configs = [str(path.relative_to(CHECKOUT)) for path in CHECKOUT.glob("configs/**/*.yaml")]
    configs.append("config.yaml")
    store_archive("examples", CHECKOUT, [*configs, "docs/api.md", "docs/commands.md"])
    suffixed = [f"{'hiero' if s == 'syntax' else 'gnf-3'}-{s}" for s in _SUFFIXES if s != "lrm"]
    parts = {
        "names": {"all": lrhiero.__all__},
        "signatures": surface.signatures(),
        "attributes": surface.attributes(),
        "arguments": surface.arguments(),
        "config_keys": surface.config_keys(),
        "configs": {
            name: surface.outline(surface.load_with_stand_ins(CHECKOUT / name, scratch))
            for name in sorted(configs)
        },
        "systems": {
            system.pop("name"): system
            for system in surface.load_systems(common_names() + suffixed, scratch)
        },
    }
    for name, part in parts.items():
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in part.items())
        (STORED / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


if __name__ == "__main__":
    STORED.mkdir(exist_ok=True)
    with TemporaryDirectory() as project, TemporaryDirectory() as scratch:
        run_experiment(folder := Path(project))
        store_archive("experiment", folder, [path.name for path in folder.iterdir()])
        store_answers(folder)
        store_raw_answers()
        store_surface(Path(scratch))
