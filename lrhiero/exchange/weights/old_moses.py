"""Moses before 2013, whose moses.ini has a section for each kind of weight.

Its n-best lists call the features `d`, `lm`, `tm` and `w`. Here all get today's names.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from lrhiero.errors import InputError

_SECTION = re.compile(r"\[([\w-]+)\]")
_NAMES = {"w": "WordPenalty0", "u": "UnknownWordPenalty0", "lr": "LexicalReordering0"}
_SETTINGS = ("weight-file", "weight-overwrite")
_IN_LISTS = {
    "d": ("Distortion", "LexicalReordering"),
    "lm": ("LM",),
    "tm": ("TranslationModel",),
    "w": ("WordPenalty",),
}

_Section = list[tuple[int, str]]
"""Each line after its number."""


def is_old_ini(lines: Sequence[str]) -> bool:
    return "[weight]" not in lines and any(f"[weight-{kind}]" in lines for kind in "dltw")


def old_weights(lines: Sequence[str], path: Path) -> Iterator[tuple[int, str]]:
    """A `name value` line for each weight, after the number of the line that it stands on."""
    sections = {"weight-u": [(1, "1")]} | _sections(lines)  # Moses's default.
    for title, section in sections.items():
        if title.startswith("weight-") and title not in _SETTINGS:
            values = [(number, value) for number, line in section for value in line.split()]
            names = _names(title.removeprefix("weight-"), len(values), sections, path)
            for name, (number, value) in zip(names, values, strict=True):
                yield number, f"{name} {value}"


def with_names_of_old_lists(weights: Mapping[str, float]) -> dict[str, float]:
    """Moses's weights, under the names of their features in an old n-best list."""
    renamed: dict[str, float] = {}
    for short, kinds in _IN_LISTS.items():
        values = [
            w for kind in kinds for name, w in weights.items() if re.match(rf"{kind}\d", name)
        ]
        renamed |= zip(_indexed(short, len(values)), values, strict=True)
    return renamed


def without_names_of_old_lists(weights: Mapping[str, float]) -> dict[str, float]:
    """Weights that were tuned on an old n-best list, under today's names. Others stay."""
    if not {"tm[0]", "w"} <= weights.keys():
        return dict(weights)

    def renamed(name: str) -> str:
        found = re.fullmatch(r"(d|lm|tm|w)(?:\[(\d{1,4})\])?", name)
        short, at = (found[1], int(found[2] or 0)) if found else ("", 0)
        distortion = f"LexicalReordering0[{at - 1}]" if at else "Distortion0"
        names = {"d": distortion, "lm": f"LM{at}", "tm": f"TranslationModel0[{at}]"}
        return (names | _NAMES).get(short, name)

    return {renamed(name): weight for name, weight in weights.items()}


def _sections(lines: Sequence[str]) -> dict[str, _Section]:
    sections: dict[str, _Section] = {}
    section: _Section = []
    for number, line in enumerate(lines, 1):
        if title := _SECTION.fullmatch(line):
            section = sections.setdefault(title[1], [])
        elif line:
            section.append((number, line))
    return sections


def _names(kind: str, count: int, sections: dict[str, _Section], path: Path) -> list[str]:
    if kind == "d":
        return ["Distortion0", *_indexed("LexicalReordering0", count - 1)][:count]
    if kind == "l":
        return [f"LM{at}" for at in range(count)]
    if kind == "t":
        return _names_of_tables(count, sections.get("ttable-file", []), path)
    return _indexed(_NAMES.get(kind, f"weight-{kind}"), count)


def _names_of_tables(count: int, tables: _Section, path: Path) -> list[str]:
    """A table's line is `[type] source-factors target-factors scores file`."""
    sizes = []
    for number, line in tables:
        if not (found := re.match(r"(?:[\d,]+\s+){2,3}(\d{1,4})\s", line)):
            raise InputError("expected a table's type, factors, scores and file", path, number)
        sizes.append(int(found[1]))
    if tables and sum(sizes) != count:
        cause = f"the tables have {sum(sizes)} scores, but [weight-t] has {count} weights"
        raise InputError(cause, path, tables[0][0])
    glue_last = sorted(range(len(tables)), key=lambda at: "glue" in Path(tables[at][1]).name)
    ranks = sorted(range(len(tables)), key=glue_last.__getitem__)
    sized = zip(ranks or [0], sizes or [count], strict=True)
    return [name for rank, size in sized for name in _indexed(f"TranslationModel{rank}", size)]


def _indexed(name: str, count: int) -> list[str]:
    return [name] if count == 1 else [f"{name}[{at}]" for at in range(count)]
