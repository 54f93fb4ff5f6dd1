"""How words are spelt in a language model, where three spellings are reserved."""

import re

UNKNOWN, BEGIN, END = "<unk>", "<s>", "</s>"

# KenLM takes <UNK> for <unk> too.
_LOOKS_RESERVED = re.compile(r"\\*<(?:s|/s|unk|UNK)>")


def escape(word: str) -> str:
    r"""The word as an ARPA file holds it: `<s>` becomes `\<s>`, `\<s>` becomes `\\<s>`."""
    return "\\" + word if _LOOKS_RESERVED.fullmatch(word) else word


def unescape(spelling: str) -> str:
    """The word that `escape` spells so."""
    return spelling.removeprefix("\\") if _LOOKS_RESERVED.fullmatch(spelling) else spelling
