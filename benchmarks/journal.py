"""The finished steps of a folder, so that an interrupted benchmark goes on where it stopped."""

import json
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from lrhiero.errors import InputError
from lrhiero.files import write_json

Record = TypeVar("Record", bound=tuple[Any, ...])

logger = logging.getLogger(__name__)


class Journal:
    def __init__(self, directory: Path, **settings: str | int | bool) -> None:
        """`settings` are what the folder's results depend on. They can't change later."""
        self._path = directory / "journal.json"
        self._content: dict[str, Any] = {"settings": settings, "steps": {}}
        if self._path.exists():
            self._content = json.loads(self._path.read_text("utf-8"))
        for name, value in settings.items():
            if self._content["settings"].get(name) != value:
                raise InputError(f"was made with another {name}; name a new folder", directory)
        directory.mkdir(parents=True, exist_ok=True)

    def __contains__(self, name: str) -> bool:
        return name in self._content["steps"]

    def step(self, name: str, kind: Callable[..., Record], work: Callable[[], Record]) -> Record:
        """The named tuple that `work` returns, now or on an earlier run."""
        if name not in self:
            logger.info("%s: %s", self._path.parent.name, name)
            self._content["steps"][name] = work()._asdict()  # type: ignore[attr-defined]
            write_json(self._path, self._content)
        return kind(**self._content["steps"][name])
