import hashlib
import json

from support.projects import run, write_config
from support.stories import stories
from support.texts import write


def test_a_run_warns_of_its_own_files_at_once_and_of_a_download_when_it_has_come(tmp_path):
    german, english = stories(30)
    own = write(tmp_path / "own.tsv", *map("\t".join, zip(english, german, strict=True)))
    served = tmp_path / "served.tsv"
    write(
        served,
        *(f"{de}\t{en.replace('e ', '@@ e ')}" for de, en in zip(german, english, strict=True)),
    )
    fetched = {"url": served.as_uri(), "sha256": hashlib.sha256(served.read_bytes()).hexdigest()}
    pairs = {"de-en": {"train": [own.name, {"bitext": fetched}]}}
    write_config(tmp_path, pairs=pairs, systems=["gnf-2"])
    stored = "results/toy/de-en/_shared/warnings.json"

    printed = run(tmp_path, stored, "--cores", "1")
    assert "warning: de-en: own.tsv, line 1: the sides are exchanged" in printed
    exchanged, pieces = json.loads((tmp_path / stored).read_text("utf-8"))["warnings"]
    assert exchanged in printed and pieces in printed
    assert "served.tsv, line" in pieces and "subword pieces" in pieces
