"""`init` goes by content as well as names: what it writes must read as the right pairs."""

import gzip
import json
import re
from pathlib import Path

import pytest
from support.containers import excel, parquet, zipped, zstd
from support.sentences import ENGLISH, FRENCH, GERMAN, KEYS, PAIRS, catalog, memory, save, table

from lrhiero.cli.app import main
from lrhiero.config.corpus import with_files_changed
from lrhiero.corpus.config_file import load_experiment
from lrhiero.corpus.finding.members import read_in_place
from lrhiero.corpus.reading.parallel import read_corpus, read_set

TMX = memory(*({"de": de, "en": en} for de, en in PAIRS))
TURNED = [pair[::-1] for pair in PAIRS]
FROM_FRENCH = list(zip(FRENCH, ENGLISH, strict=True))
DE, EN = "\n".join(GERMAN), "\n".join(ENGLISH)
NOTED = table(*((en, de, f"CC-BY 2.0 by #{n}") for n, (de, en) in enumerate(PAIRS)))


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def init(files, *arguments):
    for name, content in files.items():
        save(Path(name), content)
    return main(["init", *arguments])


def training_text():
    return {
        name: [
            raw[:2]
            for corpus in with_files_changed(pair.train, read_in_place)
            for raw in read_corpus(corpus, pair.languages)
            if not raw.left_out
        ]
        for name, pair in load_experiment("config.yaml").pairs.items()
    }


def by_key(texts):
    return dict(zip(KEYS, texts, strict=True))


def android(texts):
    items = (f'<string name="{key}">{text}</string>' for key, text in by_key(texts).items())
    return f"<resources>{''.join(items)}</resources>"


GERMAN_INTO_ENGLISH = {
    "keys": {"a.tsv": table(("key", "de", "en"), *((k, *p) for k, p in by_key(PAIRS).items()))},
    "no header": {"a.txt": table(*((str(n), *pair) for n, pair in enumerate(PAIRS)))},
    "one side turned": {"a.de": GERMAN[:3], "a.en": ENGLISH[:3], "b.tsv": table(*TURNED[3:])},
    "names of languages": {"English.txt": ENGLISH, "Deutsch.txt": GERMAN},
    "a country's code": {"a.ger": GERMAN, "a.gb": ENGLISH},
    "not links": {"a.aligned.de": GERMAN, "a.aligned.en": ENGLISH},
    "not parses": {"old-trees.de": GERMAN, "old-trees.en": ENGLISH},
    "sides": {"src.txt": GERMAN, "tgt.txt": ENGLISH},
    "no names": {"one.txt": ENGLISH, "two.txt": GERMAN, "notes": "Read this"},
    "folders of languages": {"en/a.txt": ENGLISH, "de/a.txt": GERMAN},
    "a folder like a pair": {"my-app/a.tmx": TMX},
    "a folder like a real pair": {"my-mt-data/a.tsv": table(*PAIRS)},
    "a deep folder": {"a/b/c.tmx": TMX, "results/x/y.tmx": TMX},
    "workbook": {"a.xlsx": excel(A=[("Nr", "Deutsch", "Englisch"), *(("1", *p) for p in PAIRS)])},
    "parquet": {"train-00000-of-00001.parquet": parquet({"id": KEYS, "a": GERMAN, "b": ENGLISH})},
    "json lines": {"a.json": [json.dumps({"input": de, "output": en}) for de, en in PAIRS]},
    "zstd": {"a.de.zst": zstd(DE.encode()), "a.en.zst": zstd(EN.encode())},
    "archive": {"a.zip": zipped({"b.de": DE, "b.en": EN, "b.ids": "1\t2", "LICENSE": "MIT"})},
    "unpacked": {"a.zip": zipped({"b.de": DE, "b.en": EN}), "b.de": DE, "b.en": EN},
    "gettext keys": {"en.po": catalog(KEYS, ENGLISH), "de.po": catalog(KEYS, GERMAN)},
    "gettext words": {"en.po": catalog("abcdef", ENGLISH), "de.po": catalog("abcdef", GERMAN)},
    "semicolons": {"a.txt": table(("Deutsch", "Englisch"), *PAIRS, separator=";")},
    "records": {"a.jsonl": [json.dumps({"en": en, "de": de}) for de, en in PAIRS]},
    "tables of keys": {
        "de.csv": table(("Title",), ("text", "id"), *zip(GERMAN, "123456", strict=True)),
        "en.csv": table(("id", "en"), *zip("654321", ENGLISH[::-1], strict=True)),
    },
    "gettext both": {"en.po": catalog(ENGLISH, ENGLISH), "de.po": catalog(ENGLISH, GERMAN)},
    "gettext headers": {
        "de/a.po": catalog(ENGLISH[:2], GERMAN[:2], Language="de_DE"),
        "de/b.po": catalog(ENGLISH[2:], GERMAN[2:], Language="en"),
    },
    "json keys": {"de.json": json.dumps(by_key(GERMAN)), "en.json": json.dumps(by_key(ENGLISH))},
    "a code by chance": {"a.tsv": table(("cat", "de", "en"), *(("news", *p) for p in PAIRS))},
    "a side by chance": {"a.tsv": table(("ref", "de", "en"), *(("a.1", *p) for p in PAIRS))},
    "only the target named": {"a.tsv": table(("Text", "Translation"), *PAIRS)},
    "bare semicolons": {"a.txt": table(*PAIRS, separator=";")},
    "names in a memory": {"a.tmx": memory(*({"German": de, "English": en} for de, en in PAIRS))},
    "a name like a note": {"INFO.de": GERMAN, "INFO.en": ENGLISH, "~$a.xlsx": "lock"},
    "records of each side": {
        "de.jsonl": [json.dumps({"text": text}) for text in GERMAN],
        "en.json": json.dumps([{"sentence": text} for text in ENGLISH]),
    },
    "lists of each side": {"de.json": json.dumps(GERMAN), "en.json": json.dumps(ENGLISH)},
    "parquet of each side": {
        "deu_Latn.parquet": parquet({"id": range(6), "text": GERMAN, "topic": FRENCH}),
        "eng_Latn.parquet": parquet({"id": range(5, -1, -1), "text": ENGLISH[::-1]}),
    },
    "text beside a gloss": {"a.jsonl": [json.dumps({"text": de, "gloss": en}) for de, en in PAIRS]},
    "sentences as keys": {"a.json": json.dumps(dict(PAIRS))},
    "languages as keys": {"a.json": json.dumps({"de": by_key(GERMAN), "en": by_key(ENGLISH)})},
    "rails": {
        "de.yml": json.dumps({"de": by_key(GERMAN)}),
        "en.yml": "en:\n  " + table(*by_key(ENGLISH).items(), separator=": ").replace("\n", "\n  "),
    },
    "android": {"res/values/s.xml": android(ENGLISH), "res/values-de/s.xml": android(GERMAN)},
    "java": {
        "m.properties": table(*by_key(ENGLISH).items(), separator="="),
        "m_de.properties": table(*by_key(GERMAN).items(), separator="="),
    },
}


