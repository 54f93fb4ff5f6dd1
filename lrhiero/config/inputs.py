"""How a config names files, and says what is in them."""

import hashlib
import os
from pathlib import Path, PurePosixPath
from typing import Annotated, Any, Literal, Self, TypeVar
from urllib.parse import urlsplit

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PositiveInt,
    SerializerFunctionWrapHandler,
    ValidationInfo,
    field_validator,
    model_serializer,
    model_validator,
)

from lrhiero.config.base import Settings

DOWNLOADS = Path("downloads")
"""Where fetched files are kept, in the working directory, for all experiments."""

_MAX_NAME_BYTES = 150


def require_text_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise ValueError(f"{name!r} is no encoding; try latin-1, windows-1250 or gbk") from None
    return name


Encoding = Annotated[str, AfterValidator(require_text_encoding)]


class _SingleItemInSchema:
    """Tells editors that a list of one item may be written as the item."""

    @staticmethod
    def __get_pydantic_json_schema__(core_schema: Any, handler: Any) -> Any:
        array = handler(core_schema)
        return {"anyOf": [array["items"], array]}


def _as_sequence(given: Any) -> Any:
    return given if isinstance(given, list | tuple) else [given]


_Item = TypeVar("_Item")
OneOrMore = Annotated[tuple[_Item, ...], _SingleItemInSchema, BeforeValidator(_as_sequence)]


class File(Settings):
    """A path, or a download with its SHA-256. A plain string is a path."""

    path: Path | None = None
    """Relative to the config file."""
    url: str | None = Field(default=None, pattern=r"^(https?|file)://")
    """Where to download the file."""
    wheel: str | None = Field(default=None, pattern=r"^\w[\w.-]*==\w[\w.]*$")
    """A Python package to download with pip, as `name==version`. It is never installed."""
    sha256: str | None = Field(default=None, pattern=r"^[0-9a-fA-F]{64}$")
    """The checksum of a download. With `member`, that of the whole archive."""
    size: PositiveInt | None = None
    """The bytes of a download. With it, a file that has changed is refused before it is fetched."""
    member: str | None = Field(default=None, pattern=r"^[^\x00-\x1f]+$")
    """The file to read, if this is a zip or tar archive."""
    encoding: Encoding | None = None
    """The encoding of this file, if it is not the pair's."""

    @model_validator(mode="before")
    @classmethod
    def _string_is_path(cls, given: Any) -> Any:
        if isinstance(given, str) and "://" in given:
            return {"url": given}
        return {"path": given} if isinstance(given, str | Path) else given

    @classmethod
    def __get_pydantic_json_schema__(cls, core_schema: Any, handler: Any) -> Any:
        return {"anyOf": [{"type": "string"}, handler(core_schema)]}

    @field_validator("path")
    @classmethod
    def _relative_to_config(cls, path: Path | None, info: ValidationInfo) -> Path | None:
        if "\0" in str(path):
            raise ValueError("a path cannot hold a NUL character")
        directory = (info.context or {}).get("directory", Path())
        # Path.expanduser raises for a name such as `~old.txt`.
        return path and directory / os.path.expanduser(path)  # noqa: PTH111

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        if [self.path, self.url, self.wheel].count(None) != 2:
            raise ValueError("give either `path` or `url`")
        if self.is_download and not self.sha256:
            raise ValueError("a download needs its checksum: write {url: ..., sha256: ...}")
        if self.sha256 and not self.is_download:
            raise ValueError("`sha256` goes with `url`, not with `path`")
        if self.size and not self.url:
            raise ValueError("`size` goes with `url`")
        return self

    @model_serializer(mode="wrap")
    def _without_unused_keys(self, serialize: SerializerFunctionWrapHandler) -> Any:
        """They would change the recipes of results that were made without them."""
        unused = [key for key in ("size", "member", "sheet") if getattr(self, key, None) is None]
        return {key: value for key, value in serialize(self).items() if key not in unused}

    @classmethod
    def at(cls, path: Path, encoding: str | None = None) -> Self:
        """For a path that is no setting, and must stay as it is."""
        return cls.model_construct(path=path, encoding=encoding)

    def moved_to(self, path: Path) -> Self:
        """The same settings for reading, with the content at `path`."""
        origin = dict.fromkeys(("url", "wheel", "sha256", "size", "member"))
        return self.model_copy(update=origin | {"path": path})

    @property
    def archive(self) -> "File":
        """The whole of which this is a member; else the same file."""
        origin = {key: getattr(self, key) for key in ("path", "url", "wheel", "sha256", "size")}
        return File.model_construct(**origin)

    @property
    def is_download(self) -> bool:
        return self.path is None

    @property
    def local(self) -> Path:
        """Where the file is read from. A download keeps its name, which may tell its format."""
        if self.member:
            origin = os.fsencode(f"{self.archive.local}\0{self.member}")
            name = _plain(PurePosixPath(self.member.replace("\\", "/")).name)
            name = name.encode()[-_MAX_NAME_BYTES:].decode(errors="ignore").lstrip(".") or "member"
            return DOWNLOADS / "members" / hashlib.sha256(origin).hexdigest()[:16] / name
        if self.path is not None:
            return self.path
        name = (
            f"{self.wheel}.whl" if self.wheel else PurePosixPath(urlsplit(self.url or "").path).name
        )
        return DOWNLOADS / f"{str(self.sha256).lower()[:16]}-{_plain(name)}"


def _plain(name: str) -> str:
    return "".join(letter if letter.isalnum() or letter == "." else "-" for letter in name)


BitextFormat = Literal[
    "tsv", "csv", "bars", "tmx", "xliff", "po", "mo", "wmt-xml", "json", "parquet", "workbook"
]


def _number_or_title(column: Any) -> Any:
    if isinstance(column, str) and not column.strip().lstrip("+-").isdecimal():
        return column
    if not isinstance(column, int | float | str) or not 1 <= float(column) < 10**9:
        raise ValueError("a column is a number from 1, or a title")
    return int(column)


Column = Annotated[PositiveInt | str, BeforeValidator(_number_or_title)]


class BitextFile(File):
    """One file that holds both languages."""

    format: BitextFormat | None = None
    """Found from the name or the content if left out. `bars` is `source ||| target`."""
    columns: tuple[Column, Column] | None = None
    """The source's and the target's, by title or from 1. A catalog's message ids are column 1."""
    sheet: str | None = None
    """The sheet of a workbook to read. By default those whose header names both languages."""


class AlignmentFile(File):
    """Word links in Pharaoh, GIZA++ A3 or NAACL format."""

    first_index: Literal[0, 1] | None = None
    """The number of a sentence's first word. By default 0 in Pharaoh and 1 in NAACL files."""
    order: Literal["source-target", "target-source"] = "source-target"
    """Which side each link names first. An A3 file's order is found from its words."""
    possible_links: bool = True
    """Keep the links that are marked as only possible."""
    drop_misfits: bool = False
    """Drop the pairs with a link out of range, where the file would otherwise be refused."""
