"""Damaged files give pairs or an InputError, and never anything else.

LRHIERO_FUZZ_EXAMPLES sets the number of examples, for a longer search.
"""

import gzip
import os
from contextlib import suppress

import polib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.formats import A3, BITEXTS, SGML_REFERENCES
from support.texts import write_corpus

from lrhiero.config.corpus import Corpus, EvaluationSet
from lrhiero.corpus.parallel import read_corpus, read_set
from lrhiero.errors import InputError

SAMPLES = {name: content.encode() for name, content in BITEXTS.items()} | {
    "catalog.mo": polib.pofile(BITEXTS["catalog.po"]).to_binary(),
    "plain.tsv.gz": gzip.compress(BITEXTS["plain.tsv"].encode(), mtime=0),
    "set.sgm": SGML_REFERENCES.encode(),
    "pharaoh.align": b"0-0 2?1\n0-0 0p2\n",
    "a3.align": A3.encode(),
    "naacl.align": b"1 1 1 S\n1 3 2 P\n2 1 3 S 0.5\n",
}
FRAGMENTS = [
    *(bytes([byte]) for byte in b'\0\t\n\r "<>&#09-\\\xff'),
    b"|||",
    b"\xff\xfe",
    b"9" * 30,
]

edits = st.tuples(
    st.floats(0, 1), st.integers(0, 12), st.sampled_from(FRAGMENTS) | st.binary(max_size=4)
)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_is_read_or_refused(tmp_path, name):
    path = tmp_path / name
    sides = write_corpus(tmp_path, [("a NULL c", "x y"), ("d", "u v w")])

    @settings(
        derandomize=True, deadline=None, max_examples=int(os.getenv("LRHIERO_FUZZ_EXAMPLES", "15"))
    )
    @given(st.lists(edits, min_size=1, max_size=4))
    def read_damaged(changes):
        content = bytearray(SAMPLES[name])
        for place, length, replacement in changes:
            start = int(place * len(content))
            content[start : start + length] = replacement
        path.write_bytes(content)
        with suppress(InputError):
            if name.endswith(".align"):
                for pair in read_corpus(Corpus(**sides, alignment=path), ("de", "en")):
                    words = [range(len(text.split())) for text in (pair.source, pair.target)]
                    assert all(i in words[0] and j in words[1] for i, j in pair.links)
            else:
                files = {"source": path, "references": path} if ".sgm" in name else {"bitext": path}
                rows = read_set(EvaluationSet(**files), ("de", "en"))
                assert len({len(row) for row in rows}) == 1
                assert not any("\n" in text for row in rows for text in row)

    read_damaged()
