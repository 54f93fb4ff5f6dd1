"""What a file's first bytes show it to be, where that is not text to read."""

import re
from pathlib import Path

from lrhiero.errors import InputError

START_BYTES = 2048
"""Enough for every signature."""

MO_SIGNATURES = (b"\xde\x12\x04\x95", b"\x95\x04\x12\xde")

_NOT_FETCHED = "this is a {} pointer, whose text was not fetched; run `{}`"
_ANNEX = _NOT_FETCHED.format("git-annex", "git annex get")
_DVC = _NOT_FETCHED.format("DVC", "dvc pull")
_POINTERS = {
    rb"version https?://(git-lfs|hawser)\.github\.com/spec/v\d\s": _NOT_FETCHED.format(
        "Git LFS", "git lfs pull"
    ),
    rb"(/|(\.\./)*\.git/)annex/objects/\S+--\S+\s*\Z": _ANNEX,
    rb"(\w+:[^\n]*+\s++){0,9}?(outs|deps):\s+- +"
    rb"(md5|path|hash|etag|checksum): [\s\S]*\b(path|md5): ": _DVC,
    rb"#\$# git-fat [0-9a-f]{40}": _NOT_FETCHED.format("git-fat", "git fat pull"),
    rb"# xet version \d": _NOT_FETCHED.format("Xet", "git xet materialize"),
    rb"\[InternetShortcut\]\s": "this is a link to a web address; download the file itself",
}
_AGAIN = "the download has probably failed, so fetch the raw file again"
_STATUS = (
    rb"not found|forbidden|unauthorized|access denied|bad request|too many requests|bad gateway"
    rb"|internal server error|service unavailable|gateway time-?out|moved permanently"
)
_SERVER_ANSWERS = {
    rb"(<\?xml[^>]*>\s*|<!--[^>]*>\s*){0,5}(<!doctype html|<html[\s>])"
    rb"[\s\S]*<(head|body|title|meta)\b": (f"this is a saved HTML page, not the text; {_AGAIN}"),
    rb"(<\?xml[^>]*>\s*)?<Error>\s*<Code>"
    rb'|\{\s*"(error|errors|detail)"\s*:[^\n]*\}\s*\Z'
    rb'|\{\s*"message"\s*:\s*"(' + _STATUS + rb')"[^{}]*\}\s*\Z'
    rb"|([45]\d\d:? (" + _STATUS + rb")|(entry|repository) not found|invalid username or password\."
    rb"|access to (dataset|model) \S+ is restricted\.[^\n]*|found\. redirecting to \S+)\s*\Z": (
        f"this is a server's error message, not the text; {_AGAIN}"
    ),
}

_AS_BITEXT = "it holds both languages, so name it as a `bitext`"
_UNPACK = "unpack it first"
_EXPORT = "save its text as a plain file"
PARQUET = "a Parquet file"
_BINARY_KINDS = {
    rb"PAR1[\x00-\x1f]": (PARQUET, _AS_BITEXT),
    b"|".join(MO_SIGNATURES): ("a compiled gettext catalog", _AS_BITEXT),
    rb"\xd0\xcf\x11\xe0": (
        "an old Excel or Word file, or one with a password",
        "save it as .xlsx, CSV or plain text",
    ),
    rb"ARROW1\x00|FEA1\x00|\xff{4}..\x00\x00\x10\x00{3}": ("an Arrow file", "save it as Parquet"),
    rb"7z\xbc\xaf\x27\x1c": ("a 7z archive", _UNPACK),
    rb"Rar!\x1a\x07": ("a RAR archive", _UNPACK),
    rb"\x04\x22\x4d\x18": ("compressed with lz4", _UNPACK),
    rb"LZIP[\x00\x01]": ("compressed with lzip", _UNPACK),
    rb"\x5d\x00\x00.{2}\xff{8}": ("compressed with lzma", _UNPACK),
    rb"\x1f\x9d": ("compressed with compress (.Z)", _UNPACK),
    rb"%PDF-\d\.\d\s": ("a PDF document", _EXPORT),
    rb"\{\\rtf1\\": ("an RTF document", _EXPORT),
    rb"SQLite format 3\x00": ("an SQLite database", "export its table as CSV"),
    rb"\x80[\x04\x05]\x95.{4}\x00{4}|\x93NUMPY": ("a Python pickle or array", _EXPORT),
    rb"\x89HDF\r\n": ("an HDF5 file", _EXPORT),
    rb"mmap lm ": ("a KenLM binary model", "name it as the `lm`"),
    rb"\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a.{4}[\x00\x80-\xff]": ("an image", "give a file of text"),
}
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19]")


def is_zip(start: bytes) -> bool:
    return start.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_archive(start: bytes) -> bool:
    return is_zip(start) or start[257:265] in (b"ustar\x0000", b"ustar  \x00")


def refuse_pointer(start: bytes, name: Path | str) -> None:
    """Version control leaves a few lines in place of a large file until it is asked for."""
    _refuse_any(_POINTERS, start, name)


def refuse_stand_in(start: bytes, name: Path | str) -> None:
    """Pointers, and what a server sends in place of a file."""
    _refuse_any(_POINTERS | _SERVER_ANSWERS, start, name)


def why_missing(path: Path) -> str:
    if path.is_symlink():
        target = str(path.readlink())
        return _ANNEX if "annex/objects" in target else f"this is a link to {target}, which is gone"
    if path.name and path.with_name(f"{path.name}.dvc").exists():
        return "no such file, but a DVC pointer to it, whose text was not fetched; run `dvc pull`"
    return "no such file"


def binary_kind(start: bytes) -> str | None:
    return next((kind for kind, _ in _binary_kinds(start)), None)


def refuse_binary(start: bytes, name: Path | str) -> None:
    """So that no encoding is blamed for it."""
    for kind, advice in _binary_kinds(start):
        raise InputError(f"this is {kind}, not plain text; {advice}", name)
    if is_archive(start):
        raise InputError(f"this is a {'zip' if is_zip(start) else 'tar'} archive; {_UNPACK}", name)
    start = start[:START_BYTES]
    controls = _CONTROLS.findall(start)
    if len(set(controls)) > 3 and 30 * len(controls) > len(start) and not _is_wide_text(start):
        raise InputError("this is a binary file of an unknown kind, not text", name)


def _refuse_any(causes: dict[bytes, str], start: bytes, name: Path | str) -> None:
    # Without its byte order mark and its zeros, UTF-16 reads as ASCII.
    text = start[:START_BYTES].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    for signature, cause in causes.items():
        if re.match(signature, text, re.IGNORECASE):
            raise InputError(cause, name)


def _binary_kinds(start: bytes) -> list[tuple[str, str]]:
    return [found for mark, found in _BINARY_KINDS.items() if re.match(mark, start, re.DOTALL)]


def _is_wide_text(start: bytes) -> bool:
    """Text in UTF-16 or UTF-32 has bytes of any value, but no character that cannot be printed."""
    texts = (
        start.decode(f"utf-{form}", "replace") for form in ("16-le", "16-be", "32-le", "32-be")
    )
    return any(
        sum(c == "\ufffd" or not (c.isprintable() or c.isspace()) for c in text)
        <= 2 + len(text) / 50
        for text in texts
    )
