import gzip

import polib
import pytest
from support.formats import BITEXTS, PO, TMX, WMT_XML
from support.texts import write

from lrhiero.config.inputs import BitextFile
from lrhiero.corpus.reading.formats.bitext import bitext_languages, read_bitext
from lrhiero.corpus.reading.text import split_words
from lrhiero.errors import InputError

PAIRS = [('"Größe", sagt er', '"Size", he says'), ("a < b & c", "a < b & d")]


def read(path, languages=("de", "en"), **options):
    rows = read_bitext(BitextFile(path=path, **options), languages)
    return [tuple(" ".join(split_words(text)) for text in row) for row in rows]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", BITEXTS)
def test_every_format_gives_the_same_pairs(tmp_path, name, encoding):
    assert read(write(tmp_path / name, BITEXTS[name], encoding=encoding)) == PAIRS


@pytest.mark.parametrize("name", [name for name in BITEXTS if not name.endswith(".csv")])
def test_the_format_is_found_from_compressed_content(tmp_path, name):
    (tmp_path / "data").write_bytes(gzip.compress(BITEXTS[name].encode()))
    assert read(tmp_path / "data") == PAIRS


@pytest.mark.parametrize(
    "name", ["columns.tsv", "memory.tmx", "catalog.po", "wmt.xml", "work.xlf", "lines.jsonl"]
)
def test_a_file_that_names_its_languages_is_read_in_either_direction(tmp_path, name):
    pairs = read(write(tmp_path / name, BITEXTS[name]), ("en", "de"))
    assert sorted(pairs) == [pair[::-1] for pair in PAIRS]


@pytest.mark.parametrize("name", ["semicolons.csv", "catalog.po", "wmt.xml"])
def test_a_file_tells_its_languages(tmp_path, name):
    assert bitext_languages(BitextFile(path=write(tmp_path / name, BITEXTS[name]))) == ["de", "en"]


@pytest.mark.parametrize("template", [TMX, PO], ids=["tmx", "po"])
@pytest.mark.parametrize("encoding", ["ISO-8859-1", "GB18030"])
def test_a_declared_encoding_is_used(tmp_path, template, encoding):
    path = write(tmp_path / "data", template.format(encoding=encoding), encoding=encoding)
    assert read(path) == PAIRS


@pytest.mark.parametrize(
    ("rows", "pairs"),
    [
        ('"a\tb"\tc', [("a b", "c")]),
        ('"a\nb"\tc', [("a b", "c")]),
        ('"a\tb"', [('"a', 'b"')]),
        ('"a"\tb\n"c\td\ne"\tf', [('"a"', "b"), ('"c', "d"), ('e"', "f")]),
    ],
)
def test_tsv_quotes_are_text_unless_only_they_keep_the_rows_even(tmp_path, rows, pairs):
    assert read(write(tmp_path / "sheet.tsv", f"de\ten\n{rows}")) == pairs


def test_a_compiled_catalog_equals_its_source_and_may_not_be_cut_short(tmp_path):
    content = polib.pofile(BITEXTS["catalog.po"]).to_binary()
    (tmp_path / "whole").write_bytes(content)
    (tmp_path / "cut.mo").write_bytes(content[:-3])
    assert read(tmp_path / "whole") == PAIRS
    with pytest.raises(InputError, match="cut short"):
        read(tmp_path / "cut.mo")


def test_plurals_and_keyed_messages(tmp_path):
    path = write(
        tmp_path / "cs.po",
        *('#. Default: "Log in"', 'msgid "label_login"', 'msgstr "Přihlásit\u2028se"', ""),
        *('msgid "day"', 'msgid_plural "days"'),
        *('msgstr[0] "den"', 'msgstr[1] "dny"', 'msgstr[2] "dní"'),
    )
    assert read(path, ("cs", "en")) == [("Přihlásit se", "Log in"), ("den", "day"), ("dní", "days")]


def test_columns_are_chosen_and_blank_lines_keep_their_place(tmp_path):
    path = write(tmp_path / "a.tsv", "1\tx\ty", "", '2\t"z"\t|||')
    assert read(path, columns=(3, 2)) == [("y", "x"), ("", ""), ("|||", '"z"')]


def test_only_complete_references_of_wmt_xml_are_kept(tmp_path, caplog):
    more = """<ref lang="en" translator="B"><seg id="1">B1</seg><seg id="2">B2</seg></ref>
              <ref lang="en" translator="C"><seg id="1">C1</seg></ref>"""
    rows = read(write(tmp_path / "test.xml", WMT_XML.format(more=more)))
    assert rows == [(*PAIRS[0], "B1"), (*PAIRS[1], "B2")]
    assert "1 incomplete references" in caplog.text


ENTITIES = '<!DOCTYPE tmx [\n<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><tmx>&b;</tmx>'


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.tsv", "a\tb\nc\nd\te\nf", r"line 2: there is no column 2 \(also line 4\)"),
        ("a.tsv", "a\tb\nc\td\te", "line 2: 3 columns .*`columns"),
        ("a.txt", "a ||| b\nc ||| d ||| e", "line 2: 3 columns .*a file for each side"),
        ("a.csv", 'a,b\n"c,d\ne,f', "line 2: the quotes"),
        ("a.txt", "one language only", "name it as `source`"),
        ("a.tmx", "<tmx>\n<tu></tmx>", "line 2: the XML is faulty"),
        ("a.tmx", BITEXTS["memory.tmx"][:-20], "the XML is faulty"),
        ("a.tmx", ENTITIES, "line 2: the entity 'a'"),
        ("a.tmx", BITEXTS["memory.tmx"].replace("sagt", "&mine;"), "line 4: the entity 'mine'"),
        ("a.tmx", BITEXTS["memory.tmx"].replace('"en', '"it'), "both de and en.* fr, it"),
        ("a.xml", BITEXTS["wmt.xml"].replace('"de"', '"cs"'), "two of: cs, en"),
        ("a.xlf", BITEXTS["work.xlf"].replace('"de"', '"fr"'), "two of the file's: en-GB, fr"),
        (
            "a.xlf",
            BITEXTS["work.xlf"].replace("target>", "note>").replace("<target", "<note"),
            "XLIFF",
        ),
        ("a.jsonl", '{"de": "a", "en": "b"}\n\n{"de": "a",', "line 3: the JSON is faulty"),
        ("a.jsonl", '{"de": "a", "en": "b"}\n{"de": "\\ud800"}', "line 2: 'de' has an escape"),
        ("a.json", BITEXTS["list.json"][:-2], "its list has no end"),
        ("a.json", BITEXTS["list.json"].replace('d"}', "d}"), "line 3: the JSON is faulty"),
        ("a.po", 'msgid "a"\nmsgstr "\\344"', "escapes are not valid utf-8"),
        ("a.po", 'msgid "menu.open"\nmsgstr "Öffnen"', "ids are keys.*`source` and `target`"),
        ("a.po", 'msgid "a"\nmsgstr "b"\nnonsense', "line 3: this is not valid"),
        ("a.po", BITEXTS["catalog.po"].replace(": de", ": fr"), "language is fr"),
    ],
    ids=lambda value: value[:20],
)
def test_faults_are_named_with_their_line(tmp_path, name, content, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        read(write(tmp_path / name, content))
