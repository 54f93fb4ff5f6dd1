import json
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.restoring import GERMAN, learned, written
from support.texts import lines_of, prepare, write_corpus

from lrhiero.align.corpus import combine_directions
from lrhiero.config.alignment import AlignmentSettings
from lrhiero.corpus.preparing.preparation import Preparation
from lrhiero.corpus.reading.text import write_lines
from lrhiero.labels.parse import Parse

PREPARATION = learned(GERMAN)

LITERALS = {
    "⟦text⟧": (
        *("%s", "%-8s", "%2$s", "%(Wer)s", "%@", "%1", "%<a>s", "%{Wer}", "%TEMP%", "%H:%M"),
        *("{}", "{0}", "{Wer}", "{a.b[0]!r:>{w}}", "{{ a | b }}", "{d, date, short}", "#{x}"),
        *("$HOME", "${A:-b}", "$(pwd -P)", "<%= a %>", "%s.txt", "<Name>", '<x id="1"/>'),
        *("$Wer$", "$x^2$", "@Wer@", "[[Wer]]", "%%Wer%%", "%UserName%", r"\(wer)"),
        *("$t(a.B)", "%#@Wer@", "%1!s!", "&lt;Name&gt;"),
    ),
    "⟦number⟧": (
        "%d",
        "%05.1f",
        "%lld",
        "%(n)d",
        "{count}",
        "{0:N2}",
        "+7",
        '12"',
        "6'",
        "%,.2f",
        "%2$*3$d",
    ),
    "⟦address⟧": (
        *("https://a.org/B_(c)?d=%20&e=1", "www.a.org", "Ida.Alt+x@a-b.org", "<ftp://a.org>"),
        *("/etc/Hosts", "~/Bilder/", "../a/b.c", "src/Main.py", "$HOME/bin", "/home/%s/a"),
        *(r"C:\Neue Ordner\a.exe", r"\\Host\Ablage", r"docs\neu\a.txt", r"HKEY_A\Name\Feld"),
        *("HTTP://A.ORG/b-", "http://[::1]:80/?a[]=1", "https://a.org/中国", "git@a.org:B/c.git"),
        *("192.168.0.1:8080", "10.0.0.0/24", "2001:db8::1:2", "00:1A:2B:3C:4D:5E"),
    ),
    "⟦code⟧": (
        *("`a  *b*`", "``a ` b``", "<code>die Mappe</code>", '<q translate="no">die Mappe</q>'),
        *("v1.2", "3.10.2-rc1", "max_size", "MAX_SIZE", "_intern", "__init__", "a.b.c()", "a::b"),
        *("a=b+1", "x^2", "--dry-run", "-v", "*.txt", "setup.cfg", "@ida", "#Thema", "C++", "F#"),
        *("P&G", "[x]", "$1", "mW", "dateiName", "CO<sub>2</sub>", "%0", "%12", ":userName"),
        *("{Dein Name}", "Strg+Umschalt+S", "P&amp;G", "ab.org:80/b?c=1&d=2"),
        '<xliff:g id="a">Name</xliff:g>',
    ),
    "⟦*⟧": (
        "&amp;",
        "&#x2026;",
        "%%",
        r"\*",
        "👩🏽‍🔬",
        "🇨🇭",
        "7️⃣",
        "❤️",
        "<i></i>",
        "\ue000",
        r"\u00e4",
    ),
}


@pytest.mark.parametrize("token", LITERALS)
def test_a_literal_is_one_class_token_and_comes_out_as_typed(token):
    for literal in LITERALS[token]:
        line = f"Die Seite {literal}, die Mappe ({literal})."
        assert " ".join(PREPARATION.source(line)) == f"die seite {token} , die mappe ( {token} ) ."
        translation = written(PREPARATION, line, f"the page {token} , the folder ( {token} ) .")
        assert translation == f"The page {literal}, the folder ({literal})."


