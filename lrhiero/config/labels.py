"""Settings of source syntax: where a pair's labelled spans come from."""

from typing import Any, Literal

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


ROOTS: dict[str, dict[str, Any]] = {
    name: {
        "grammar": {"kind": "hiero", "gaps": 3, "max_source_length": 5, "labels": labels},
        "scoring": {"smoothing": "good-turing", "features": "direct"},
        "search": {"decoder": "cky"},
    }
    for name, labels in (("syntax", "strict"), ("joint-syntax", "joint"), ("soft-syntax", "soft"))
}
"""The paper's systems."""
ROOTS["soft-syntax-standard"] = {key: ROOTS["soft-syntax"][key] for key in ("grammar", "search")}

SUFFIXES: dict[str, dict[str, Any]] = {"syntax": {"grammar": {"labels": "soft"}}}
"""What these endings of a system's name set."""
