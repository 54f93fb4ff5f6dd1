"""Learning the steps of a `Preparation` from the training text."""

from collections.abc import Sequence
from dataclasses import replace

from lrhiero.config.corpus import TrainingSettings
from lrhiero.corpus.preparing.casing import CaseModel
from lrhiero.corpus.preparing.compounds import CompoundSplitter
from lrhiero.corpus.preparing.detokenizer import Detokenizer
from lrhiero.corpus.preparing.letters import usual_apostrophe
from lrhiero.corpus.preparing.pairs import TrainingPair
from lrhiero.corpus.preparing.preparation import Preparation
from lrhiero.corpus.preparing.protecting.pairing import learn_translated
from lrhiero.corpus.preparing.side import Side
from lrhiero.corpus.preparing.source_words import SourceWords
from lrhiero.corpus.preparing.tokenizer import Tokenizer, without_invisible

MAX_SAMPLE = 100_000
"""The most pairs to learn from. It bounds memory here, and the time that a model takes to load."""


def untrained_preparation(settings: TrainingSettings) -> Preparation:
    """One that can tokenise, which needs no text to learn from."""
    is_raw = not settings.tokenized
    casing = settings.casing or ("lowercase" if is_raw else "keep")
    source, target = (
        Side(code, casing, Tokenizer.for_language(code) if is_raw else None, follows_language=True)
        for code in settings.languages
    )
    return Preparation(
        source, target, protection="classes" if is_raw and settings.protect else "none"
    )


def learn_preparation(
    untrained: Preparation, sample: Sequence[TrainingPair], split_compounds: bool
) -> Preparation:
    source, target, words = untrained.source_side, untrained.target_side, None
    if source.casing == "truecase":
        source = _with_case_model(source, [pair.source for pair in sample])
    if split_compounds:
        sentences = (source.normalize_case(pair.source) for pair in sample)
        source = replace(source, splitter=CompoundSplitter.learn(sentences))
    if target.casing != "keep":
        target = _with_case_model(target, [pair.target for pair in sample])
    if target.tokenizer:
        lines = [pair.plain_target or without_invisible(pair.raw_target) for pair in sample]
        apostrophe = usual_apostrophe(lines) if target.follows_language else "'"
        unified = list(map(target.unify, lines))
        detokenizer = Detokenizer.learn(map(target.tokenizer.groups, unified), unified, apostrophe)
        target = replace(target, detokenizer=detokenizer)
    if source.tokenizer:
        translated = learn_translated(verdict for pair in sample for verdict in pair.doubtful)
        tokens = [(pair.source, pair.target) for pair in sample]
        words = SourceWords.learn(source.language, tokens, translated)
    return replace(untrained, source_side=source, target_side=target, source_words=words)


def _with_case_model(side: Side, sentences: Sequence[Sequence[str]]) -> Side:
    language = side.language if side.follows_language else None
    return replace(side, case_model=CaseModel.learn(sentences, language))
