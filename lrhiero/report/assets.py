"""Styles and scripts, joined to go inside a page. The server's page uses them too."""

import base64
import hashlib
from collections.abc import Sequence
from pathlib import Path

from markupsafe import Markup

_STATIC = Path(__file__).with_name("static")


def joined(kind: str, names: Sequence[str], folder: Path = _STATIC) -> Markup:
    return Markup("\n".join((folder / kind / f"{n}.{kind}").read_text("utf-8") for n in names))


def hash_of(content: str) -> str:
    """By which a content security policy allows it."""
    return base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()
