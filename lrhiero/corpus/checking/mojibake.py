"""UTF-8 that was read in another encoding and saved again, so that `ä` has become `Ã¤`."""

import re
from contextlib import suppress

# It starts with one set of characters, which makes the search several times faster.
_SUSPECT = re.compile(r"[^\0-\x7f](?:[^\0-\x7f]|(?<=[ÃãÂâ])|(?<=[a-z][\u4e00-\u9fff]))")
# Text that was then lowercased or tokenised is past repair, and ftfy does not know it.
_REMAINS = re.compile(r"[Ãã] ?[¡¤§¨©ª®±³´¶º¼]|â ?€ ?[™œ“”˜ž]")
_HAN = re.compile(r"[\u4e00-\u9fff]{3}")
_THREE_CHARACTERS = re.compile(rb"(?:[\xe3-\xe9][\x80-\xbf]{2}){3}")
_EAST_ASIAN = ("gbk", "cp932")
_ENCODINGS = (
    "cp1251",
    "cp1250",
    "iso8859-2",
    "mac-roman",
    "cp850",
    "cp437",
    "koi8-r",
    *_EAST_ASIAN,
)
_LONE_ODD_LETTER = re.compile(r"(?<![^\0-\x7f])[^\0-ſ–-…€]{1,2}(?![^\0-\x7f])")
_MAX_CHARACTERS = 400


def is_suspect(line: str) -> bool:
    """True of all such lines, and far quicker than `misreading`."""
    return not line.isascii() and bool(_SUSPECT.search(line))


def misreading(line: str) -> str | None:
    """A damaged word of the line, and if possible what it was."""
    from ftfy import fix_encoding_and_explain

    suspect = _SUSPECT.search(line)
    start = max(0, suspect.start() - _MAX_CHARACTERS // 2) if suspect else 0
    line = line[start : start + _MAX_CHARACTERS]
    mended, steps = fix_encoding_and_explain(line, fix_c1_controls=False)
    if not any("utf8" in name.replace("-", "") for _, name in steps or ()):
        mended = _read_back(line)
    if mended != line:
        words = zip(line.split(" "), mended.split(" "), strict=False)
        was, meant = next((pair for pair in words if pair[0] != pair[1]), (line, mended))
        return f"{was[:30]!r} stands for {meant[:30]!r}"
    if found := _REMAINS.search(line):
        return f"{line[max(0, found.start() - 10) : found.end() + 10]!r} shows it"
    return _east_asian_misreading(line) if _HAN.search(line) else None


def _read_back(line: str) -> str:
    """ftfy mends only what looks odd. A whole line that gives likely UTF-8 is enough to warn of."""
    for encoding in _ENCODINGS if " " in line else ():
        with suppress(UnicodeError):
            meant = line.encode(encoding).decode()
            if not _LONE_ODD_LETTER.search(meant):
                return meant
    return line


def _east_asian_misreading(line: str) -> str | None:
    for encoding in _EAST_ASIAN:
        content = line.encode(encoding, "replace")
        meant = content.decode(errors="replace")
        if 3 * meant.count("\ufffd") < len(meant) and _THREE_CHARACTERS.search(content):
            return f"{line[:15]!r} stands for {meant[:10]!r}"
    return None
