"""Learning the steps of a `Preparation` from the training text."""

from collections.abc import Sequence
from dataclasses import replace

from lrhiero.config.corpus import TrainingSettings
from lrhiero.corpus.preparing.casing import CaseModel
from lrhiero.corpus.preparing.compounds import CompoundSplitter
from lrhiero.corpus.preparing.detokenizer import Detokenizer
from lrhiero.corpus.preparing.pairs import TrainingPair
from lrhiero.corpus.preparing.preparation import Preparation, Side
from lrhiero.corpus.preparing.tokenizer import Tokenizer

MAX_SAMPLE = 100_000
"""The most pairs to learn from. It bounds memory here, and the time that a model takes to load."""


def untrained_preparation(settings: TrainingSettings) -> Preparation:
    """One that can tokenise, which needs no text to learn from."""
    casing = settings.casing or ("keep" if settings.tokenized else "lowercase")
    source, target = (
        Side(language, casing, None if settings.tokenized else Tokenizer.for_language(language))
        for language in settings.languages
    )
    return Preparation(source, target)


def learn_preparation(
    untrained: Preparation, sample: Sequence[TrainingPair], split_compounds: bool
) -> Preparation:
    source, target = untrained.source_side, untrained.target_side
    if source.casing == "truecase":
        source = replace(source, case_model=CaseModel.learn([pair.source for pair in sample]))
    if split_compounds:
        sentences = (source.normalize_case(pair.source) for pair in sample)
        source = replace(source, splitter=CompoundSplitter.learn(sentences))
    if target.casing != "keep":
        target = replace(target, case_model=CaseModel.learn([pair.target for pair in sample]))
    if target.tokenizer:
        groups = map(target.tokenizer.groups, (pair.raw_target for pair in sample))
        target = replace(target, detokenizer=Detokenizer.learn(groups))
    return Preparation(source, target)
