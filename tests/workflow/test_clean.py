"""`lrhiero clean`, on folders that are laid out by hand and after a real run."""

import fcntl
import json
import os
import signal
from pathlib import Path

import pytest
from support.downloads import serving, sha256, write_archive
from support.faults import Faults
from support.projects import run, write_config
from support.texts import toy_pairs, write

from lrhiero.cli.app import main
from lrhiero.corpus.config_file import load_experiment
from lrhiero.experiment_paths import builds_of
from lrhiero.workflow import cleaning
from lrhiero.workflow.inventory import Inventory, Job, Product
from lrhiero.workflow.recipes import recipe_file

RESULTS = Path("results/toy")
PAIR = RESULTS / "de-en"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def put(path, text="x" * 10_000):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def output(path):
    """As a job left it, some time ago."""
    if not path.exists():
        put(path)
    for each in (*path.rglob("*"), path):
        os.utime(each, (100, 100))
    os.utime(put(recipe_file(path), "0" * 64), (200, 200))
    return path


def job(outputs, inputs=(), is_due=False):
    outputs, inputs = (list(map(str, paths)) for paths in (outputs, inputs))
    return Job(inputs=inputs, outputs=outputs, logs=[], is_due=is_due)


def survey(*jobs, users_files=()):
    product = Product(pattern=r"(?P<part>.*)/(?P<n>\d+)\.arrow", log="{part}/logs/count-{n}.log")
    return cleaning.survey(RESULTS, Inventory(jobs=jobs, products=[product]), users_files)


def everything():
    return set(cleaning.contents(Path()))


def test_an_unused_part_goes_whole_with_all_that_its_jobs_left():
    used = output(PAIR / "counts/new/0.arrow")
    output(put(Path("results/other/de-en/counts/old/0.arrow")))
    before = everything()
    old = PAIR / "counts/old"
    output(old / "0.arrow")
    output(old / "effort.json").rename(old / "effort.json.unused")
    left = ["1.arrow", "logs/count-1.log", "logs/count-1.cost.json", "logs/count-2.log"]
    left += ["logs/.count-2.lock", ".spill.2.arrow/a", "checkpoints/iteration-1-ab.npz"]
    for name in left:
        put(old / name)
    put(used.with_name(".partial.0.arrow"))
    found = survey(job([used]))
    listed = [(part.name, part.reason) for part in found.parts]
    assert listed == [(f"{used.parent}/.partial.0.arrow", "unfinished"), (str(old), "unused")]
    cleaning.remove(RESULTS, found.parts)
    assert everything() == before


def test_nothing_of_the_users_goes():
    old = PAIR / "old"
    for name in ("notes.txt", "7.arrow", "logs/mine.log", ".cake.recipe", ".old.notes.txt"):
        put(old / name)
    put(output(old / "edited.out"), "post-edited")
    put(output(put(old / "model/lm").parent) / "README")
    lm = output(put(old / "lm/lm.arpa").parent)
    Path("my.arpa").symlink_to(lm / "lm.arpa")
    (old / "link").symlink_to(output(Path("elsewhere/0.arrow")).parent.absolute())
    put(PAIR / "backup/model/manifest.json", json.dumps({"provenance": {"system": "old"}}))
    output(PAIR / "backup/model")
    output(PAIR / "renamed/test.out")
    (PAIR / "used").symlink_to("renamed")
    before = everything()
    output(old / "test.out")

    found = survey(job([PAIR / "used/test.out"]), users_files=[Path("my.arpa")])
    cleaning.remove(RESULTS, found.parts)
    assert everything() == before
    causes = {path.name: cause for path, cause in found.spared}
    assert causes["edited.out"] == causes["model"] == "changed after its job"
    assert (causes["lm"], causes["backup"]) == ("the config names it", "a copy of a system")


def test_a_file_is_freed_once_and_only_with_its_last_link():
    used, alone = output(PAIR / "used/lm"), output(PAIR / "a/grammar")
    for source, link in ((used, "a/lm"), (alone, "b/grammar"), (alone, "b/same")):
        (PAIR / link).parent.mkdir(exist_ok=True)
        os.link(source, PAIR / link)
        output(PAIR / link)
    file, recipes = (512 * path.stat().st_blocks for path in (used, recipe_file(used)))
    recipes *= 2
    sizes = [(2 * file + recipes, file + recipes), (file + recipes, recipes)]
    assert cleaning.measure(survey(job([used])).parts) == sizes


