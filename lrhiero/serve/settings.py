"""What the operator chooses, and the limits that are fixed."""

from dataclasses import dataclass

from lrhiero.errors import LrhieroError
from lrhiero.translator import MAX_THREADS

MAX_TEXTS = 1000
"""In one list."""
MAX_TRANSLATIONS = 1000
"""Of one text, as alternatives or as an n-best list."""
MAX_TERMS = 1000
"""That come with one request."""
MAX_TERM_LENGTH = 100
"""A term is written wherever it matches, so this also limits how much longer a text can get."""
MAX_COMPLETED = 5000
"""Characters of a sentence to complete, and of its prefix. The translator remembers sentences."""
MAX_XML_DEPTH = 32
MAX_UPLOADS = 256
"""Requests that are still arriving, beside those in the queue."""
BODY_SECONDS = 30.0
IDLE_SECONDS = 75.0
"""Longer than most proxies keep a connection, so that they are the ones to close it."""

_BYTES_OF_A_CHARACTER = 12
"""At most: an emoji is `%F0%9F%98%80` in a form, and `\\ud83d\\ude00` in JSON."""
_OTHER_FIELDS_BYTES = 1 << 16


@dataclass(frozen=True)
class Settings:
    threads: int = 1
    queue: int = 64
    char_limit: int = 100_000
    api_key: str | None = None
    origins: tuple[str, ...] = ()
    """Of other sites whose pages may call the server. `*` is any."""
    logs_requests: bool = False

    def __post_init__(self) -> None:
        if not 1 <= self.threads <= MAX_THREADS:
            raise LrhieroError(f"--threads must be from 1 to {MAX_THREADS}, not {self.threads}")
        if self.queue < 0:
            raise LrhieroError(f"--queue must be 0 or more, not {self.queue}")
        if self.char_limit < 1:
            raise LrhieroError(f"--char-limit must be 1 or more, not {self.char_limit}")
        if self.api_key is not None and not self.api_key.strip():
            raise LrhieroError("the API key is empty")

    @property
    def body_bytes(self) -> int:
        return _BYTES_OF_A_CHARACTER * self.char_limit + _OTHER_FIELDS_BYTES

    @property
    def output_characters(self) -> int:
        """The limit on a text's length times the number of its translations."""
        return 10 * self.char_limit
