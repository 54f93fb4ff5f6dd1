"""Other tools' files, and models packed from them."""

import sys

from support.texts import write

from lrhiero import pack_model
from lrhiero.exchange.grammars.reader import read_grammar
from lrhiero.model.store import Model

RESERVED = [
    *("|", "||", "|||", "||||", "a|||b", "a|b", "[", "]", "[]", "[X]", "[X,1]", "[1]", "[X][X]"),
    *("\\[X]", "(((", "<b>", "<s>", "</s>", "<unk>", "NULL", "nan", "null", "\\", '"', "#", "x=1"),
    *("&", "&apos;s", "&#124;", "&amp;", "&#x7C;", "&#x26;#x7C;", "0-0", "ž", "猫"),
]

ARPA = [
    *("\\data\\", "ngram 1=6", "ngram 2=2", "", "\\1-grams:", "-2\t<unk>\t0", "-99\t<s>\t-0.25"),
    *("-1\t</s>\t0", "-0.75\tA\t-0.5", "-1\tB\t-0.25", "-1.25\tÉ\t0", "", "\\2-grams:"),
    *("-0.25\t<s> A", "-0.5\tA B", "", "\\end\\"),
]

COMMAND = [sys.executable, "-m", "lrhiero"]


def pack(directory, *lines, decoder="cky", name="model", **options):
    """The model of a grammar with these lines. Options that are lists are written to files."""
    files = {"lm": ARPA, **options}
    for key, value in files.items():
        files[key] = write(directory / key, *value) if isinstance(value, list) else value
    grammar = write(directory / "grammar", *lines)
    report = pack_model(grammar, output=directory / name, decoder=decoder, **files)
    return directory / name, report


def read(path, encoding=None):
    """Each rule as a grammar table spells it, and its features that are not 0."""
    rows = (row for rules in read_grammar(path, encoding) for row in rules.to_table().to_pylist())
    return [
        (
            " | ".join(row.pop(name) for name in ("lhs", "source", "target", "alignment")),
            {name: round(value, 4) for name, value in row.items() if value},
        )
        for row in rows
    ]


def stored_rules(folder):
    model = Model.load(folder)
    return [model.rule(index) for index in range(model.rule_count)]
