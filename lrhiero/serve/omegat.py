"""What OmegaT needs beyond Moses's interface."""

import re

_ADDED_SPACES = re.compile(r" (?:(\s+) )?")
_TWO_WORDS = re.compile("[a-z] [a-z]")


def as_typed(text: str) -> str:
    """OmegaT lowercases, and puts a space after each token, which cuts up `%s` and `{name}`.

    A space is a token too, so its words are three spaces apart. Any other text stays as it is.
    """
    is_omegats = text.endswith(" ") and "   " in text and text == text.lower()
    return _ADDED_SPACES.sub(r"\1", text) if is_omegats and not _TWO_WORDS.search(text) else text
