import random
import shutil

import polib
import pytest
from support.documents import WORDS, Scripted, dictionary, translated, unruly

from benchmarks.documents import catalog_errors
from lrhiero.errors import InputError

TWO_FORMS = "nplurals=2; plural=(n != 1);"


def header(language="en", charset="UTF-8", plurals=TWO_FORMS):
    return (
        f'msgid ""\nmsgstr ""\n"Language: {language}\\n"\n'
        f'"Content-Type: text/plain; charset={charset}\\n"\n"Plural-Forms: {plurals}\\n"\n\n'
    )


def template():
    return header("", "CHARSET", "nplurals=INTEGER; plural=EXPRESSION;")


def message(original, flag="", translator=None):
    entry = f'#, {flag}\nmsgid "{polib.escape(original)}"\nmsgstr ""\n'
    return polib.pofile(translated("po", header() + entry, translator))[0].msgstr


def plural(singular="Ein Hund", forms=("", "")):
    targets = "".join(f'msgstr[{form}] "{text}"\n' for form, text in enumerate(forms))
    return f'#, c-format\nmsgid "{singular}"\nmsgid_plural "%d Hunde"\n{targets}'


KEPT = """\
# Hund
#: a.c:1
msgid   "Hund"
msgstr "" "ho"
  "und"

#, fuzzy
#| msgid "Kater"
msgid "Katze"
msgstr "tomcat"

msgid "translator-credits"
msgstr ""

#, fuzzy, c-format
#~ msgid "Tür"
#~ msgstr ""

"""


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("before", "mark", "after"),
    [
        ("#. Hund\n", "#, fuzzy\n", 'msgctxt "Hund"\n'),
        ("#,", " fuzzy,", " c-format, no-wrap\n"),
        ("#: b.c:2\n", "#, fuzzy\n", '#| msgid "Tor"\n'),
        ("#, fuzzy\n", "", ""),
    ],
)
def test_only_the_empty_translation_and_its_mark_change(before, mark, after, line_end):
    def catalog(mark, text):
        entry = f'{before}{mark}{after}msgid "T"\n"ür"\nmsgstr "{text}"'
        return f"\ufeff{header()}{KEPT}{entry}".replace("\n", line_end)

    assert translated("po", catalog("", "")) == catalog(mark, "Door")


def test_a_second_run_changes_nothing():
    once = translated("po", template() + plural())
    assert translated("po", once) == once


@pytest.mark.parametrize(
    ("language", "singular", "forms"),
    [
        ("en", "Ein Hund", ["One dog", "%d dogs"]),
        ("zh", "Ein Hund", ["%d dogs"]),
        ("cs", "Ein Hund", ["One dog", "%d dogs", "%d dogs"]),
        ("ru", "Ein Hund", ["%d dogs"] * 3),
        ("ru", "%d Hund", ["%d dog", "%d dogs", "%d dogs"]),
        ("ar", "%d Hund", ["%d dogs", "%d dog", *["%d dogs"] * 4]),
        ("en", "%s Hund", ["%d dogs"] * 2),
    ],
)
def test_a_template_gets_the_plural_forms_of_the_language(language, singular, forms):
    translator = dictionary(("de", language), **WORDS)
    catalog = polib.pofile(translated("po", template() + plural(singular), translator))
    assert list(catalog[0].msgstr_plural.values()) == forms
    assert catalog.metadata["Plural-Forms"].startswith(f"nplurals={len(forms)};")
    assert catalog.metadata["Language"] == language
    assert catalog.metadata["Content-Type"] == "text/plain; charset=UTF-8"


def test_a_form_that_is_translated_stays():
    expected = plural(forms=["A hound", "%d dogs"]).replace("#,", "#, fuzzy,")
    assert translated("po", header() + plural(forms=["A hound", ""])) == header() + expected


@pytest.mark.parametrize(
    "start", ["", 'msgid ""\nmsgstr ""\n\n', 'msgid ""\nmsgstr "Language:"\n\n']
)
def test_a_missing_header_is_made(start):
    assert translated("po", start + plural()).startswith(header())


