"""Settings of source syntax: where a pair's labelled spans come from."""

from typing import Literal

from pydantic import Field

from lrhiero.config.base import Settings

BUILTIN_LANGUAGES = ("de", "en")


class LabelSettings(Settings):
    """How parses are made and read. With no `parser` and no `labels` files, German and English
    get built-in tags and chunks."""

    parser: str | None = Field(default=None, pattern=r"^[a-z][a-z0-9_]*$")
    """A name for your parser, never a command: that of `berkeley` is taken from the environment
    variable LRHIERO_PARSER_BERKELEY, so that neither a config nor a model can run code."""
    function_tags: bool = False
    """Keep the `-SB` of `NP-SB` in bracketed trees, and the `:pass` of `nsubj:pass` in CoNLL-U."""


class LabelOrigin(LabelSettings):
    """Where the labels of the training text came from, and so those of any new text must."""

    kind: Literal["builtin", "parser", "files"]
    language: str
