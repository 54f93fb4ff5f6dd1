"""Further translations of a text of any number of sentences."""

from lrhiero.documents import translate_text
from lrhiero.serve.served import ServedTranslator


def with_alternatives(translator: ServedTranslator, text: str, count: int) -> list[str]:
    """The translation, then those that differ from it in one sentence and lose the least score."""
    best: dict[str, str] = {}
    found = [translate_text(translator.choosing(best), text)]
    changes = [
        (entries[0].score - entry.score, sentence, entry.text)
        for sentence, entries in zip(best, translator.nbest(best, count + 1), strict=True)
        for entry in entries
        if entry.text != best[sentence]
    ]
    for _, sentence, other in sorted(changes, key=lambda change: change[0])[:count]:
        found.append(translate_text(translator.choosing(best | {sentence: other}), text))
    return list(dict.fromkeys(found))