@pytest.mark.parametrize(("is_due", "names"), [(False, ["*.arrow", "table"]), (True, ["table"])])
def test_intermediate_files_stay_while_a_job_is_to_read_them(is_due, names):
    counts, table, packed, labels, record, model = (
        output(PAIR / name) for name in ("0.arrow", "table", "packed", "tags", "tags.json", "model")
    )
    jobs = [job([labels, record]), job([counts], [labels]), job([table], [counts])]
    jobs += [job([packed], [table]), job([model], [packed]), job([PAIR / "new"], [counts], is_due)]
    parts = survey(*jobs).parts
    assert [(Path(part.name).name, part.reason) for part in parts] == [
        (name, "intermediate") for name in names
    ]


@pytest.fixture
def project(tmp_path):
    write_config(tmp_path, pairs={"de-en": {"train": write(Path("a.tsv"), "a\tb")}})
    return output(PAIR / "old/test.out")


@pytest.mark.parametrize("lock", [".lock", "de-en/old/logs/.tune.lock"])
def test_it_refuses_while_a_run_or_one_of_its_jobs_is_at_work(project, lock, capsys):
    with put(RESULTS / lock).open() as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        assert main(["clean", "--remove"]) == 1
    assert "a run is working here" in capsys.readouterr().err and project.exists()


@pytest.mark.parametrize("link", [RESULTS, RESULTS.parent])
def test_it_refuses_results_behind_a_link(project, link, capsys):
    link.symlink_to(link.rename("disk").absolute())
    assert main(["clean", "--remove"]) == 1
    assert "is a symbolic link" in capsys.readouterr().err and project.exists()


def configure(folder, origin, *systems):
    train = {key: origin | {"member": f"v1/{key}"} for key in ("source", "target", "alignment")}
    pair = {"tokenized": True, "train": train, "dev_size": 2, "test_size": 2}
    write_config(folder, pairs={"de-en": pair}, systems=systems, resources={"threads": 1})
    return builds_of(load_experiment("config.yaml"))


def test_after_cleaning_a_run_makes_only_what_a_new_system_needs(tmp_path, monkeypatch, capsys):
    rows = [(*pair, "0-0 1-1") for pair in toy_pairs(30)]
    texts = ("\n".join(column) for column in zip(*rows, strict=True))
    members = dict(zip(("v1/source", "v1/target", "v1/alignment"), texts, strict=True))
    content = write_archive(Path("corpus.tgz"), members).read_bytes()
    monkeypatch.setenv("no_proxy", "*")
    with serving(content) as server:
        origin = {"url": f"{server.url}/corpus.tgz", "sha256": sha256(content)}
        first, dropped = configure(tmp_path, origin, "gnf-1", "phrase")
        kept = f"{first.untuned}/model"
        run(tmp_path, kept, f"{dropped.counts}/0.arrow")
    assert server.starts == [0]
    next(Path("downloads").glob("*.tgz")).unlink()  # Its members are enough.
    made = Path(kept).stat()

    configure(tmp_path, origin, "gnf-1")
    assert main(["clean", "--intermediate", "--remove"]) == 0
    assert f"unused        {dropped.counts}\n" in capsys.readouterr().out
    assert not [*RESULTS.rglob("*.arrow"), *RESULTS.rglob("*.arpa"), *RESULTS.rglob("phrase-*")]

    new = f"{configure(tmp_path, origin, 'gnf-1', 'gnf-2')[1].counts}/0.arrow"
    # Killed with the encoded text made again, and the phrases there but not yet on record.
    faults = Faults(tmp_path / "faults", kill_after="extract_phrases")
    run(tmp_path, kept, new, status=-signal.SIGKILL, env=faults.environment, start_new_session=True)
    assert (first.phrases / "0.arrow").exists()
    assert "2 of 2 jobs done" in run(tmp_path, kept, new, "--notemp")
    assert Path(kept).stat().st_mtime_ns == made.st_mtime_ns
    # Were it newer, the next run would repeat all that has read it.
    assert (first.phrases / "0.arrow").stat().st_mtime_ns < made.st_mtime_ns
