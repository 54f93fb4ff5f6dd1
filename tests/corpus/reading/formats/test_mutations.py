"""Damaged files give pairs or an InputError, and never anything else."""

import gzip
from contextlib import suppress

import polib
import pytest
from hypothesis import given
from support.containers import (
    excel,
    excel_parts,
    excel_rows,
    open_document_parts,
    open_document_rows,
    parquet,
    zipped,
    zstd,
)
from support.formats import A3, BITEXTS, CATALOGS, SGML_REFERENCES
from support.mutations import damage, edits, fuzzing
from support.sentences import PAIRS
from support.texts import write_corpus

from lrhiero.config.corpus import Corpus, EvaluationSet
from lrhiero.corpus.reading.parallel import read_corpus, read_set
from lrhiero.errors import InputError

SAMPLES = {name: content.encode() for name, content in BITEXTS.items()} | {
    "catalog.mo": polib.pofile(BITEXTS["catalog.po"]).to_binary(),
    "plain.tsv.gz": gzip.compress(BITEXTS["plain.tsv"].encode(), mtime=0),
    "plain.tsv.zst": zstd(BITEXTS["plain.tsv"].encode()),
    "table.parquet": parquet({"translation": [{"de": de, "en": en} for de, en in PAIRS]}),
    "sides.zip": zipped({"a.de": "ein\nzwei", "a.en": "one\ntwo"}),
    "sheet.xlsx": excel(One=PAIRS),
    "set.sgm": SGML_REFERENCES.encode(),
    **{f"keyed-{name}": content.encode() for name, content in CATALOGS.items()},
    "pharaoh.align": b"0-0 2?1\n0-0 0p2\n",
    "a3.align": A3.encode(),
    "naacl.align": b"1 1 1 S\n1 3 2 P\n2 1 3 S 0.5\n",
}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_is_read_or_refused(tmp_path, name):
    path = tmp_path / name
    sides = write_corpus(tmp_path, [("a NULL c", "x y"), ("d", "u v w")])

    @fuzzing
    @given(edits)
    def read_damaged(changes):
        path.write_bytes(damage(SAMPLES[name], changes))
        with suppress(InputError):
            if name.endswith(".align"):
                for pair in read_corpus(Corpus(**sides, alignment=path), ("de", "en")):
                    words = [range(len(text.split())) for text in (pair.source, pair.target)]
                    assert all(i in words[0] and j in words[1] for i, j in pair.links)
            else:
                is_side = name.startswith(("set.", "keyed-"))
                files = {"source": path, "references": path} if is_side else {"bitext": path}
                rows = read_set(EvaluationSet(**files), ("de", "en"))
                assert len({len(row) for row in rows}) == 1
                assert not any("\n" in text for row in rows for text in row)

    read_damaged()


@pytest.mark.parametrize(
    ("parts", "damaged"),
    [
        (
            excel_parts(
                {"A": '<row r="2"><c r="B2" t="s"><v>0</v></c></row>' + excel_rows(PAIRS[:1])},
                "<si><t>a</t></si>",
            ),
            "xl/sheets/0.xml",
        ),
        (excel_parts({"A": excel_rows(PAIRS)}), "xl/_rels/workbook.xml.rels"),
        (open_document_parts(open_document_rows(PAIRS[:2])), "content.xml"),
    ],
    ids=["sheet", "links", "ods"],
)
def test_a_workbook_with_a_damaged_part_is_read_or_refused(tmp_path, parts, damaged):
    @fuzzing
    @given(edits)
    def read_damaged(changes):
        content = zipped(parts | {damaged: damage(parts[damaged].encode(), changes)})
        (tmp_path / "book").write_bytes(content)
        with suppress(InputError):
            rows = read_set(EvaluationSet(bitext=tmp_path / "book"), ("de", "en"))
            assert {len(row) for row in rows} == {2}

    read_damaged()