@pytest.mark.parametrize("case", GERMAN_INTO_ENGLISH)
def test_the_pair_and_its_text_are_found(case):
    assert init(GERMAN_INTO_ENGLISH[case]) == 0
    assert training_text() == {"de-en": PAIRS}


@pytest.mark.parametrize(
    ("files", "arguments", "expected"),
    [
        ({"deu.txt": NOTED}, [], {"en-de": TURNED}),
        ({"deu.txt": NOTED}, ["--languages", "German,English"], {"de-en": PAIRS}),
        ({"x": ENGLISH, "y": GERMAN}, ["x", "y"], {"en-de": TURNED}),
        ({"x": ENGLISH, "y": GERMAN}, ["x", "y", "--languages", "de-en"], {"de-en": PAIRS}),
        ({"a.tsv": table(*PAIRS)}, ["--languages", "gsw-en"], {"gsw-en": PAIRS}),
        ({"a.hsb": FRENCH, "a.en": ENGLISH}, [], {"hsb-en": FROM_FRENCH}),
        ({"a.po": catalog(GERMAN, ENGLISH, Language="en")}, [], {"en-de": TURNED}),
        (
            {"de.po": catalog(ENGLISH, GERMAN), "fr.po": catalog(ENGLISH, FRENCH)},
            ["--languages", "de-fr"],
            {"de-fr": list(zip(GERMAN, FRENCH, strict=True))},
        ),
        ({"test.tsv": table(*PAIRS)}, [], {"de-en": PAIRS}),
        (
            {"a.tsv": table(*PAIRS), "b.tsv": table(*FROM_FRENCH)},
            [],
            {"de-en": PAIRS, "fr-en": FROM_FRENCH},
        ),
        (
            {"a.tsv": table(*zip(GERMAN, ENGLISH, FRENCH, strict=True)), "b.tsv": table(*PAIRS)},
            ["--languages", "fr-en"],
            {"fr-en": FROM_FRENCH},
        ),
    ],
)
def test_the_direction_and_the_languages(files, arguments, expected):
    assert init(files, *arguments) == 0
    assert training_text() == expected


