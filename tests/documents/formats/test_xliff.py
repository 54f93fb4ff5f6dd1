import random

import pytest
from support.documents import WORDS, Scripted, dictionary, translated, unruly

from benchmarks.documents import keeps_xliff
from lrhiero.errors import InputError

REVIEW_1 = ' state="needs-review-translation" state-qualifier="mt-suggestion"'
REVIEW_2 = ' state="translated" subState="lrhiero:needs-review"'


def version_1(body, languages='source-language="de" target-language="en-GB"'):
    return (
        '<?xml version="1.0"?>\n<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">'
        f"\n<file {languages}><body>\n{body}\n</body></file></xliff>"
    )


def version_2(body, languages='srcLang="de" trgLang="en"'):
    return (
        f'<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" {languages}>\n'
        f'<file id="f">{body}</file></xliff>'
    )


def unit(inside, attributes=""):
    return f"<trans-unit id='1'{attributes}>{inside}</trans-unit>"


def segment(inside, attributes=""):
    return f"<unit id='1'><segment{attributes}>{inside}</segment></unit>"


def target_of(source, translator=None):
    result = translated("xliff", version_1(unit(f"<source>{source}</source>")), translator)
    return result.partition(f"<target{REVIEW_1}>")[2].partition("</target>")[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("space", ["", " ", "\n\t", "\r\n    "])
def test_a_target_is_added_after_its_source(space, encoding):
    def file(target, languages):
        source = f"{space}<source xml:lang='de' xml:space='preserve'>T&#252;r</source>"
        rest = "<!-- Hund --><note>Hund</note><alt-trans><target>Hund</target></alt-trans>"
        return version_1(unit(source + target + rest), languages).encode(encoding)

    target = f"{space}<target xml:space='preserve'{REVIEW_1}>Door</target>"
    result = translated("xliff", file("", "source-language='de'"))
    assert result == file(target, "source-language='de' target-language=\"en\"")
    assert translated("xliff", result) == result


@pytest.mark.parametrize(
    "target",
    [
        "<target/>",
        "<target> </target>",
        "<target><![CDATA[]]></target>",
        '<target state="new">Hund</target>',
        '<target state="needs-translation"/>',
    ],
)
def test_an_empty_target_or_a_new_copy_is_filled(target):
    before, after = (
        version_1(unit(f"<source>Hund</source>{each}"))
        for each in (target, f"<target{REVIEW_1}>Dog</target>")
    )
    assert translated("xliff", before) == after


@pytest.mark.parametrize(
    "file",
    [
        version_1(unit("<source>Hund</source><target>Hund</target>")),
        version_1(unit("<source>Hund</source><target state='new'>Hound</target>")),
        version_1(unit("<source>Hund</source><target state='final'/>")),
        version_1(unit("<source>Hund</source>", " approved='yes'")),
        version_1(unit("<source>Hund</source>", " translate='no'")),
        version_1(f"<group translate='no'><group>{unit('<source>Hund</source>')}</group></group>"),
        version_1(unit("<source/>"), "source-language='de'"),
        version_2(segment("<source>Hund</source><target>Hound</target>")),
        version_2(f"<group id='g' translate='no'>{segment('<source>Hund</source>')}</group>"),
        version_2("<unit id='1'><ignorable><source>Hund</source></ignorable></unit>"),
    ],
)
def test_what_is_translated_or_not_to_be_stays(file):
    assert translated("xliff", file) == file


def test_version_2_marks_the_segment_and_names_the_language():
    before = version_2(segment("<source>Hund</source>", ' state="initial"'), 'srcLang="de"')
    after = version_2(segment("<source>Hund</source><target>Dog</target>", REVIEW_2))
    assert translated("xliff", before) == after


def test_prefixes_are_followed():
    file = '<x:xliff xmlns:x="u" version="2.1" srcLang="de" trgLang="en"><x:file><x:unit>{}'
    file += "</x:unit></x:file></x:xliff>"
    inside = "<x:segment{}><x:source>Hund</x:source>{}</x:segment>"
    expected = file.format(inside.format(REVIEW_2, "<x:target>Dog</x:target>"))
    assert translated("xliff", file.format(inside.format("", ""))) == expected


@pytest.mark.parametrize(
    "frame",
    [
        '{0} <g id="1">{0} <x id="2"/></g> <ph id="3">hund<sub>hund</sub></ph>',
        '<bpt id="1">&lt;b></bpt>{0}<ept id="1">&lt;/b></ept> <it pos="open">hund</it> {0}',
        '{0} <mrk mtype="protected">hund</mrk> <mrk mtype="term">{0}</mrk>',
        '<mrk translate="no">hund <mrk translate="yes">{0}</mrk></mrk>',
        '<sm id="m" translate="no"/>hund<em startRef="m"/> {0} <cp hex="0001"/>',
        "{0} &amp; &lt;b&gt;{0}&lt;/b&gt; %1$@ <!-- hund --> &#xA9;",
        "\n  <![CDATA[<p>{0} & {0}</p>]]>\n",
        '{{N, plural, =1 {{{0}}} other {{<x id="N"/> {0}}}}}',
        "{0}\r\n   {0}",
    ],
)
def test_the_target_has_the_inline_elements_of_its_source(frame):
    assert target_of(frame.format("hund")) == frame.format("dog")


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ('<pc id="1">', "</pc>"),
        ('<sc id="1"/>', '<ec startRef="1"/>'),
        ('<bx id="1" rid="r"/>', '<ex id="2" rid="r"/>'),
        ('<x id="START_LINK_1"/>', '<x id="CLOSE_LINK"/>'),
    ],
)
def test_a_pair_moves_with_its_words_unless_it_may_not(start, end):
    backwards = Scripted(lambda words: [(WORDS.get(w, w), at) for at, w in enumerate(words)][::-1])
    assert target_of(f"{start}hund{end} katze", backwards) == f"cat {start}dog{end}"
    start = start.replace(" ", ' canReorder="firstNo" ', 1)
    assert target_of(f"{start}hund{end} katze", backwards) == f"{start}dog{end} cat"


