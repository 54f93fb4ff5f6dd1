"""What is made again, and what is not, after a change to a user's files."""

import hashlib
import os
import shutil
from pathlib import Path

import pytest
from support.projects import planned_outputs, replace_unnoticeably, run, write_config
from support.texts import lines_of, toy_pairs, write, write_corpus

from lrhiero.workflow.checksums import Checksums
from lrhiero.workflow.recipes import Recipes, Step

ARPA = ["\\data\\", "ngram 1=4", "ngram 2=1", "", "\\1-grams:", "-1\t<unk>\t0", "-9\t<s>\t0"]
ARPA += ["-1\t</s>\t0", "-1\tt1\t0", "", "\\2-grams:", "-1\t<s> t1", "", "\\end\\"]
OWN, FETCHED = "de-en/_shared", "cs-en/_shared"
OF_OWN = ["text/train", "text/dev", "text/other", "monolingual.txt", "labels/train.txt"]
OUTPUTS = {f"{OWN}/{path}" for path in OF_OWN}
OUTPUTS |= {f"{FETCHED}/text/train", f"{FETCHED}/lm/given/lm.kenlm"}
TARGETS = [f"results/toy/{path}" for path in OUTPUTS]


def write_project(folder, **cleaning):
    """Two pairs, which between them have each kind of file."""
    pairs = toy_pairs(30)
    data = folder / "data"
    train = write_corpus(data, [(*pair, "0-1 1-0") for pair in pairs])
    trees = (
        "(S " + " ".join(f"(N {word})" for word in source.split()) + ")" for source, _ in pairs
    )
    sets = {name: write_corpus(data, toy_pairs(5, name), name) for name in ("dev", "other")}
    dev, other = ({"source": s["source"], "references": s["target"]} for s in sets.values())
    own = {"tokenized": True, "dev": dev, "test": dev, "extra_tests": {"other": other}}
    own["train"] = train | {"labels": write(data / "trees", *trees)}
    own["monolingual"] = write(data / "more", "t1 t2")
    served = write_corpus(folder / "served", pairs)
    checksum = hashlib.sha256(served["source"].read_bytes()).hexdigest()
    (data / "link").unlink(missing_ok=True)
    (data / "link").symlink_to(served["target"])
    source = {"url": served["source"].as_uri(), "sha256": checksum}
    fetched = {"tokenized": True, "dev_size": 2, "test_size": 2, "cleaning": cleaning}
    fetched |= {"train": {"source": source, "target": data / "link"}}
    fetched["lm"] = write(data / "lm.arpa", *ARPA)
    write_config(folder, pairs={"de-en": own, "cs-en": fetched}, systems=["gnf-2"])


def edit(path, old, new):
    replace_unnoticeably(path, path.read_bytes().replace(old, new))


def test_files_count_by_their_content_alone(tmp_path):
    data, results = tmp_path / "data", tmp_path / "results/toy"
    write_project(tmp_path)
    os.utime(data / "dev.source", (4 * 10**9, 4 * 10**9))  # In the future.
    run(tmp_path, *TARGETS)

    # Snakemake's own checksums, of small files, go with its folder.
    shutil.rmtree(tmp_path / ".snakemake")
    write_project(tmp_path)
    (download,) = (tmp_path / "downloads").glob("*.source")
    download.touch()
    assert planned_outputs(tmp_path, *TARGETS) == set()

    edit(data / "dev.source", b"s", b"z")
    edit(data / "other.target", b"t", b"z")
    edit(data / "more", b"t1", b"t3")
    edit(data / "trees", b"(N", b"(V")
    edit(data / "lm.arpa", b"-9", b"-8")
    assert planned_outputs(tmp_path, *TARGETS) == {p for p in OUTPUTS if "text/train" not in p}

    write_project(tmp_path, max_length=7)
    edit(data / "train.alignment", b"0-1 1-0", b"0-0 1-1")
    assert planned_outputs(tmp_path, *TARGETS) == {p for p in OUTPUTS if "/lm/" not in p}

    write_project(tmp_path)
    edit(tmp_path / "served/train.target", b"t", b"z")
    download.write_bytes(b"damaged\n")
    assert "2 of 2 jobs done" in run(tmp_path, *TARGETS)
    assert lines_of(results / FETCHED / "text/train/source.txt")[0][0] == "s"
    assert lines_of(results / FETCHED / "text/train/target.txt")[0][0] == "z"


class Chain:
    """A user's corpus, a grammar that is made from it, and a model that is made from that."""

    def __init__(self, folder):
        self.corpus = write(folder / "corpus", "one")
        self.grammar, self.model = (str(folder / name) for name in ("grammar", "model"))
        self.extract = Step("extract", ["{}"], [str(self.corpus)], [self.grammar])
        self.tune = Step("tune", ["{}"], [self.grammar], [self.model])
        assert self.start() == []
        self.run(self.extract)
        self.run(self.tune)
        assert self.start() == []

    def start(self):
        self.recipes = Recipes(Checksums(self.corpus.with_name("cache")), {})
        return self.recipes.outdated([self.extract, self.tune])

    def run(self, step, is_killed=False):
        self.recipes.forget(step)
        write(Path(step.outputs[0]), "output")
        if not is_killed:
            self.recipes.record(step)


@pytest.fixture
def chain(tmp_path):
    return Chain(tmp_path)


def test_what_a_partial_run_left_out_stays_outdated(chain):
    write(chain.corpus, "two")
    assert chain.start() == [chain.grammar, chain.model]
    chain.run(chain.extract)
    os.utime(chain.grammar, (0, 0))
    assert chain.start() == [chain.model]


def test_an_output_of_an_outdated_input_is_outdated(chain):
    write(chain.corpus, "two")
    chain.start()
    chain.run(chain.tune)
    chain.run(chain.extract)
    assert chain.start() == [chain.model]


def test_a_killed_job_is_not_mistaken_for_the_one_before_it(chain):
    write(chain.corpus, "two")
    chain.start()
    chain.run(chain.extract, is_killed=True)
    write(chain.corpus, "one")
    assert chain.start() == [chain.grammar]


@pytest.mark.parametrize("afterwards", ["one", "two"])
def test_a_file_that_changes_during_a_run_counts_as_neither_text(chain, afterwards):
    write(chain.corpus, "two")
    chain.run(chain.extract)
    write(chain.corpus, afterwards)
    assert chain.grammar in chain.start()


def test_results_can_be_accepted_after_a_temporary_part_is_gone(chain):
    Path(chain.grammar).unlink()
    write(chain.corpus, "two")
    assert chain.start() == [chain.model]
    for step in (chain.extract, chain.tune):
        chain.recipes.record(step, even_if_missing=True)
    assert chain.start() == []


def test_a_deleted_part_is_not_needed_until_its_own_input_changes(chain):
    Path(chain.grammar).unlink()
    assert chain.start() == []
    write(chain.corpus, "two")
    assert chain.start() == [chain.model]