def test_the_other_languages_of_a_table_are_named(caplog):
    rows = [("de", "en", "fr"), *zip(GERMAN, ENGLISH, [FRENCH[0], *[""] * 5], strict=True)]
    assert init({"a.tsv": table(*rows)}) == 0
    assert training_text() == {"de-en": PAIRS}
    assert "a.tsv also has fr" in caplog.text


def test_a_tree_of_catalogs_has_a_pair_for_each_language(capsys):
    texts = {"de": GERMAN, "fr": FRENCH, "fr_CA": FRENCH[::-1]}
    tree = {f"po/{code}/LC_MESSAGES/a.po": catalog(ENGLISH, text) for code, text in texts.items()}
    assert init(tree | {"po/a.pot": catalog(ENGLISH, [""] * 6)}) == 0
    assert list(training_text()) == ["de-en", "fr-en", "fr_CA-en"]
    assert init({}, "--force", "--languages", "en-fr") == 0
    assert training_text() == {"en-fr": [pair[::-1] for pair in FROM_FRENCH]}
    assert "Not used: po/de/LC_MESSAGES/a.po: it is in de and en" in capsys.readouterr().out


def test_an_iwslt_release_is_checked_within_its_archive(capsys):
    talk = "<url>u</url>\n<talkid>1</talkid>\n{}".format
    sets = '<?xml version="1.0"?><mteval><srcset><doc docid="1"><seg id="1">{}</seg></doc>'.format
    members = {"de-en/train.tags.de-en.de": talk(DE), "de-en/train.tags.de-en.en": talk(EN)}
    for name in ("dev2010", "tst2010", "tst2011"):
        members |= {f"de-en/IWSLT.TED.{name}.de-en.{c}.xml": sets(name + c) for c in ("de", "en")}
    assert init({"de-en.zip": zipped(members)}) == 0
    assert training_text() == {"de-en": PAIRS}
    pair = load_experiment("config.yaml").pairs["de-en"]
    sets = with_files_changed(pair.evaluation_sets(), read_in_place)
    assert [read_set(files, pair.languages) for files in sets.values()] == [
        [(f"{name}de", f"{name}en")] for name in ("dev2010", "tst2010", "tst2011")
    ]
    assert main(["check"]) == 0
    assert "dropped: 2 metadata" in capsys.readouterr().out
    assert not Path("downloads").exists()


def test_links_are_told_by_their_content_and_their_first_index():
    assert init({"a.de": GERMAN * 2, "a.en": ENGLISH * 2, "a.gold": ["1-1 2p3"] * 12}) == 0
    pair = load_experiment("config.yaml").pairs["de-en"]
    ((links,),) = (corpus.alignment for corpus in pair.train)
    assert (links.path.name, links.first_index, pair.tokenized) == ("a.gold", 1, True)


def test_when_nothing_is_found_each_file_has_its_reason(capsys):
    files = {
        "latin.txt": (table(*PAIRS).encode("latin-1"), "line 1: the text is not valid.*--encoding"),
        "gap.txt": (table(*PAIRS, ("alone",)), "line 7: there is no column 2"),
        "cut.gz": (gzip.compress(DE.encode())[:-9], "cut short"),
        "keys.tsv": (table(*by_key(GERMAN).items()), "only in de, and no catalog of keys"),
        "train.de": ("version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        "train.en": (EN, "text only in en"),
        "dev.tsv": (table(*PAIRS), "a dev set"),
        "empty": ("", "it is empty"),
        "notes.md": (DE, "by its name it is a note"),
        "app.ts": ("<?xml version='1.0'?><!DOCTYPE TS><TS/>", "Qt catalog"),
        "fr.po": (catalog(["title", "hint", "a", "b", "c", "d"], FRENCH), "text only in fr"),
        "maps.parquet": (parquet({"de": [GERMAN]}), "lists, maps and bytes are not read"),
        "table": ("a ||| b ||| 0.5\n", "rule tables"),
        "old.xls": (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
    }
    assert init({name: content for name, (content, _) in files.items()}) == 1
    reasons = dict(line.strip().split(": ", 1) for line in capsys.readouterr().err.splitlines()[1:])
    assert reasons.keys() == files.keys()
    assert [name for name, (_, why) in files.items() if not re.search(why, reasons[name])] == []
