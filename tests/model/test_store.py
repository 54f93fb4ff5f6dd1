import json
import shutil
from contextlib import suppress
from random import Random

import pytest
from support.models import LanguageModels, Toy, random_rules, random_sentences

from lrhiero.config.search import SearchSettings
from lrhiero.decode.decoder import Decoder
from lrhiero.errors import InputError, LrhieroError
from lrhiero.model import manifest
from lrhiero.model.manifest import FORMAT_VERSION, MANIFEST
from lrhiero.model.store import Model, assemble_model, revise_model

RULES = random_rules(3)
SENTENCES = random_sentences(3, RULES, 8)
SEARCH = {"class_lm": True, "orientations": "shift-reduce", "pop_limit": 20}


@pytest.fixture
def folder(tmp_path):
    parts = tmp_path / "parts"
    return Toy(parts, RULES, LanguageModels(parts, 2)).assemble(**SEARCH)


def translations(model):
    lists = Decoder(model).translate(SENTENCES, nbest=3, derivations=True)
    return [(nbest.texts, nbest.derivation) for nbest in lists]


def stored_files(folder):
    return sorted(
        path for path in folder.rglob("*") if path.is_file() and path != folder / MANIFEST
    )


def edit_manifest(folder, **changes):
    contents = json.loads((folder / MANIFEST).read_text())
    (folder / MANIFEST).write_text(json.dumps(contents | changes))


def test_a_moved_model_holds_all_that_it_needs(tmp_path, folder):
    model = Model.load(folder)
    expected = translations(model), model.fingerprint
    moved = folder.rename(tmp_path / "größer 'model'")
    shutil.rmtree(folder.parent)
    model = Model.load(moved, verify=True)
    assert (translations(model), model.fingerprint) == expected
    assert str(tmp_path) not in (moved / MANIFEST).read_text()


def test_revising_a_model_leaves_the_original_alone(tmp_path, folder):
    before = Model.load(folder)
    revise_model(folder, tmp_path / "tuned", weights={"lm": 2}, provenance={"seed": 1})
    tuned = Model.load(tmp_path / "tuned", verify=True)
    assert (tuned.weights, tuned.provenance) == (before.weights | {"lm": 2}, {"seed": 1})
    assert tuned.fingerprint != before.fingerprint == Model.load(folder, verify=True).fingerprint


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda path: path.unlink(), "missing"),
        (lambda path: path.write_bytes(path.read_bytes()[:-1]), "has .* bytes instead of"),
        (lambda path: path.write_bytes(b"\x01" + path.read_bytes()[:-1]), "damaged"),
    ],
    ids=["missing", "truncated", "changed"],
)
def test_damage_to_any_file_is_refused_by_name_and_version(folder, damage, message):
    files = stored_files(folder)
    assert len(files) > 10
    for path in files:
        whole = path.read_bytes()
        damage(path)
        with pytest.raises(InputError, match=f"{message}.*version {FORMAT_VERSION}") as refusal:
            Model.load(folder)
        assert refusal.value.path == path
        path.write_bytes(whole)


def test_damage_that_only_verifying_finds_never_crashes_a_search(folder, monkeypatch):
    """Loading compares no checksum of a large file, as which every file counts here."""
    monkeypatch.setattr(manifest, "QUICK_CHECK_BYTES", 0)
    random, expected, changed = Random(1), translations(Model.load(folder)), 0
    tables = [
        path for path in stored_files(folder) if path.parent != folder and path.name != MANIFEST
    ]
    for path in tables * 12:
        whole = path.read_bytes()
        damaged = bytearray(whole)
        for at in random.sample(range(len(whole)), 3):
            damaged[at] ^= random.choice([1, 2, 64, 128, 255])
        path.write_bytes(damaged)
        with pytest.raises(InputError, match="checksum differs"):
            Model.load(folder, verify=True)
        found = None
        with suppress(InputError):
            found = translations(Model.load(folder))
        changed += found != expected
        path.write_bytes(whole)
    assert changed > 30


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"version": FORMAT_VERSION + 1}, f"format version {FORMAT_VERSION + 1}.*upgrade lrhiero"),
        ({"format": "lrhiero grammar"}, "not the manifest of an lrhiero model"),
        ({"search": {"pop_limit": 0}}, "search.pop_limit: "),
        ({"search": {"pop_limt": 5}}, "search.pop_limt: "),
        ({"weights": {"lmm": 1}}, "no feature 'lmm'"),
        ({"weights": {"lm": "high"}}, "damaged"),
        ({"files": None}, "damaged"),
        ({"files": {"../text": {}}}, "names a file outside the model"),
    ],
    ids=str,
)
def test_a_wrong_manifest_is_refused(folder, changes, message):
    edit_manifest(folder, **changes)
    with pytest.raises(LrhieroError, match=message):
        Model.load(folder)


def test_what_is_no_model_is_refused(tmp_path):
    with pytest.raises(InputError, match="there is no such folder"):
        Model.load(tmp_path / "absent")
    with pytest.raises(InputError, match=f"it has no {MANIFEST}"):
        Model.load(tmp_path)
    for text in (b"", b'{"format": "lrhi', b"\xff\xfe"):
        (tmp_path / MANIFEST).write_bytes(text)
        with pytest.raises(InputError, match="damaged"):
            Model.load(tmp_path)


def test_orientations_need_a_reordering_model(tmp_path, folder):
    parts = {"grammar": folder / "grammar", "lm": folder / "lm.kenlm"}
    with pytest.raises(LrhieroError, match="shift-reduce orientations need a reordering model"):
        assemble_model(
            tmp_path / "bare", search=SearchSettings(orientations="shift-reduce"), **parts
        )
