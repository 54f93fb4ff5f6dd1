import hashlib
import json
import os

from support.projects import run, write_config
from support.texts import lines_of, toy_pairs, write, write_corpus

LITTLE_ROOM = """
import shutil

usage = shutil.disk_usage
shutil.disk_usage = lambda path: usage(path)._replace(free=100_000)
"""


def test_a_run_is_refused_as_soon_as_its_corpus_is_known_unless_overruled(tmp_path):
    train = {
        side: {"url": path.as_uri(), "sha256": hashlib.sha256(path.read_bytes()).hexdigest()}
        for side, path in write_corpus(tmp_path / "server", toy_pairs(200)).items()
    }
    pairs = {"de-en": {"tokenized": True, "train": train}}
    write_config(tmp_path, pairs=pairs, systems=[{"name": "gnf-2", "grammar": {"filtered": True}}])
    write(tmp_path / "site/sitecustomize.py", LITTLE_ROOM)
    cramped = {"env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    shared, log = tmp_path / "results/toy/de-en/_shared", tmp_path / "results/toy/logs/runs.jsonl"

    printed = run(tmp_path, "--cores=1", status=1, **cramped)
    assert "de-en is not fetched yet" in printed and "100.0 kB are free" in printed
    assert [path.name for path in shared.glob("*/[!.]*") if "logs" not in path.parts] == ["train"]
    (record,) = map(json.loads, lines_of(log))
    assert (record["outcome"], record["jobs_done"], record["is_guess"]) == ("refused", 4, True)

    write(tmp_path / "reports/toy/index.html", "of an earlier run")
    assert "the run cannot fit" in run(tmp_path, "--cores=1", status=1, **cramped)
    assert len(lines_of(log)) == 1 and (tmp_path / "reports/toy/index.html").exists()

    run(tmp_path, "--cores=1", "--anyway", "--until", "estimate_lm", **cramped)
    assert json.loads(lines_of(log)[-1])["outcome"] == "finished"
