"""Damage under fresh checksums, so that the core itself meets it.

LRHIERO_FUZZ_EXAMPLES sets the number of damaged models. For a long run, build the core with
sanitizers.
"""

import json
import shutil
from collections import Counter
from random import Random

from support.mutations import fuzzing
from support.stored_model import MODEL, SENTENCES, quantized_copy

from lrhiero import LrhieroError, Translator, export_model
from lrhiero.model.manifest import MANIFEST, write_manifest

SEARCHES = [
    {"decoder": "lr", "orientations": "shift-reduce"},
    {"decoder": "lr", "orientations": "nguyen-vogel", "right_boundary": "abc"},
    {"decoder": "lr", "orientations": "shift-reduce", "pruning": "beam", "future_cost": "rules"},
    {"decoder": "phrase", "orientations": "previous-phrase"},
    {"decoder": "cky"},
]
ODD_BYTES = [0, 1, 2, 3, 5, 0x7F, 0x80, 0xFF]
ODD_VALUES = [None, -1, 0, 1.5, 10**30, float("nan"), "", "x", [], [1], {}, {"x": 1}, True]


def damage_bytes(content, random):
    damaged = bytearray(content)
    for _ in range(random.choice([1, 3, 10, 50])):
        at, length = random.randrange(len(content)), random.choice([1, 1, 1, 4, 8])
        other = random.randrange(len(content))
        odd = bytes([random.choice(ODD_BYTES)]) * length
        patch = random.choice([odd, random.randbytes(length), content[other : other + length]])
        damaged[at : at + len(patch)] = patch
    return damaged[: random.randrange(len(content)) if random.random() < 0.05 else len(content)]


def damage_json(content, random):
    document = parent = json.loads(content)
    while True:
        key = random.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
        if not (isinstance(parent[key], dict | list) and parent[key] and random.random() < 0.8):
            parent[key] = random.choice(ODD_VALUES)
            return json.dumps(document).encode()
        parent = parent[key]


def damaged_model(folder, seed, model):
    files = sorted(path.relative_to(model) for path in model.rglob("*") if path.is_file())
    random = Random(seed)
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(model, folder)
    manifest = json.loads((folder / MANIFEST).read_bytes())
    contents = {key: manifest[key] for key in ("weights", "provenance")}
    contents["search"] = search = {"pop_limit": 20, **random.choice(SEARCHES)}
    if search["decoder"] == "cky":
        contents["weights"] = {"lm": 0.5}
        for name in ("classes.kenlm", "classes.tsv"):
            (folder / name).unlink()
    write_manifest(folder, "model", contents)

    path = folder / random.choice([name for name in files if (folder / name).exists()])
    damage = damage_json if path.suffix == ".json" else damage_bytes
    path.write_bytes(damage(path.read_bytes(), random))
    if path != folder / MANIFEST:
        write_manifest(folder, "model", contents)
    return folder


def use(model, exported):
    """Whether the model was taken. Any failure but a clear error is raised."""
    try:
        translator = Translator.load(model)
        for sentence in SENTENCES:
            list(translator.stream([sentence], 5, derivations=True))
            translator.rules(sentence)
        if exported:
            export_model(model, exported, format="moses")
    except LrhieroError:
        return False
    return True


def test_a_damaged_model_translates_or_is_refused(tmp_path):
    models = MODEL, quantized_copy(tmp_path / "quantized")
    outcomes = Counter(
        use(
            damaged_model(tmp_path / "model", seed, models[seed % 3 // 2]),
            seed % 4 == 0 and tmp_path / "exported",
        )
        for seed in range(4 * fuzzing.max_examples)
    )
    assert outcomes.keys() == {True, False}