@pytest.mark.parametrize(
    "line",
    [
        "Es sind 50% mehr, ein 20%iger Anteil, 5 % oder $100 und US$ 3.",
        "Leser*innen und Käufer*innen, 2*3 oder 2 * 3, er/sie/es, 80 km/h.",
        "Am 24.12.2031 kamen z.B. 1.200.000, d.h. viele.",
        "Wenn a < b und b > c ist <kein Name> da, sagt [er].",
        "Er nennt es \"Modell 10\" oder ``neu'' und ``alt''.",
        "F&E",
        "Es sind ~5, 5~10 oder 1.200.000.000 um 10:30:15, a <> b.",
    ],
)
def test_prose_that_looks_like_more_is_left_to_search(line):
    assert PREPARATION.source(line) == PREPARATION.source_side.tokenize(line.lower())


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('<p class="a > b">Die <b>neue</b> Mappe</p>', "die neue mappe"),
        ("<b>M</b>appe und Gr&ouml;&szlig;e", "mappe und größe"),
        (
            "> - [x] Die ***neue** Mappe* ~~da~~ ![Bild](a.png 'b') [c][d]",
            "die neue mappe da bild c",
        ),
        ("<li>eins</li><li>zwei<br>drei</li>", "eins ⟦¶⟧ zwei ⟦¶⟧ drei"),
        ("<ort>eins</ort><land>zwei</land>", "eins ⟦¶⟧ zwei"),
        (r"| eins | zwei\ndrei |", "eins ⟦¶⟧ zwei ⟦¶⟧ drei"),
        ("{n, plural, one {# Mappe} other {{n} Mappen}}", "⟦number⟧ mappe ⟦¶⟧ ⟦text⟧ mappen"),
        ("{% if a %}eins{{else}}zwei<!-- drei -->", "eins ⟦¶⟧ zwei"),
        ("eins</b> zwei <i>drei", "eins ⟦¶⟧ zwei ⟦¶⟧ drei"),
        ("&Drucken", "drucken"),
        ("Op&tionen _drucken", "optionen drucken"),
        ("Op_tionen...", "optionen ..."),
        ("<hr/>", ""),
        ("|---|:-:|", ""),
        ("(a) Gr&#246;&#xDF;e", "größe"),
        ("Op~tionen\tStrg+O", "optionen"),
        ("Op&amp;tionen", "optionen"),
        ("Optionen > Seite | Drucken", "optionen ⟦¶⟧ seite ⟦¶⟧ drucken"),
        ('&lt;a href="/die Seite"&gt;eins&lt;/a&gt; &apos;zwei&apos;', "eins ⟦*⟧ zwei ⟦*⟧"),
        (r"{\an8}{b}eins{/b} {\i1}zwei{\i0} <>drei</> <color=#F00>da</color>", "eins zwei drei da"),
        (r"eins \x1b[31mzwei\x1b[0m", "eins ⟦¶⟧ zwei"),
        ("{0,choice,0#keine|1<{0} Mappen}", "keine ⟦¶⟧ ⟦text⟧ mappen"),
        ("{g, select, x-y {eins} other {zwei}}. Drei", "eins ⟦¶⟧ zwei ⟦¶⟧ . ⟦¶⟧ drei"),
    ],
)
def test_search_sees_no_marks(line, words):
    assert " ".join(PREPARATION.source(line)) == words


def test_what_a_literal_is_follows_the_language():
    assert learned(GERMAN, ("tr", "en")).source("tam %12") == ["tam", "%", "12"]
    (segment,) = PREPARATION.read("见https://a.org/获取").segments
    assert list(segment.literals.values()) == ["https://a.org/"]


PIECES = (
    *("{0,choice,0#", "|1<", "{b}", "{/b}", "&lt;i&gt;", "&lt;/i&gt;", "~", ", ", "> ", "&apos;"),
    *(
        "<b>",
        "</b>",
        "<p>",
        "</p>",
        "<br>",
        "<i a='",
        "*",
        "**",
        "_",
        "`",
        "[",
        "](",
        ")",
        "{",
        "}",
    ),
    *("{n, plural, one {", "#", "|", "%s", "%", "&", "&amp;", "\\n", '"', "'", "$", ".", "-", "/"),
    *(" ", " ", " ", "ab", "Ab", "1", "中", "\u0301", "\ue000", "⟦¶⟧", "⟦text⟧", "🎉"),
)


