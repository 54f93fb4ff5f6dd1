from xml.sax.saxutils import escape

import pytest
from support.reading import read_pairs
from support.sentences import memory, save

from lrhiero.corpus.reading.streams import CHUNK_BYTES


def source_of(folder, segment):
    return read_pairs(save(folder / "a.tmx", memory({"de": segment, "en": "x"})))[0][0]


@pytest.mark.parametrize("code", ["<BR>", "</td>", "<w:tab/>", r"\par ", r"\n", "\n", "&lt;p&gt;"])
def test_a_code_for_a_break_separates_words(tmp_path, code):
    assert source_of(tmp_path, f"ein<ph>{escape(code)}</ph>Tag") == "ein Tag"


@pytest.mark.parametrize("code", ["<b>", "<pre-x>", '<a href="\\new">', r"\-", r"\pard", "{1}"])
def test_other_codes_leave_a_word_whole(tmp_path, code):
    assert source_of(tmp_path, f'Ein<bpt type="bold">{escape(code)}</bpt>tag') == "Eintag"


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ("a\vb\x01c\ufffe", "a bc"),
        ("a&#x1F;b&#2;&#0;&#60;c&#10;d", "a b<c d"),
        ("&#xD83D;&#xDE00; &#55357;&#56832;", "😀 😀"),
        ("&amp;#x1F;", "&#x1F;"),
        ("T&uuml;r&hellip; <![CDATA[&uuml;]]>", "Tür… &uuml;"),
    ],
    ids=ascii,
)
def test_characters_that_xml_forbids(tmp_path, written, text):
    assert source_of(tmp_path, written) == text


def test_a_reference_may_lie_across_two_chunks(tmp_path):
    for length in range(CHUNK_BYTES - 75, CHUNK_BYTES - 45):
        assert source_of(tmp_path, "a" * length + "&#xD83D;&#xDE00;&#x1F;b")[length:] == "😀 b"


@pytest.mark.parametrize(
    ("language", "found"),
    [
        ("zh-CN", ["", "cn", "any"]),
        ("zh", ["", "cn", "any"]),
        ("zho_Hant", ["tw", "", ""]),
        ("pt-BR", ["", "br", ""]),
        ("pt", ["pt", "br", ""]),
        ("fr-FR", ["ca", "", ""]),
    ],
)
def test_another_region_stands_in_only_if_the_file_has_none_that_fits(tmp_path, language, found):
    units = [
        {"eng": "1", "zh-TW": "tw", "pt-PT": "pt", "fr-CA": "ca"},
        {"en-US": "2", "ZH_cn": "cn", "pt-BR": "br"},
        {"en": "3", "zh": "any"},
    ]
    pairs = read_pairs(save(tmp_path / "a.tmx", memory(*units)), ("en", language))
    assert pairs == list(zip("123", found, strict=True))
