"""Store what the installed lrhiero writes. README.md says how to run this with a release."""

import json
import shutil
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

from released.answers import SYSTEMS, answers
from released.corpus import sentence_pairs
from released.fixtures import PAIR, STORED

import lrhiero

SETS = {"train": (40, 1, 1), "dev": (12, 2, 3), "test": (12, 3, 4)}
"""The size, seed and depth of each."""


def run_experiment(project):
    for name, recipe in SETS.items():
        columns = zip(*sentence_pairs(*recipe), strict=True)
        for suffix, lines in zip(("de", "en", "align"), columns, strict=True):
            (project / f"{name}.{suffix}").write_text("\n".join([*lines, ""]), "utf-8")
    shutil.copy(Path(__file__).with_name("tiny.yaml"), project)
    lrhiero.run(project / "tiny.yaml", cores=2, directory=project)


def store_experiment(project):
    """Without Snakemake's log, which names the machine, and the charts, which are large."""

    def anonymous(member):
        left_out = member.name.endswith((".snakemake/log", "/charts"))
        return None if left_out else member.replace(uid=0, gid=0, uname="", gname="", deep=False)

    with tarfile.open(STORED / "experiment.tar.xz", "w:xz") as archive:
        for path in sorted(project.iterdir()):
            archive.add(path, path.name, filter=anonymous)


def store_answers(project):
    sentences = (project / "test.de").read_text("utf-8").splitlines()
    for system in SYSTEMS:
        lines = map(json.dumps, answers(project / PAIR / system / "model", sentences))
        (STORED / f"{system}.json").write_text("[\n" + ",\n".join(lines) + "\n]\n", "utf-8")


if __name__ == "__main__":
    STORED.mkdir(exist_ok=True)
    with TemporaryDirectory() as scratch:
        run_experiment(Path(scratch))
        store_experiment(Path(scratch))
        store_answers(Path(scratch))