def test_an_accelerator_on_a_chinese_character_is_not_named_again():
    assert written(PREPARATION, "&中") == "&中"


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join), st.randoms())
def test_any_line_keeps_its_characters_and_any_translation_keeps_its_literals(line, generator):
    passage = PREPARATION.read(line)
    assert "".join(passage.spelling()) == (line if passage.words else "")
    assert len(passage.spelling()) == len(passage.words)
    found, given = (Counter("".join(t.lower().split())) for t in (written(PREPARATION, line), line))
    # Beside Chinese, a Latin accelerator is named again in brackets.
    assert not given - found and set(found - given) <= set("(ab1)" if "中" in line else "")

    words = [word for word in passage.words if word == "⟦¶⟧" or generator.random() < 0.6]
    words.insert(generator.randint(0, len(words)), "⟦text⟧")
    links = [(generator.randrange(len(passage.words) or 1), at) for at in range(len(words))]
    text = PREPARATION.write(passage, words, (links if passage.words else []).copy)
    for segment in passage.segments:
        marks = [mark for pair in segment.enclosures for mark in pair[:2]]
        assert all(kept in text for kept in (*segment.literals.values(), *marks))
    assert "⟦text⟧" not in text or "⟦text⟧" in line


def test_deep_and_long_markup_is_restored():
    for line in ("<b>" * 2000 + "Xy" + "</b>" * 2000, "Xy " + "<i>xy</i> {a} " * 1000 + "xy"):
        assert written(PREPARATION, line) == line


def test_training_pairs_link_their_literals_and_lose_their_marks(tmp_path):
    pairs = [
        ("<b>{a}</b> vor {b}", "{b} *after* {a}"),
        ("Eine Mappe von %s", "%d folder by %s"),
        ("%d Mappe", "One folder"),
        ("_Mappe bei P&G, F&E", "Fol_der at P&G, R&D"),
    ]
    folder = prepare(tmp_path, write_corpus(tmp_path, pairs), languages=("de", "en"))
    assert list(zip(lines_of(folder.source), lines_of(folder.target), strict=True)) == [
        ("⟦text⟧ vor ⟦text⟧", "⟦text⟧ after ⟦text⟧"),
        ("eine mappe von ⟦text⟧", "folder by ⟦text⟧"),
        ("%d mappe", "one folder"),
        ("mappe bei ⟦code⟧ , f & e", "folder at ⟦code⟧ , r & d"),
    ]
    guessed, links = tmp_path / "guessed", tmp_path / "links"
    write_lines(guessed, ["0-0 1-1 2-2", "1-0 3-1 2-2", "0-0 1-1", "0-0"])
    combine_directions(folder.directory, [guessed], [guessed], links, AlignmentSettings())
    assert lines_of(links) == ["0-2 1-1 2-0", "1-0 3-2", "0-0 1-1", "0-0 2-2"]


def test_the_parts_of_a_compound_move_the_literals_after_them(tmp_path):
    pairs = [("haus haus wand wand", "x"), ("<b>Hauswand</b> %s", "%s wall")]
    folder = prepare(tmp_path, write_corpus(tmp_path, pairs), split_compounds=True)
    assert lines_of(folder.anchors) == ["", "2-0"]
    preparation = Preparation.load(folder.preparation)
    assert written(preparation, pairs[1][0], "⟦text⟧ wall", "1-1 2-0") == "%s <b>wall</b>"


def test_a_parse_of_the_typed_text_fits_the_protected_tokens(tmp_path):
    corpus = write_corpus(tmp_path, [("<p>İyi %(a)s<br>DIŞ _Kapı</p>", "good %(a)s outer door")])
    folder = prepare(tmp_path, corpus | {"labels": corpus["source"]}, languages=("tr", "en"))
    assert lines_of(folder.source) == ["iyi ⟦text⟧ dış kapı"]
    words = ["<p>", "İyi", "%", "(a)s", "<br>", "DIŞ", "_Kapı", "</p>"]
    parse = Parse("trees", 1, words, [(0, 2, "A"), (2, 5, "N"), (5, 8, "NP")])
    (spelling,) = map(json.loads, lines_of(folder.spelling))
    assert parse.spans_over(spelling) == [(0, 1, "A"), (1, 2, "N"), (2, 4, "NP")]


@pytest.mark.parametrize("settings", [{"protect": False}, {"tokenized": True}])
def test_protection_can_be_off(tmp_path, settings):
    line = "<b> a </b> %s * b *"
    folder = prepare(tmp_path, write_corpus(tmp_path, [(line, line)]), **settings)
    preparation = Preparation.load(folder.preparation)
    assert lines_of(folder.source) == [" ".join(preparation.source(line))] == [line]
    assert written(preparation, "a", "%s <b>") == "%s <b>"
