"""The files in `downloads/`. What each must hold is known before it is there."""

from collections.abc import Iterable
from pathlib import Path

from lrhiero.config.inputs import File
from lrhiero.corpus.finding.members import found_origin, wanted_origin
from lrhiero.workflow.checksums import Checksums


class Fetched:
    """Downloads and members of archives, by their paths, without the settings for reading them."""

    def __init__(self, files: Iterable[File], checksums: Checksums) -> None:
        self._checksums = checksums
        self.files = {
            str(each.local): each
            for file in files
            for each in (file.archive, file.archive.model_copy(update={"member": file.member}))
            if each.is_download or each.member
        }

    def wanted(self) -> dict[str, str]:
        return {path: self._wanted(file) for path, file in self.files.items()}

    def found(self, path: Path) -> str | None:
        file = self.files[str(path)]
        return found_origin(file, self._checksums.of) if file.member else self._checksums.of(path)

    def is_ready(self, file: File) -> bool:
        return str(file.local) not in self.files or self.found(file.local) == self._wanted(file)

    def _wanted(self, file: File) -> str:
        return wanted_origin(file, self._checksums.of) if file.member else str(file.sha256).lower()
