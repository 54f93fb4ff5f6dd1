import polib
import pytest
from support.formats import CATALOGS
from support.reading import read_pairs, read_two
from support.sentences import ENGLISH, FRENCH, GERMAN, KEYS, PAIRS, catalog, save

from lrhiero.config.corpus import EvaluationSet
from lrhiero.corpus.reading.parallel import read_set
from lrhiero.errors import InputError


@pytest.mark.parametrize(
    ("charset", "written", "text"),
    [
        ("UTF-8", r"Gr\303\266\xc3\x9fe\?", "Größe?"),
        ("UTF-8", 'Gr\\303"\n"\\266ße', "Größe"),
        ("ISO-8859-2", r"\276lut\xfd", "žlutý"),
        ("UTF-8", r"\042a\042\012\134n \\303\a", '"a" \\n \\303\a'),
    ],
)
def test_escapes(tmp_path, charset, written, text):
    content = catalog(["x"], [written], Content_Type=f"text/plain; charset={charset}")
    assert read_pairs(save(tmp_path / "a.po", content)) == [(text, "x")]


@pytest.mark.parametrize(
    ("rule", "forms"),
    [
        ("n==1 ? 0 : n>=2 && n<=4 ? 1 : 2", "ab"),
        ("n==0 ? 0 : n==1 ? 1 : 2", "bc"),
        ("n==1 ? 2 : 0", "ca"),
        ("EXPRESSION", "ac"),
        ("n/0", "ac"),
        ("n+7", "ac"),
    ],
)
def test_the_plural_rule_picks_the_forms_for_one_and_two(tmp_path, rule, forms):
    entry = '\nmsgid "day"\nmsgid_plural "days"\nmsgstr[0] "a"\nmsgstr[1] "b"\nmsgstr[2] "c"\n'
    content = catalog([], [], Plural_Forms=f"nplurals=3; plural=({rule});") + entry
    expected = list(zip(forms, ("day", "days"), strict=True))
    assert read_pairs(save(tmp_path / "a.po", content)) == expected
    assert read_pairs(save(tmp_path / "a.mo", polib.pofile(content).to_binary())) == expected


@pytest.mark.parametrize("name", CATALOGS)
def test_catalogs_of_each_kind_are_joined_by_key(tmp_path, name):
    exchanged = CATALOGS[name].replace("size", "\0").replace("door", "size").replace("\0", "door")
    source = save(tmp_path / "de" / name, CATALOGS[name])
    target = save(tmp_path / "en" / name, exchanged.replace("\n", "\r\n").encode("utf-16"))
    assert read_two(source, target) == [("Größe", "Tür auf"), ("Tür auf", "Größe")]


def test_a_missing_key_is_an_empty_side_in_training_and_left_out_of_a_set(tmp_path):
    source = save(tmp_path / "de.po", catalog(KEYS[1:], GERMAN[1:]))
    target = save(tmp_path / "en.po", catalog(KEYS[:-1], ENGLISH[:-1]))
    assert read_two(source, target) == [*PAIRS[1:-1], (GERMAN[-1], ""), ("", ENGLISH[0])]
    assert read_set(EvaluationSet(source=source, references=target), ("de", "en")) == PAIRS[1:-1]


def test_two_translations_are_joined_by_their_english(tmp_path):
    source = save(tmp_path / "de.po", catalog(ENGLISH, GERMAN, Language="de"))
    target = save(tmp_path / "fr.po", catalog(ENGLISH[::-1], FRENCH[::-1], Language="fr"))
    assert read_two(source, target) == list(zip(GERMAN, FRENCH, strict=True))


def test_a_catalog_needs_a_partner_with_its_keys(tmp_path):
    source = save(tmp_path / "de.po", catalog(KEYS, GERMAN))
    with pytest.raises(InputError, match=r"en\.po: it has none of the keys of .*de\.po"):
        read_two(source, save(tmp_path / "en.po", catalog(["other"], ["text"])))
    with pytest.raises(InputError, match=r"go by their keys, but .*en\.txt has none"):
        read_two(source, save(tmp_path / "en.txt", ENGLISH))


def test_records_are_never_read_as_the_lines_of_a_side(tmp_path):
    target = save(tmp_path / "en.txt", ["a", "b"])
    with pytest.raises(InputError, match=r"this is a table.*name it as a `bitext`"):
        read_two(save(tmp_path / "a.jsonl", ['{"de": "a", "en": "b"}'] * 2), target)
    commented = save(tmp_path / "de.json", ["// note", '{"key": "Text"}'])
    with pytest.raises(InputError, match="line 1: the JSON is faulty"):
        read_two(commented, commented)