@pytest.mark.parametrize(
    ("flag", "frame"),
    [
        ("c-format", "\n\t{0} % d {0} %<PRIu64> {0}: <%s> 100%%\n"),
        ("c-format", "%s: {0} %2$.*3$f {0} %m %Zd"),
        ("python-format", '<a href="%(hund)s" width="9%%">{0}</a> %(ein hund)s'),
        ("python-brace-format", "{0} {{hund!r:>{{katze}}}} {0} {{}}"),
        ("java-format", "{0} {{0,number}} '{{hund}}' {0}"),
        ("sh-format", "{0} $hund ${{katze}}"),
        ("lisp-format", "{0} ~:@(~A~) {0}~%"),
        ("qt-format", "{0} %L1 {0} %n"),
        ("gcc-internal-format", "{0} %<{0}%> %qs"),
        ("", '{0} "{0}" \\ {0}'),
        ("", "  -h, --hund=HUND, -k <katze>  {0}\n"),
    ],
)
def test_what_a_program_reads_is_copied(flag, frame):
    assert message(frame.format("hund"), flag) == frame.format("dog")


def test_directives_keep_their_order_unless_they_are_numbered():
    backwards = Scripted(lambda words: [(WORDS.get(w, w), at) for at, w in enumerate(words)][::-1])
    assert message("hund %s katze %d", "c-format", backwards) == "dog %s cat %d"
    assert message("hund %1$s katze %2$d", "c-format", backwards) == "%2$d cat %1$s dog"


def test_colours_and_controls_are_copied():
    text = r"\033[1m{0}\033[0m {0}\a\r"
    result = translated("po", f'{header()}msgid "{text.format("hund")}"\nmsgstr ""')
    assert result.endswith(f'msgstr "{text.format("dog")}"')


def test_a_new_percent_sign_is_doubled_in_a_format_string():
    translator = dictionary(prozent="%", hund="dog")
    assert message("%s hund 5 prozent", "c-format", translator) == "%s dog 5%%"
    assert message("hund 5 prozent", "", translator) == "dog 5%"


def test_java_gets_its_apostrophes_doubled():
    assert message("{0} hund", "java-format", dictionary(hund="dog's")) == "{0} dog''s"


def test_a_sentence_over_two_lines_is_translated_whole():
    translator, line = dictionary(**WORDS), "hund und katze " * 4
    assert message(f"{line}tür\nund hund\nhund\n", "", translator).count("\n") == 3
    assert translator.seen == [f"{line}tür und hund", "hund"]


def test_a_key_is_translated_by_its_default_text():
    entry = '#. Default: "Hund"\nmsgid "label_pet"\nmsgstr ""\n'
    assert translated("po", header() + entry).endswith('msgstr "Dog"\n')


def test_long_translations_are_wrapped_as_the_file_is():
    def strings(original):
        return translated("po", f'{header()}msgid "{original}"\nmsgstr ""').split("msgstr")[-1]

    assert strings('hund "\n"' * 24 + "hund") == f' ""\n"{"dog " * 19}"\n"{"dog " * 5}dog"'
    assert strings("hund " * 24 + "hund") == f' "{"dog " * 24}dog"'


@pytest.mark.parametrize("original", ["Tür", "T\\374r", 'T\\xfc"\n"r'])
def test_the_declared_encoding_is_kept(original):
    catalog = f'{header(charset="ISO-8859-1")}#, fuzzy\nmsgid "{original}"\nmsgstr "{{}}"\n'
    result = translated("po", catalog.format("").encode("latin-1"), dictionary(tür="entrée"))
    assert result == catalog.format("Entrée").encode("latin-1")


def test_a_translation_that_the_encoding_lacks_is_left_out_and_named(caplog):
    catalog = f'{header(charset="ISO-8859-1")}msgid "Tür"\nmsgstr ""\n'.encode("latin-1")
    assert translated("po", catalog, dictionary(tür="dveře")) == catalog
    assert "file, line 7: this is left as it was" in caplog.text and "msgconv" in caplog.text


