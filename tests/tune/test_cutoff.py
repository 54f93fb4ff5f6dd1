import json

import pytest
from sacrebleu import corpus_bleu
from support.compact import Workspace
from support.corpora import random_corpus, read_rules

from lrhiero.config.base import Resources
from lrhiero.config.compact import PruningSettings
from lrhiero.config.lm import LanguageModelSettings
from lrhiero.config.search import SearchSettings
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.decode.decoder import Decoder
from lrhiero.errors import InputError, LrhieroError
from lrhiero.lm.estimation import estimate_lm
from lrhiero.model.language_model import pack_lm
from lrhiero.model.packing import pack_grammar
from lrhiero.model.store import Model, assemble_model
from lrhiero.tune.cutoff import Candidate, choose_cutoff, prune_by_settings

DEV = random_corpus(11, sentences=30)


class Pruner:
    """A small system, with what pruning it takes."""

    def __init__(self, folder, kind="hiero", decoder="cky"):
        self.folder, self.search = folder, SearchSettings(decoder=decoder, pop_limit=10)
        workspace = Workspace(folder, random_corpus(10, sentences=80))
        self.grammar = workspace.extract(kind=kind)
        estimate_lm([workspace.texts[1]], folder / "arpa", LanguageModelSettings(), Resources())
        pack_lm(folder / "arpa", folder / "lm")
        self.model = self.assemble(self.grammar, "whole")
        self.dev = PreparedSet(folder / "dev")
        self.dev.directory.mkdir()
        for side, path in enumerate((self.dev.source, self.dev.reference(0))):
            path.write_text("".join(" ".join(pair[side]) + "\n" for pair in DEV))

    def assemble(self, grammar, name):
        packed, model = self.folder / f"{name}-packed", self.folder / name
        pack_grammar(grammar, packed, Resources())
        weights = {"words": 0.3, "lm": 0.2}
        assemble_model(
            model, grammar=packed, lm=self.folder / "lm", search=self.search, weights=weights
        )
        return model

    def prune(self, *cutoffs, on_dev=True, **settings):
        output, record = self.folder / "pruned.parquet", self.folder / "cutoffs.json"
        pruning = PruningSettings(method="count", cutoffs=cutoffs, **settings)
        basis = (self.model, self.dev.directory) if on_dev else ()
        prune_by_settings(self.grammar, self.folder, output, record, pruning, Resources(), *basis)
        return output, json.loads(record.read_text())


@pytest.mark.parametrize(("kind", "decoder"), [("hiero", "cky"), ("gnf", "lr")])
def test_each_candidate_has_the_bleu_of_the_whole_pruned_system(tmp_path, kind, decoder):
    pruner = Pruner(tmp_path, kind, decoder)
    output, record = pruner.prune(4, 0.1, 1, 1e9, tolerance=0)
    rules = read_rules(pruner.grammar)
    assert read_rules(output) == [rule for rule in rules if rule["count"] >= record["chosen"]]
    assert [each["cutoff"] for each in record["candidates"]] == [0.1, 1, 4]

    scores = {}
    for candidate in record["candidates"]:
        cutoff = candidate["cutoff"]
        output, fixed = pruner.prune(cutoff, on_dev=False)
        assert fixed == {"chosen": cutoff, "candidates": [candidate | {"dev_bleu": None}]}
        model = Model.load(pruner.assemble(output, f"at-{cutoff}"))
        lists = Decoder(model).translate(source for source, _, _ in DEV)
        references = [[" ".join(target) for _, target, _ in DEV]]
        scores[cutoff] = corpus_bleu([n.texts[0] for n in lists], references, tokenize="none").score
        assert candidate["dev_bleu"] == pytest.approx(scores[cutoff])
        assert candidate["rules"] == model.rule_count
    assert len(set(scores.values())) == 3 and record["chosen"] == max(scores, key=scores.get)


@pytest.mark.parametrize(("tolerance", "chosen"), [(0, 1), (0.2, 1), (0.25, 3), (5, 4)])
def test_the_smallest_grammar_within_the_tolerance_wins(tolerance, chosen):
    scores = {0: 29.9, 1: 30.0, 2: 29.0, 3: 29.75, 4: 28.0}
    candidates = [Candidate(cutoff, 10 - cutoff, bleu) for cutoff, bleu in scores.items()]
    assert choose_cutoff(candidates, tolerance) == chosen


def test_a_choice_that_cannot_be_made_is_refused_and_leaves_nothing(tmp_path):
    pruner = Pruner(tmp_path)
    before = set(tmp_path.iterdir())
    with pytest.raises(InputError, match=r"lower pruning\.cutoffs"):
        pruner.prune(1e8, 1e9)
    with pytest.raises(LrhieroError, match="needs a model and a dev set"):
        pruner.prune(1, 2, on_dev=False)
    assert set(tmp_path.iterdir()) == before
