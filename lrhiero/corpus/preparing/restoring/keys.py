"""Giving a translated label its menu accelerator."""

import regex

from lrhiero.corpus.preparing.restoring.draft import Draft

_INPUT_METHOD = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}]")
"""No key types these scripts, so their menus name a Latin letter in brackets."""


def mark_keys(draft: Draft, texts: list[str]) -> None:
    """Before the same letter if the word's translation has it, and else before its first."""
    free = [at for at, text in enumerate(texts) if at not in draft.fixed and text[0].isalnum()]
    needs_brackets = any(_INPUT_METHOD.match(texts[at]) for at in free)
    for key in draft.segment.accelerators if texts else ():
        if not free or (needs_brackets and not _INPUT_METHOD.match(key.letter)):
            last = max(filter(draft.is_word, range(len(texts))), default=len(texts) - 1)
            texts[last] += f"({key.mark}{key.letter.upper()})"
            continue
        # An appended key belongs to the whole label.
        own = [at for at in draft.targets[key.at] if at in free and not key.is_appended] or free
        same = (
            (offset > 0, at, offset)
            for at in own
            for offset, letter in enumerate(texts[at])
            if letter.lower() == key.letter.lower()
        )
        _, at, offset = min(same, default=(False, own[0], 0))
        texts[at] = texts[at][:offset] + key.mark + texts[at][offset:]
        free.remove(at)
