import gzip
from contextlib import suppress

import pytest
from hypothesis import given
from support.containers import excel, open_document_parts, open_document_rows, parquet, zipped
from support.formats import BITEXTS
from support.mutations import damage, edits, fuzzing

from lrhiero.corpus.reading.glossary import Term, read_glossary
from lrhiero.errors import InputError

PAIRS = [("Tür", "door"), ("E-Mail", "e-mail address")]
MARTIF = """
<?xml version="1.0"?><!DOCTYPE martif SYSTEM "TBXcoreStructV02.dtd">
<martif type="TBX" xml:lang="de"><text><body><termEntry>
<langSet xml:lang="en-US"><tig><term>portal</term>
<termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote></tig>
<tig><term>gate</term></tig><ntig><termGrp><term>door</term>
<termNote type="normativeAuthorization">preferredTerm</termNote></termGrp></ntig></langSet>
<langSet xml:lang="de"><tig><term>Tür</term></tig></langSet></termEntry>
<termEntry><langSet xml:lang="de"><tig><term>E-Mail</term></tig></langSet>
<langSet xml:lang="en-US"><tig><term><hi>e-mail</hi>
 address</term></tig></langSet></termEntry></body></text></martif>"""
TBX = """<tbx style="dct" xml:lang="de" xmlns="urn:iso:std:iso:30042:ed-2"><text><body>
<conceptEntry><langSec xml:lang="de"><termSec><term>Tür</term>
<min:administrativeStatus>supersededTerm-admn-sts</min:administrativeStatus></termSec></langSec>
<langSec xml:lang="en"><termSec><term>hatch</term></termSec></langSec></conceptEntry>
<conceptEntry><langSec xml:lang="de"><termSec><term>Tor</term></termSec></langSec>
<langSec xml:lang="en"><termSec><term>portal</term>
<min:usageStatus>notRecommended</min:usageStatus></termSec></langSec></conceptEntry>
<conceptEntry><langSec xml:lang="de"><termSec><term>Tür</term></termSec></langSec>
<langSec xml:lang="en"><termSec><term>gate</term>
<termNote type="administrativeStatus">admittedTerm-admn-sts</termNote></termSec>
<termSec><term>door</term></termSec></langSec></conceptEntry>
<conceptEntry><langSec xml:lang="de"><termSec><term>E-Mail</term></termSec></langSec>
<langSec xml:lang="en"><termSec><term>e-mail address</term></termSec></langSec></conceptEntry>
</body></text></tbx>"""
FILES = {
    "plain.tsv": "Tür\tdoor\nE-Mail\t e-mail  address ",
    "omegat.txt": "# Glossary -*- coding: utf-8 -*-\nTür\tdoor\ta note\nE-Mail\te-mail address",
    "short.txt": "Tür,door\r\n\r\nE-Mail,e-mail address",
    "numbered.csv": "1;Tu\u0308r;door\n2;E-Mail;e-mail address",
    "titled.csv": "German,English,Note\nTür,door,made of wood\nE-Mail,e-mail address,on a screen",
    "sides.tsv.gz": gzip.compress(
        "target\tsource\ndoor\tTür\ne-mail address\tE-Mail".encode("utf-16")
    ),
    "bars.txt": "Tür ||| door\nE-Mail ||| e-mail address",
    "lines.jsonl": '{"de": "Tür", "en": "door"}\n{"de": "E-Mail", "en": "e-mail address"}',
    "map.json": '{"Tür": "door", "E-Mail": "e-mail address"}',
    "book.xlsx": excel(Terms=[("de", "en"), *PAIRS]),
    "book.ods": zipped(open_document_parts(open_document_rows(PAIRS))),
    "table.parquet": parquet(dict(zip(("de", "en"), zip(*PAIRS, strict=True), strict=True))),
    "2008.xml": MARTIF,
    "2019.tbx": TBX,
}


def read(folder, name, content, languages=("de", "en")):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_glossary(folder / name, *languages)


@pytest.mark.parametrize("languages", [("de", "en"), (None, None)])
@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_same_terms(tmp_path, name, languages):
    assert [term[:2] for term in read(tmp_path, name, FILES[name], languages)] == PAIRS


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("titled.csv", [("door", "Tür", 2)]),
        ("2008.xml", [(t, "Tür", n) for t, n in (("portal", 4), ("door", 6), ("gate", 6))]),
    ],
)
def test_the_languages_choose_the_direction(tmp_path, name, expected):
    assert read(tmp_path, name, FILES[name], ("en", "de"))[:-1] == expected


def test_the_first_of_two_translations_counts(tmp_path, caplog):
    terms = read(tmp_path, "a.tsv", "Tür\tdoor\ntür\thatch\nTür\tdoor\nTür\tgate\nTor\t")
    assert terms == [Term("Tür", "door", 1), Term("tür", "hatch", 2)]
    assert "line 4: 'Tür' is 'door' by line 1" in caplog.text
    assert "line 5: 'Tor' has an empty cell" in caplog.text


@pytest.mark.parametrize(
    ("name", "content", "line", "cause"),
    [
        ("a.tsv", "Tür\tdoor\nTor gate", 2, "'Tor gate' has no second column"),
        ("a.txt", "Tür = door", 1, "no second column"),
        ("a.csv", "Tür,door\nTor,gate\nja, bitte,yes", 3, "a comma needs quotes"),
        ("a.csv", "French,English\nporte,door", None, "not de and en; head two of them de and en"),
        ("a.csv", "de,en", None, "no term has a translation"),
        ("a.txt", "", None, "empty"),
        ("a.tsv", "Tür\tdoor".encode("latin-1"), 1, "not valid utf-8; save it as UTF-8"),
        ("a.tsv", "a\tb\nTür\t" + "x" * 1001, 2, "1,000 characters"),
        ("a.tmx", BITEXTS["memory.tmx"], None, "format is tmx"),
        ("a.tbx", MARTIF.replace("en-US", "fr"), None, "languages are fr, de, and not de and en"),
        ("a.tbx", MARTIF.replace(' xml:lang="en-US"', ""), 4, "<langSet> has no xml:lang"),
        ("a.tbx", MARTIF.replace("gate", "R&D"), 6, "the XML is faulty"),
    ],
    ids=range(12),
)
def test_a_bad_glossary_is_refused(tmp_path, name, content, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(tmp_path, name, content)
    assert (caught.value.path, caught.value.line) == (tmp_path / name, line)


@pytest.mark.parametrize("name", ["titled.csv", "map.json", "2008.xml", "2019.tbx"])
@fuzzing
@given(changes=edits)
def test_a_damaged_glossary_gives_terms_or_a_message(tmp_path_factory, name, changes):
    with suppress(InputError):
        terms = read(tmp_path_factory.getbasetemp(), name, damage(FILES[name].encode(), changes))
        assert all(term.source and term.target and term.line > 0 for term in terms)


def test_a_no_break_space_stays_only_in_the_translation(tmp_path):
    (tmp_path / "terms.tsv").write_text("de\ten\nStufe\u00a02\tlevel\u00a02\n", "utf-8")
    assert read_glossary(tmp_path / "terms.tsv", "de", "en") == [("Stufe 2", "level\u00a02", 2)]