def test_marked_sentences_are_filled_singly():
    def marked(*texts):
        return " ".join(f'<mrk mtype="seg" mid="{n}">{text}</mrk>' for n, text in enumerate(texts))

    sources = f"<source>Hund. Katze.</source><seg-source>{marked('Hund.', 'Katze.')}</seg-source>"
    for old, first in (("", "Dog."), (f"<target>{marked('Hound.', '')}</target>", "Hound.")):
        new = f"<target{REVIEW_1}>{marked(first, 'Cat.')}</target>"
        assert translated("xliff", version_1(unit(sources + old))) == version_1(unit(sources + new))


def test_a_target_takes_the_place_that_a_moved_one_left():
    inside = (
        "<source>a</source><target order='2'>b</target></segment><segment><source>Hund</source>"
    )
    assert '<target order="1">Dog</target>' in translated("xliff", version_2(segment(inside)))


def test_letters_that_the_encoding_lacks_become_references():
    sources = unit("<source>Tür</source>") + unit("<source><![CDATA[Tür]]></source>")
    file = version_1(sources).replace("?>", ' encoding="ISO-8859-1"?>').encode("latin-1")
    result = translated("xliff", file, dictionary(tür="dveře"))
    assert b">Dve&#345;e<" in result and b"<![CDATA[Dve]]>&#345;<![CDATA[e]]>" in result


def test_only_the_files_in_the_models_languages_are_translated():
    french = f'<file target-language="fr"><body>{unit("<source>Hund</source>")}</body></file>'
    file = version_1(unit("<source>Hund</source>")).replace("</xliff>", f"{french}</xliff>")
    assert french in (result := translated("xliff", file)) and ">Dog<" in result


@pytest.mark.parametrize(
    ("file", "line", "cause"),
    [
        (version_1(unit("<source>a & b</source>")), 4, "write & as &amp;"),
        (version_1(unit("<source>a</target>")), 4, "mismatched tag"),
        (version_1(unit("<target/>")), 4, "has no <source>"),
        (version_1("", "source-language='fr'"), 3, "source-language is fr, but the model"),
        (version_2("", "srcLang='de' trgLang='cs'"), 1, "trgLang is cs, but the model"),
        (version_1("")[:-20], 5, "XML is faulty"),
        ("\n<tmx/>", 2, "this is no XLIFF"),
        ("<xliff version='3.0'/>", 1, "not known"),
        ("<!DOCTYPE x [<!ENTITY a 'b'>]><xliff/>", 1, "entity 'a'"),
    ],
)
def test_a_fault_is_named_with_its_line(file, line, cause):
    with pytest.raises(InputError, match=f"file, line {line}: .*{cause}"):
        translated("xliff", file)


def test_the_file_is_sound_whatever_search_gives():
    generator = random.Random(1)
    pieces = [*WORDS, "&amp;", "&lt;", ">", "]]", '<ph id="1"/>', '<pc id="2">hund</pc>', "%s"]
    sources = [" ".join(generator.choices(pieces, k=6)) for _ in range(100)]
    sources += ["<![CDATA[hund ]] > katze]]>", "hund <![CDATA[< katze]]>"] * 10
    file = version_2("".join(segment(f"<source>{source}</source>") for source in sources))
    result = translated("xliff", file, unruly(generator))
    assert keeps_xliff(file.encode(), result.encode()) and result.count("<target>") > 100
    assert not keeps_xliff(file.encode(), result.replace("<target>", "<target><ph/>").encode())
