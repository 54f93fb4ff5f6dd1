"""A small clean file for each reader of text. As a program, it tries them on oversized files."""

import json
import resource
import sys
import tarfile
from pathlib import Path

import pyarrow as pa
from support.containers import excel_parts, parquet, zipped, zstd
from support.formats import BITEXTS, CATALOGS, SGML_REFERENCES
from support.reading import read_pairs, read_two

from lrhiero.corpus.reading.arpa import Arpa
from lrhiero.corpus.reading.lm_text import read_lm_text
from lrhiero.errors import InputError
from lrhiero.exchange.grammars.reader import read_grammar
from lrhiero.exchange.grammars.words import TableWords
from lrhiero.exchange.weights.feature_format import read_weights
from lrhiero.exchange.weights.nbest_format import read_nbest

_SPARE_MEMORY = 400_000_000
_BOMB_MEGABYTES = 2000


def _of_bitext(path, encoding):
    return [pair for pair in read_pairs(path, encoding=encoding) if any(pair)]


def _of_side(path, encoding):
    file = {"path": path, "encoding": encoding}
    return [pair[0] for pair in read_two(file, file) if any(pair)]


def _of_table(path, encoding):
    words = TableWords()
    scores = [
        column.tolist()
        for rules in read_grammar(path, encoding, words)
        for column in rules.scores.values()
    ]
    return scores, words.source, words.target, words.spelling()


READERS = {
    **{name: (_of_bitext, content) for name, content in BITEXTS.items()},
    **{name: (_of_side, content) for name, content in CATALOGS.items()},
    "talks.xml": (_of_side, SGML_REFERENCES.replace("two<", "zwölf<")),
    "tags.de": (_of_side, "<url>u</url>\n<title>Tür</title>\nGröße\n<range>"),
    "escaped": (_of_table, "Tür &apos;s ||| door &amp; ||| 0.5\nzu ||| shut ||| 0.25"),
    "factored": (_of_table, "Tür|N zu|A ||| door|N ||| 0.5\nzu|A ||| shut|A ||| 0.25"),
    "moses.ini": (read_weights, "# für\n[weight-l]\n0.5\n[weight-t]\n0.2\n0.1"),
    "trees.nbest": (
        lambda *file: [entry for _, entry in read_nbest(*file)],
        "0 ||| (S (N Tür)) ||| lm= -1 ||| -1\n1 ||| (S (A zu)) ||| lm= -2 ||| -2",
    ),
    "marked.txt": (lambda *file: [*filter(None, read_lm_text(*file))], "<s> Tür </s>\n<s> zu </s>"),
    "lm.arpa": (
        lambda *file: list(Arpa(*file)),
        "\\data\\\nngram 1=3\n\\1-grams:\n-1\t<s>\n-1\t</s>\n-1\tTür\n\\end\\",
    ),
}


def _refusals_under_a_memory_cap(folder):
    """Each file starts well, and goes on for five times the memory that is spare."""
    files = {
        name: (
            read,
            zstd(content[: len(content) // 2].encode()) + zstd(b"a" * 10**6) * _BOMB_MEGABYTES,
        )
        for name, (read, content) in READERS.items()
    }
    files |= {name: (_of_bitext, content) for name, content in _containers().items()}
    in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (in_use + _SPARE_MEMORY,) * 2)
    for name, (read, content) in files.items():
        (folder / name).write_bytes(content)
        try:
            read(folder / name, None)
        except InputError as error:
            yield name, error.cause
        else:
            yield name, "read"


def _containers():
    endless = zstd(b"a" * 10**6) * _BOMB_MEGABYTES
    header = tarfile.TarInfo("a.tsv")
    header.size = _BOMB_MEGABYTES * 10**6
    column = pa.DictionaryArray.from_arrays(pa.repeat(0, 2000), ["a" * 500_000])
    row = '<row><c t="s"><v>0</v></c><c t="s"><v>0</v></c></row>'
    return {
        "a.tar.zst": zstd(header.tobuf()) + endless,
        "a.zip": zipped({"a.tsv.zst": endless}),
        "a.parquet": parquet({"de": column, "en": column}, store_schema=False),
        "a.xlsx": zipped(excel_parts({"A": row * 2000}, f"<si><t>{'a' * 500_000}</t></si>")),
    }


if __name__ == "__main__":
    print(json.dumps(dict(_refusals_under_a_memory_cap(Path(sys.argv[1])))))
