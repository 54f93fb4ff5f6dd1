import pytest
from support.containers import excel, excel_parts, excel_rows, open_document_parts, zipped
from support.reading import read_pairs, read_two
from support.sentences import PAIRS, save

from lrhiero.errors import InputError


def test_excel_with_shared_and_rich_text_gaps_and_errors(tmp_path):
    strings = (
        "<si><t>Tür_x000D_auf</t></si><si><r><t>o</t></r><r><t>pen</t></r><rPh><t>x</t></rPh></si>"
    )
    rows = """<row r="2"><c r="B2" t="s"><v>0</v></c><c r="C2"/><c r="AA2" t="s"><v>1</v></c></row>
      <row r="3"><c r="B3" s="1"/></row>
      <row r="9"><c r="B9" t="str"><f>A1</f><v>nie</v></c><c r="AA9" t="e"><v>#N/A</v></c></row>"""
    path = save(tmp_path / "a.xlsx", zipped(excel_parts({"One": rows}, strings)))
    assert read_pairs(path, columns=(2, 27)) == [("Tür auf", "open"), ("nie", "")]


def test_open_document_with_repeats_spaces_and_comments(tmp_path):
    empty = '<table:table-cell table:number-columns-repeated="{}"/>'.format
    rows = f"""<table:table-row table:number-rows-repeated="2">{empty(2)}<table:table-cell>
      <office:annotation><text:p>note</text:p></office:annotation><text:p>a<text:s/>b</text:p>
      <text:p><text:span>c</text:span>d</text:p></table:table-cell>
      <table:table-cell><text:p>e</text:p></table:table-cell>{empty(16000)}</table:table-row>
      <table:table-row table:number-rows-repeated="1048574">{empty(1024)}</table:table-row>"""
    path = save(tmp_path / "a.ods", zipped(open_document_parts(rows)))
    assert read_pairs(path) == [("a b cd", "e")] * 2


def test_all_shown_sheets_with_the_languages_are_read(tmp_path, caplog):
    sheets = {
        "About": [("made by", "a tool")],
        "A": [("de", "en"), *PAIRS[:2]],
        ".old": [("de", "en"), ("alt", "old")],
        "B": [("English", "German"), *(pair[::-1] for pair in PAIRS[2:])],
    }
    parts = excel_parts({name: excel_rows(rows) for name, rows in sheets.items()})
    path = save(tmp_path / "a.xlsx", zipped(parts))
    assert read_pairs(path) == PAIRS
    assert "sheets not read: About;" in caplog.text
    assert read_pairs(path, sheet=".old") == [("alt", "old")]
    with pytest.raises(InputError, match="no sheet is called 'C'; the sheets are About, A"):
        read_pairs(path, sheet="C")


def test_a_sheet_named_as_a_test_set_is_not_trained_on(tmp_path, caplog):
    sheets = {"Test": [("de", "en"), PAIRS[0]], "train": [("de", "en"), *PAIRS[1:]]}
    assert read_pairs(save(tmp_path / "a.xlsx", excel(**sheets))) == PAIRS[1:]
    assert "sheets not read: Test;" in caplog.text


def test_without_headers_the_first_sheet_with_text_is_read(tmp_path):
    path = save(tmp_path / "a.xlsx", excel(Empty=[], A=PAIRS, B=[("x", "y")]))
    assert read_pairs(path) == PAIRS
    with pytest.raises(InputError, match="a workbook, not plain text; name it as a `bitext`"):
        read_two(path, path)
