"""`lrhiero explain`."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from lrhiero.cli.streams import Sentences, emit

if TYPE_CHECKING:
    from lrhiero.decode.results import Step
    from lrhiero.translator import Translation


def explain(
    model: Path, /, *sentence: str, pop_limit: int | None = None, encoding: str | None = None
) -> int:
    """Show how a sentence is translated: its derivation, word alignment and feature scores.

    Parameters
    ----------
    model
        A model folder.
    sentence
        The text to translate. Without it, each line of standard input is explained.
    pop_limit
        Hypotheses for each stack or chart cell, in place of the model's.
    encoding
        The encoding of standard input, if it is not UTF-8 or UTF-16.
    """
    from lrhiero.translator import Translator

    translator = Translator.load(model, pop_limit=pop_limit)
    sentences = Sentences(encoding, sentence)
    for number, (best,) in enumerate(translator.stream(sentences, derivations=True)):
        emit("\n" * (number > 0) + _describe(best, translator.weights))
    return sentences.exit_status


def _describe(best: "Translation", weights: Mapping[str, float]) -> str:
    from lrhiero.cli.tables import format_table, printable

    steps = best.derivation.steps if best.derivation else ()
    links = best.derivation.alignment if best.derivation else ()
    summary = {
        "Source": " ".join(best.source),
        "Translation": best.text,
        "Alignment": " ".join(f"{source}-{target}" for source, target in links),
    }
    derivation = (
        (f"{step.span[0]}:{step.span[1]}", branch + _rule(step), _notes(step))
        for step, branch in zip(steps, _branches(steps), strict=True)
    )
    scores: list[Sequence[str | float]] = [
        (name, value, weights[name], value * weights[name]) for name, value in best.features.items()
    ]
    parts = (
        "".join(f"{title:12} {printable(text)}\n" for title, text in summary.items()),
        format_table(("Span", "Rule", "Notes"), derivation),
        format_table(
            ("Feature", "Value", "Weight", "Score"), [*scores, ("total", "", "", best.score)]
        ),
    )
    return "\n".join(parts)


def _rule(step: "Step") -> str:
    from lrhiero.grammar.symbols import Gap, format_side

    source, target = (
        format_side([s if isinstance(s, str) else Gap(step.labels[s], s) for s in side])
        for side in (step.source, step.target)
    )
    return f"{step.labels[0]}: {source} → {target}"


def _notes(step: "Step") -> str:
    orientation = {"M": "monotone", "S": "swap", "D": "discontinuous"}.get(step.orientation or "")
    notes = [step.kind != "rule" and step.kind, step.copied and "copied", orientation]
    return ", ".join(note for note in notes if note)


def _branches(steps: Sequence["Step"]) -> Iterator[str]:
    """The lines of a tree. An only child stays at its parent's depth, or glue would drift right."""
    waiting: list[tuple[str, str]] = []
    for step in steps:
        own, below = waiting.pop() if waiting else ("", "")
        yield own
        if len(step.gaps) == 1:
            waiting.append((below, below))
        elif step.gaps:
            waiting.append((below + "└ ", below + "  "))
            waiting += [(below + "├ ", below + "│ ")] * (len(step.gaps) - 1)
