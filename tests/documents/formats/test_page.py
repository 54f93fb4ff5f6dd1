import random

import pytest
from support.documents import dictionary, translated, unruly

from benchmarks.documents import html_elements
from lrhiero.errors import InputError


@pytest.mark.parametrize(
    ("start", "encoding", "source", "expected"),
    [
        ("<meta charset=utf-8>", "utf-8", "Tür", "Dveře"),
        ("<!-- <meta charset=gbk> --><html>", "utf-8-sig", "Tür", "Dveře"),
        ("<meta charset=utf-8>", "utf-16", "Tür", "Dveře"),
        ("<META http-equiv=a content='text/html; charset=ISO-8859-2'>", "latin2", "Tür", "Dveře"),
        ("<meta charset='iso-8859-1'>", "cp1252", "„Tür“", "„Dve&#345;e“"),
        ("<?xml version='1.0' encoding='latin1'?><html>", "latin-1", "Tür", "Dve&#345;e"),
        ("<!DOCTYPE html>", "ascii", "T&uuml;r", "Dve&#345;e"),
        ("", "utf-8", "T&uuml;r", "Dveře"),
    ],
)
def test_a_page_keeps_its_encoding(start, encoding, source, expected):
    page = f"{start}\r\n<p title='Katze'>{{}}<script>Katze</script><p translate=no>Katze"
    result = translated("html", page.format(source).encode(encoding), dictionary(tür="dveře"))
    assert result == page.format(expected).encode(encoding)


def test_an_undeclared_encoding_must_be_named():
    page = "<p>\nTür".encode("latin-1")
    with pytest.raises(InputError, match=r"file, line 2: .*--encoding"):
        translated("html", page)
    assert translated("html", page, encoding="latin-1") == b"<p>\nDoor"
    with pytest.raises(InputError, match="'rot-13' is no encoding"):
        translated("html", page, encoding="rot13")


def test_bytes_that_would_not_come_back_are_refused():
    with pytest.raises(InputError, match=r"line 2: .*convert the file to UTF-8"):
        translated("html", b"<p>\n\x87\x90", encoding="cp932")


def test_the_elements_survive_whatever_search_gives():
    page = b"<p>ein <b>hund <i>und</i></b> <a href=a>katze</a> <img> <code>a</code> hund > %d"
    page = b"".join(page % number for number in range(40))
    result = translated("html", page, unruly(random.Random(1)))
    assert html_elements(result) == html_elements(page) and result.count(b"hundq") > 40
    assert html_elements(result.replace(b"<i>", b"", 1)) != html_elements(page)
