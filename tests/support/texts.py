"""Small corpora for the tests of preparation and alignment."""

import random
from pathlib import Path

import pytest

from lrhiero.config.corpus import PairSettings
from lrhiero.corpus.preparing.prepared_files import PreparedTraining
from lrhiero.corpus.preparing.training import prepare_training

SHARED_DATA = Path(__file__).parents[3] / "shared" / "data"
needs_shared_data = pytest.mark.skipif(not SHARED_DATA.is_dir(), reason="no shared data")


def write(path, *lines, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes("".join(f"{line}\n" for line in lines).encode(encoding))
    return path


def lines_of(path):
    return path.read_bytes().decode().split("\n")[:-1]


def toy_pairs(count, seed=1):
    """Word `sN` translates as `tN`, and the first two words change places."""
    generator = random.Random(seed)
    pairs = []
    for _ in range(count):
        words = generator.sample(range(40), generator.randint(4, 8))
        swapped = [words[1], words[0], *words[2:]]
        pairs.append((" ".join(f"s{n}" for n in words), " ".join(f"t{n}" for n in swapped)))
    return pairs


def write_corpus(directory, pairs, name="train"):
    """The config's entry for these pairs, which may have their links as a third item."""
    columns = zip(("source", "target", "alignment"), zip(*pairs, strict=True), strict=False)
    return {key: write(directory / f"{name}.{key}", *lines) for key, lines in columns}


def prepare(directory, train, **settings):
    """Prepare corpora, given as entries of a config. Nothing is held out unless a size is given."""
    pair = PairSettings(train=train, **settings).training()
    sizes = {key: settings.get(key, 0) for key in ("dev_size", "test_size")}
    prepare_training(pair.model_copy(update=sizes), directory / "prepared")
    return PreparedTraining(directory / "prepared")
