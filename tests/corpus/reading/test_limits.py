"""Oversized input is refused by a stated limit. The limits on bytes are lowered, to be quick."""

import bz2
import json
import lzma

import pyarrow as pa
import pytest
from support.containers import excel_parts, open_document_parts, parquet, zipped, zstd
from support.reading import read_pairs, read_two
from support.sentences import save

from lrhiero.corpus.reading import archives, compression, text
from lrhiero.corpus.reading.formats import catalogs, keyed, xml
from lrhiero.errors import InputError

ROW = '<row><c t="s"><v>0</v></c><c t="s"><v>0</v></c></row>'
ODS = """<t:table-row t:number-rows-repeated="{}">
<t:c t:number-columns-repeated="{}"><t:p>a</t:p></t:c></t:table-row>"""


def nested(depth):
    return zipped({"a": nested(depth - 1)}) if depth else b"a\tb"


def repeated(value, rows):
    column = pa.DictionaryArray.from_arrays(pa.repeat(0, rows), [value])
    return parquet({"de": column, "en": column}, store_schema=False)


CASES = {
    "bomb.zst": (lambda: zstd(b"a\tb\n" * 500_000), "1,000 times its size"),
    "bomb.xz": (lambda: lzma.compress(b"a\tb\n" * 500_000, preset=1), "1,000 times its size"),
    "bomb.bz2": (lambda: bz2.compress(b"a" * 2_000_000), "1,000 times its size"),
    "bomb.zip": (lambda: zipped({"a.tsv": "a\tb\n" * 500_000}), "200 times its size"),
    "nested.zip": (lambda: nested(6), "deep within each other"),
    "line.jsonl": (lambda: json.dumps(["a" * 1_100_000, "b"]), "over 1,000,000 characters"),
    "record.json": (lambda: json.dumps([["a" * 1_200_000, "b"]]), "over 1,000,000 characters"),
    "whole.json": (lambda: json.dumps({"a": "a" * 1_100_000}), "may have 1,000,000 characters"),
    "deep.jsonl": (lambda: "{}\n" + "[" * 60 + "]" * 60, "line 2: .*nested over 50 deep"),
    "deeper.json": (lambda: "[" * 200_000, "nested over 50 deep"),
    "deep.xlf": (lambda: "<xliff><unit>" + "<g>" * 200, "nested over 100 deep"),
    "text.xlf": (lambda: "<xliff><unit>" + "a" * 1_100_000, "an element has over"),
    "attribute.xlf": (lambda: '<xliff a="' + "a" * 1_100_000, "an element has over"),
    "entity.xlf": (lambda: '<!DOCTYPE x [<!ENTITY a "b">]><xliff>&a;</xliff>', "the entity 'a'"),
    "long.po": (lambda: 'msgid "a"\nmsgstr "b"\n' * 101, "may have 100 MB and 100 messages"),
    "shared.xlsx": (
        lambda: zipped(excel_parts({"A": ROW * 50}, f"<si><t>{'a' * 30_000}</t></si>")),
        "200 times its size",
    ),
    "wide.xlsx": (
        lambda: zipped(excel_parts({"A": '<row><c r="XFD1"><v>1</v></c></row>'})),
        "sheet 'A', line 1: .*beyond column 1,000",
    ),
    "long.ods": (lambda: zipped(open_document_parts(ODS.format(10**12, 2))), "1,048,576 rows"),
    "wide.ods": (lambda: zipped(open_document_parts(ODS.format(1, 10**12))), "column 1,000"),
    "rows.parquet": (lambda: repeated("a", 100_000), "200 times its size"),
    "value.parquet": (lambda: repeated("a" * 50_000, 1000), "200 times its size"),
}


@pytest.mark.parametrize("name", CASES)
def test_oversized_input_is_refused(tmp_path, monkeypatch, name):
    for module, limit in (
        *((archives, "ALWAYS_ALLOWED_BYTES"), (compression, "ALWAYS_ALLOWED_BYTES")),
        *((text, "MAX_WHOLE_LENGTH"), (xml, "MAX_ELEMENT_CHARACTERS")),
    ):
        monkeypatch.setattr(module, limit, 1_000_000)
    monkeypatch.setattr(catalogs, "MAX_MESSAGES", 100)
    make, message = CASES[name]
    with pytest.raises(InputError, match=message):
        read_pairs(save(tmp_path / name, make()))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.sgm", "<srcset>" + "<seg>a</seg>" * 100, "may have 1,000 characters"),
        ("a.properties", "a=b\n" * 101, "at most 100 texts are joined"),
        ("de.yml", "[" * 60, "nested over 50 deep"),
    ],
    ids=["test set", "keys", "depth"],
)
def test_an_oversized_side_is_refused(tmp_path, monkeypatch, name, content, message):
    monkeypatch.setattr(text, "MAX_WHOLE_LENGTH", 1000)
    monkeypatch.setattr(keyed, "MAX_MESSAGES", 100)
    with pytest.raises(InputError, match=message):
        read_two(*[save(tmp_path / name, content)] * 2)


def test_repetitive_text_within_the_limit_is_read_whole(tmp_path):
    path = save(tmp_path / "a.zst", zstd(b"a" * 999 + b"\n") * 3000)
    assert list(text.read_lines(path)) == ["a" * 999] * 3000
