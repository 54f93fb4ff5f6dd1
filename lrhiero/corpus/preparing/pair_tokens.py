"""The tokens of a training pair, in which a class token has its partner on the other side."""

from lrhiero.corpus.preparing.pairs import TrainingPair
from lrhiero.corpus.preparing.preparation import Preparation
from lrhiero.corpus.preparing.protecting.layout import Literal, lay_out
from lrhiero.corpus.preparing.protecting.literals import BREAK, MASK, in_plain_words
from lrhiero.corpus.preparing.protecting.pairing import OtherSide, pair_literals
from lrhiero.corpus.preparing.protecting.scanning import may_have_marks
from lrhiero.corpus.preparing.side import Side
from lrhiero.corpus.preparing.tokenizer import without_invisible
from lrhiero.corpus.reading.links import format_links
from lrhiero.corpus.reading.parallel import RawPair


def tokenize_pair(preparation: Preparation, origin: tuple[int, int], raw: RawPair) -> TrainingPair:
    """Marks are left out. So is a literal that only the target has, or a rule could make it up."""
    source_side, target_side = preparation.source_side, preparation.target_side
    links = None if raw.links is None else format_links(raw.links)
    if preparation.protection == "none" or not any(map(may_have_marks, raw[:2])):
        source, target = source_side.tokenize(raw.source), target_side.tokenize(raw.target)
        return TrainingPair(*origin, raw.source, raw.target, source, target, links)

    judge = OtherSide(raw.target)
    _, source, source_literals = _read(source_side, raw.source, judge)
    plain_target, masked, target_literals = _read(target_side, raw.target, OtherSide(raw.source))
    partners = {j: i for i, j in pair_literals(source_literals, target_literals)}
    for i, literal in source_literals.items():
        source[i] = "".join(literal.text.split())
    target, anchors = [], []
    for j, token in enumerate(masked):
        if j in partners:
            token = source[partners[j]] = source_literals[partners[j]].token
            anchors.append((partners[j], len(target)))
        elif j in target_literals:
            token = in_plain_words(target_literals[j].text)
        if token:
            target.append(token)
    pair = TrainingPair(*origin, raw.source, raw.target, source, target, links)
    return pair._replace(
        anchors=format_links(anchors), plain_target=plain_target, doubtful=judge.verdicts
    )


def source_spelling(preparation: Preparation, source: str, target: str) -> list[str]:
    """The source cut into a piece for each of its tokens, as a parser saw it."""
    passage = preparation.passage_of(source, preparation.source_side, OtherSide(target))
    pieces: list[str] = []
    for word, piece in zip(passage.words, passage.spelling(), strict=True):
        if word == BREAK:
            pieces[-1] += piece
        else:
            pieces.append(piece)
    return pieces


def _read(side: Side, line: str, judge: OtherSide) -> tuple[str, list[str], dict[int, Literal]]:
    """The text without its marks, its tokens, and the literal of each mask among them."""
    stretches = lay_out(without_invisible(line), judge).stretches
    tokens = [token for stretch in stretches for token in side.tokenize(stretch.text)]
    masks = [at for at, token in enumerate(tokens) if token == MASK]
    literals = [literal for stretch in stretches for literal in stretch.literals]
    text = " ".join([stretch.text for stretch in stretches])
    return text, tokens, dict(zip(masks, literals, strict=True))
