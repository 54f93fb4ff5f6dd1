"""The tiny model of each format version, made from invented sentences.

After a change of format, `PYTHONPATH=tests python -m support.stored_model` stores the new one.
"""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

from lrhiero import Translator
from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings, ReorderingSettings, ScoringSettings
from lrhiero.config.lm import ClassLanguageModelSettings, LanguageModelSettings
from lrhiero.config.search import SearchSettings
from lrhiero.corpus.preparing.learning import learn_preparation
from lrhiero.corpus.preparing.pairs import TrainingPair
from lrhiero.corpus.preparing.preparation import Preparation, Side
from lrhiero.corpus.preparing.tokenizer import Tokenizer
from lrhiero.corpus.reading.text import write_lines
from lrhiero.files import write_json
from lrhiero.grammar.bitext import encode_bitext
from lrhiero.grammar.build import build_grammar
from lrhiero.grammar.phrases import extract_phrases
from lrhiero.grammar.reordering import count_orientations, estimate_reordering
from lrhiero.lm.classes import cluster_words, estimate_class_lm
from lrhiero.lm.estimation import estimate_lm
from lrhiero.model.language_model import pack_lm
from lrhiero.model.manifest import FORMAT_VERSION
from lrhiero.model.packing import pack_grammar, pack_reordering
from lrhiero.model.quantizing import quantize_grammar, quantize_reordering
from lrhiero.model.store import assemble_model

STORED = Path(__file__).parents[1] / "model" / "stored"
MODEL = STORED / f"version-{FORMAT_VERSION}"

CORPUS = [
    ("Der Hund schläft.", "The dog sleeps.", "0-0 1-1 2-2 3-3"),
    ("Die Katze schläft nicht.", "The cat does not sleep.", "0-0 1-1 2-4 3-2 3-3 4-5"),
    ("Anna hat den Hund gesehen.", "Anna has seen the dog.", "0-0 1-1 2-3 3-4 4-2 5-5"),
    ("Der Bär hat Anna gehört.", "The bear has heard Anna.", "0-0 1-1 2-2 3-4 4-3 5-5"),
    ("Ja, die Katze frisst.", "Yes, the cat eats.", "0-0 1-1 2-2 3-3 4-4 5-5"),
    ("Der Bär frisst den Käse.", "The bear eats the cheese.", "0-0 1-1 2-2 3-3 4-4 5-5"),
    ("Heute schläft Anna.", "Today Anna sleeps.", "0-0 1-2 2-1 3-3"),
]
SENTENCES = [
    "Die Katze hat den Käse gesehen.",
    "Heute frisst der Hund.",
    "Ja, der Bär schläft nicht.",
    "Anna hat Zoë gehört.",
    "",
]


def results(model):
    """For each sentence, its three best translations with their features."""
    lists = Translator.load(model, verify=True).nbest(SENTENCES, 3)
    return [[{"text": t.text, "score": t.score, **t.features} for t in found] for found in lists]


def expected_results(model):
    return json.loads(model.with_suffix(".json").read_text("utf-8"))


def quantized_copy(output):
    """Of the stored model, with a trie over the same sentences for its language model."""
    with TemporaryDirectory() as scratch:
        work = Path(scratch)
        estimate_lm(_prepare(work)[1:2], work / "arpa", LanguageModelSettings(order=3), Resources())
        pack_lm(work / "arpa", work / "lm", quantized=True)
        quantize_grammar(MODEL / "grammar", work / "grammar")
        quantize_reordering(MODEL / "reordering", work / "reordering")
        assemble_model(
            output,
            **{name: work / name for name in ("grammar", "lm", "reordering", "preparation")},
            search=SearchSettings(orientations="shift-reduce"),
            class_lm=MODEL / "classes.kenlm",
            word_classes=MODEL / "classes.tsv",
        )
    return output


def _prepare(work):
    sides = [Side(language, "lowercase", Tokenizer(language)) for language in ("de", "en")]
    pairs = [
        TrainingPair(1, 1, f, e, sides[0].tokenize(f), sides[1].tokenize(e), links)
        for f, e, links in CORPUS
    ]
    preparation = learn_preparation(Preparation(*sides), pairs, split_compounds=False)
    preparation.save(work / "preparation")
    write_lines(work / "de", (" ".join(preparation.source(f)) for f, _, _ in CORPUS))
    write_lines(work / "en", (" ".join(preparation.target(e)) for _, e, _ in CORPUS))
    write_lines(work / "links", (links for _, _, links in CORPUS))
    return work / "de", work / "en", work / "links"


def _train(work, output):
    texts, limits = _prepare(work), Resources()
    rules, reordering = GrammarSettings(max_source_length=4), ReorderingSettings()
    build_grammar(*texts, work / "rules", rules, ScoringSettings(), limits)
    pack_grammar(work / "rules", work / "grammar", limits)
    encode_bitext(*texts, work / "bitext", limits)
    extract_phrases(work / "bitext", work / "phrases", 7, limits)
    count_orientations(work / "bitext", work / "phrases", work / "seen", rules, reordering, limits)
    estimate_reordering([work / "seen"], work / "pairs", reordering, limits)
    pack_reordering(work / "pairs", work / "reordering", limits)

    classes = ClassLanguageModelSettings(order=3, classes=5)
    estimate_lm(texts[1:2], work / "words.arpa", LanguageModelSettings(order=3), limits)
    cluster_words(texts[1:2], work / "classes", classes)
    estimate_class_lm(texts[1:2], work / "classes", work / "classes.arpa", classes, limits)
    for name in ("words", "classes"):
        pack_lm(work / f"{name}.arpa", work / f"{name}.kenlm")
    assemble_model(
        output,
        grammar=work / "grammar",
        lm=work / "words.kenlm",
        search=SearchSettings(orientations="shift-reduce"),
        reordering=work / "reordering",
        class_lm=work / "classes.kenlm",
        word_classes=work / "classes",
        preparation=work / "preparation",
    )


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        _train(Path(scratch), MODEL)
    write_json(MODEL.with_suffix(".json"), results(MODEL))