def test_ascii_becomes_utf8():
    entry = '#, fuzzy\nmsgid "Hund"\nmsgstr "{}"\n'
    result = translated("po", header(charset="ASCII") + entry.format(""), dictionary(hund="пёс"))
    assert result == header() + entry.format("Пёс")


@pytest.mark.parametrize(
    ("catalog", "line", "cause"),
    [
        ("", 1, "no `msgid`"),
        (header() + 'msgid "a\nmsgstr ""', 7, "no closing quotation mark"),
        (header() + 'msgid "a"\nmsgstr "b" c"', 8, "not valid in a PO file"),
        (header() + 'msgid "a"\n\nmsgid "b"\nmsgstr ""', 9, "expected msgstr or msgid_plural"),
        (header() + 'msgid "a"\n', 7, "ends before this message's msgstr"),
        (header() + 'msgid "a"\nmsgstr ""\nmsgstr ""', 9, "expected msgid, not msgstr"),
        (header() + plural().replace("[1]", "[2]"), 11, r"expected msgstr\[1\]"),
        (header() + 'msgid ""\n"a\\d"\nmsgstr ""', 8, "is no escape"),
        (header() + 'msgid "\\374"\nmsgstr ""', 7, "escapes are not valid"),
        (header() + "<<<<<<< HEAD\n", 7, "merge conflict"),
        (header("fr_FR.UTF-8"), 3, "Language is fr_FR.UTF-8, but the model translates de into en"),
        (header(plurals="nplurals=2; plural=n;") + plural(), 5, "Plural-Forms is faulty"),
        (header(plurals="nplurals=2; plural=1/0;") + plural(), 5, "Plural-Forms is faulty"),
        (header().encode() + b'msgid "\xfc"', 7, "not valid utf-8; name its encoding"),
        (header() + 'msgid "\0"', 7, "NUL"),
    ],
)
def test_a_fault_is_named_with_its_line(catalog, line, cause):
    with pytest.raises(InputError, match=f"file, line {line}: .*{cause}"):
        translated("po", catalog)


DIRECTIVES = {
    "c": ["%s", "%-5d", "% d", "%.*s", "%%", "%<PRIu64>", "%m"],
    "python": ["%(a)s", "%(b)5.1f", "%%"],
    "python-brace": ["{a}", "{0:>3}", "{{"],
    "java": ["{0}", "{1,number}", "''", "{2,choice,0#hund|1#katze}"],
    "csharp": ["{0}", "{1,5:N2}", "}}"],
    "javascript": ["%s", "%d", "%j"],
    "php": ["%s", "%'*5d"],
    "perl": ["%s", "%vd"],
    "perl-brace": ["{a}", "{b}"],
    "ruby": ["%{a}", "%<b>d"],
    "sh": ["$a", "${b}"],
    "qt": ["%1", "%L2"],
    "kde": ["%1"],
    "boost": ["%1%", "%|2$5|"],
    "scheme": ["~a", "~5d", "~%"],
    "gcc-internal": ["%qs", "%<hund%>", "%d"],
    "object-pascal": ["%s", "%.2f"],
}


@pytest.mark.skipif(not shutil.which("msgfmt"), reason="gettext is not installed")
def test_msgfmt_accepts_whatever_search_gives():
    generator, entries = random.Random(1), []
    for number, name in enumerate(list(DIRECTIVES) * 8):
        words = [*generator.choices(DIRECTIVES[name], k=3), *generator.choices(list(WORDS), k=4)]
        text = " ".join(generator.sample(words, len(words))) + generator.choice(["", ".", "\\n"])
        forms = f'msgid_plural "hunde {text}"\nmsgstr[0] ""\nmsgstr[1]' if number % 3 else "msgstr"
        entries.append(f'#, {name}-format\nmsgctxt "{number}"\nmsgid "{text}"\n{forms} ""\n\n')
    result = translated("po", template() + "".join(entries), unruly(generator, ("de", "ru")))
    assert catalog_errors(result.encode()) == ""
    assert result.count("fuzzy") > len(entries) * 0.8
    assert "format specifications" in catalog_errors(
        f'{header()}#, fuzzy, c-format\nmsgid "%s"\nmsgstr "%d"\n'.encode()
    )
