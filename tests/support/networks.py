"""Small networks with random weights, for which no neural library is needed."""

from functools import cache

import numpy as np
from oracles import neural as oracle

from lrhiero.config.search import SearchSettings
from lrhiero.model.neural import read_arrays, write_network
from lrhiero.model.store import assemble_model

VOCABULARIES = list("abc"), list("ABCDE")


def random_arrays(seed, history=2, reach=1, width=16, hidden=80):
    state, units, words = 2 * width, hidden + width, 4 + len(VOCABULARIES[1])
    shapes = {"source": (4 + len(VOCABULARIES[0]), width), "target": (words, width)}
    shapes["window"] = (2 * reach + 1) * width, state
    parts = {
        ("left", "right"): {
            "input": (width, 4 * width),
            "state": (width, 4 * width),
            "bias": (1, 4 * width),
        },
        ("forward", "reverse"): {
            "history": (history * width, units),
            "bias": (1, units),
            "before": (state, units),
            "here": (state, units),
            "jumps": (22, units),
            "output": (width, hidden),
            "word_bias": (1, words),
        },
        ("lexical",): {
            "hidden": (state, state),
            "hidden_bias": (1, state),
            "output": (state, width),
            "word_bias": (1, words),
        },
    }
    for names, own in parts.items():
        shapes |= {f"{name}.{key}": shape for name in names for key, shape in own.items()}
    random = np.random.default_rng(seed)
    return {name: random.normal(0, 0.25, shape).astype("f4") for name, shape in shapes.items()}


class NeuralToy:
    """A toy grammar with a network."""

    def __init__(self, toy, directory, arrays, vocabularies=VOCABULARIES):
        self.toy, self.directory = toy, directory
        write_network(directory / "network", *vocabularies, arrays)
        self.arrays = read_arrays(directory / "network")
        self.features = cache(lambda *pair: oracle.features(self.arrays, vocabularies, *pair))

    def assemble(self, **search):
        parts = {name: self.toy.directory / name for name in ("grammar", "reordering")}
        parts |= {"lm": self.toy.lms.words, "network": self.directory / "network"}
        assemble_model(self.directory / "model", search=SearchSettings(**search), **parts)
        return self.directory / "model"
