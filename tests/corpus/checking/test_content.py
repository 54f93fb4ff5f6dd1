import json
import re
from random import Random

import pytest
from hypothesis import given
from support.mutations import damage, edits, fuzzing
from support.stories import stories
from support.texts import SHARED_DATA, needs_shared_data, toy_pairs, write

from lrhiero import estimate_lm
from lrhiero.config.corpus import PairSettings
from lrhiero.config.inputs import File
from lrhiero.corpus.checking import survey
from lrhiero.corpus.checking.content import inspect_content
from lrhiero.corpus.checking.pair import check_pair, write_warnings
from lrhiero.exchange.language_model import import_lm

GERMAN, ENGLISH = stories(60)


@pytest.fixture(autouse=True)
def workspace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def files(name, source, target):
    key = "references" if name in ("dev", "test") else "target"
    return {"source": saved(f"{name}.de", source), key: saved(f"{name}.en", target)}


def saved(name, lines):
    return write(File(path=name).local, *lines)


def pair_of(source=GERMAN, target=ENGLISH, **settings):
    usual = {"languages": ("de", "en"), "train": files("train", source, target)}
    return PairSettings(**usual | settings)


def warnings(*sides, **settings):
    return inspect_content(pair_of(*sides, **settings))


def line_in(warning):
    return int(re.search(r", line (\d+):", warning)[1])


@pytest.mark.parametrize("size", [1, 3, 7, 25, 150, 1100])
def test_sound_text_of_any_size_gets_no_warning(size):
    assert warnings(*stories(size, size), dev=files("dev", *stories(4, 0))) == []


def test_a_list_of_terms_and_text_in_no_language_get_no_warning():
    random = Random(1)
    terms = [["".join(random.choices(x, k=7)) for _ in range(300)] for x in ("aeknrst", "eilmsty")]
    assert warnings(*terms) == warnings(*zip(*toy_pairs(300), strict=True)) == []


def test_a_pair_that_is_the_wrong_way_round_is_told_by_its_languages():
    found = warnings(ENGLISH, GERMAN, dev=files("dev", *stories(5, 2)[::-1]))
    cause = "line 1: the sides are exchanged: this is en, not de, and {}.en has the de"
    assert [text.partition(";")[0] for text in found] == [
        f"{name}.de, {cause.format(name)}" for name in ("train", "dev")
    ]


@pytest.mark.parametrize("languages", [("de", "en"), ("und", "und"), ("gsw", "sco")])
@pytest.mark.parametrize("name", ["more", "dev", "test"])
def test_one_exchanged_text_is_named_in_any_language(languages, name):
    texts = {each: stories(8, each) for each in ("more", "dev", "test")}
    texts[name].reverse()
    more, dev, test = (files(each, *sides) for each, sides in texts.items())
    train = [more, files("train", GERMAN, ENGLISH)]
    (found,) = warnings(train=train, dev=dev, test=test, languages=languages)
    assert found.startswith(f"{name}.de, line 1: the sides are exchanged:")


@pytest.mark.parametrize(("first", "lines"), [(1, 45), (21, 10), (31, 30)])
def test_an_exchanged_part_is_named_whether_or_not_it_is_the_larger(first, lines):
    german, english, part = [*GERMAN], [*ENGLISH], slice(first - 1, first - 1 + lines)
    german[part], english[part] = english[part], german[part]
    (found,) = warnings(german, english)
    assert f"line {first}: the sides are exchanged for about {lines} lines from here" in found


def test_a_text_of_both_directions_is_named():
    rows = [
        row[:: -1 if n % 3 == 2 else 1] for n, row in enumerate(zip(GERMAN, ENGLISH, strict=True))
    ]
    (found,) = warnings(*zip(*rows, strict=True))
    assert "line 3: the sides are exchanged in about 33% of the pairs" in found


def test_a_copy_of_the_source_is_no_translation():
    (found,) = warnings(test=files("test", GERMAN[:9], GERMAN[:9]))
    assert found == "test.de, line 1: test.en is a copy of the source, not a translation"


@pytest.mark.parametrize(
    ("size", "lost", "lines", "message"),
    [
        (30, 12, 1, "slip by a line: from about here on, each translation in train.en comes"),
        (200, 1, 1, "that much earlier"),
        (200, 80, 3, "slip by 3 lines"),
        (1600, 990, 1, "slip by a line: from about here on"),
        (1600, 700, 30, "out of step: from about here on"),
    ],
)
def test_a_slip_is_named_with_its_line(size, lost, lines, message):
    german, english = stories(size)
    del english[lost - 1 : lost - 1 + lines], german[-lines:]
    (found,) = warnings(german, english)
    assert message in found and abs(line_in(found) - lost) <= 2 + min(lines, 5)


def test_a_slip_that_ends_is_found_by_words_where_all_lines_are_as_long():
    random = Random(1)
    rows = [random.sample(range(10, 70), 6) for _ in range(300)]
    source, target = ([" ".join(f"{side}{n}" for n in row) for row in rows] for side in "st")
    target.insert(100, target.pop(160))
    (found,) = warnings(source, target)
    assert "line 101: the sides slip by a line: for about 61 lines" in found and "later" in found


def test_files_of_unequal_length_are_told_where_they_part():
    findings = check_pair(pair_of(GERMAN, ENGLISH[:20] + ENGLISH[21:]))
    (problem,), (found,) = findings.problems, findings.warnings
    assert "same number of lines" in problem and abs(line_in(found) - 21) <= 1


def test_a_second_reference_can_slip_alone():
    dev = files("dev", GERMAN, ENGLISH)
    dev["references"] = [dev["references"], saved("second.en", [*ENGLISH[1:], "The end."])]
    (found,) = warnings(dev=dev)
    assert "each translation in second.en comes that much earlier" in found


def misread(encoding):
    return lambda line: line.encode().decode(encoding, "replace")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (misread("cp1252"), "encoded twice (mojibake): 'TÃ¼r' stands for 'Tür' (41 of the lines"),
        *((misread(x), "encoded twice") for x in ("latin-1", "cp1250", "cp1251", "cp850", "gbk")),
        (misread("mac-roman"), "'T√ºr' stands for 'Tür'"),
        (lambda line: misread("latin-1")(misread("latin-1")(line)), "stands for 'Tür'"),
        (lambda line: misread("cp1252")(line).lower(), "encoded twice"),
        (misread("ascii"), "letters were lost"),
        (lambda line: line.encode("ascii", "replace").decode(), "question marks"),
        (lambda line: repr(line.split()), "lists of tokens"),
        (lambda line: line.replace("ü", "&uuml;"), "letters are encoded as escapes"),
        (lambda line: json.dumps(line)[1:-1], "letters are encoded as escapes"),
        (lambda line: line.replace("Tür", "&amp;quot;Tür"), "escaped twice"),
        (lambda line: line.replace("Tür", "T@@ ür"), "subword pieces, as in 'T@@ ür"),
        (lambda line: "▁" + line.replace(" ", " ▁"), "subword pieces"),
        (lambda line: line.replace("Tür", "T ##ür"), "subword pieces"),
        (lambda line: line.replace(" ", " Ġ"), "subword pieces"),
        (lambda line: f"https://example.org/{len(line)}", "pointers in place of text"),
        (lambda line: f"audio/{len(line)}.wav 0 {len(line)}", "pointers in place of text"),
        (lambda line: f"menu.item_{len(line)}", "pointers in place of text"),
        (lambda _: "version https://git-lfs.github.com/spec/v1", "Git LFS pointer"),
        (lambda line: " ".join(f"{word}|N" for word in line.split()), "the words have factors"),
        (lambda line: f"<s> {line} </s>", "the sentences have markers"),
    ],
)
def test_damaged_lines_are_named_from_the_first(change, cause):
    german = [*GERMAN[:19], *(change(f"Die Tür ist zu. {line}") for line in GERMAN[19:])]
    assert any(text.startswith("train.de, line 20:") and cause in text for text in warnings(german))


@pytest.mark.parametrize("encoding", ["cp1252", "gbk", "cp932"])
def test_chinese_that_was_encoded_twice_is_noticed(encoding):
    found, *_ = warnings([misread(encoding)("我们明天早上去市场买水果")], ["We buy fruit."])
    assert "train.de, line 1: the text was encoded twice" in found


def test_english_shows_it_in_its_few_other_characters():
    german, english = stories(200)
    english[149] = misread("cp1252")(english[149].replace(" ", "’s ", 1))
    (found,) = warnings(german, english)
    assert found.startswith("train.en, line 150: the text was encoded twice")


@pytest.mark.parametrize(
    "line",
    [
        *("À l’école, « ça » va.", "NÃO HÁ MAÇÃ, IRMÃ", "TĚŠÍ MĚ, PÍŠE", "„Ich weiß“, sagte er."),
        *("Всё «ВЕРНО», Рё", "打开 README 文件", "## Título", "a@@b @@ c", "C:\\users\\me ist da"),
    ],
)
def test_sound_lines_that_look_odd_get_no_warning(line):
    assert warnings([line], ["Some text."]) == []


@pytest.mark.parametrize("form", ["{}", "GEN.1.{}", "talk_{}"])
def test_ids_count_only_before_all_lines(form):
    numbered = [f"{form.format(number)}\t{line}" for number, line in enumerate(GERMAN)]
    (found,) = warnings(numbered)
    assert found.startswith("train.de, line 1: the lines start with ids")
    assert warnings(numbered[:40] + GERMAN[40:]) == []


def test_one_damaged_line_in_many_is_let_pass():
    german, english = stories(400)
    german[0] = misread("cp1252")("Die Tür ist of@@ fen.")
    assert warnings(german, english) == []


@pytest.mark.parametrize(("form", "count"), [("clips/{n}.wav", 1), ("Save_{letter}", 0)])
def test_a_run_of_pointers_counts_in_a_long_text_but_not_one_of_names(form, count):
    german, english = stories(400)
    german[100:125] = english[100:125] = [form.format(n=n, letter=chr(65 + n)) for n in range(25)]
    assert (
        sum("train.de, line 101: there are pointers" in x for x in warnings(german, english))
        == count
    )


def test_the_line_is_the_files_own_under_a_header():
    rows = [f"{misread('cp1252')(de)}\t{en}" for de, en in [("Ja.", "Yes."), ("Tür", "Door")]]
    (found,) = warnings(train={"bitext": saved("sheet.tsv", ["de\ten", *rows])})
    assert found.startswith("sheet.tsv, line 3: the text was encoded twice")


def tokenized(line):
    return re.sub("([.,])", r" \1", line)


def prepared(line):
    return tokenized(line).lower()


@pytest.mark.parametrize(
    ("change", "settings", "cause"),
    [
        (prepared, {}, None),
        (tokenized, {"casing": "keep"}, None),
        (tokenized, {}, "it has capitals, as in"),
        (prepared, {"casing": "keep"}, "training text has capitals, as in 'The', and this has not"),
        (str.lower, {}, "it has punctuation on its words"),
        (lambda line: prepared(line).replace("er ", "@@ er "), {}, "it has subword pieces"),
        (lambda line: re.sub("[.,]", "", line.lower()), {}, "tokenised otherwise"),
        (lambda line: prepared(line)[::-1], {}, "% of the running words of the prepared"),
    ],
)
def test_a_language_model_must_fit_the_prepared_text(tmp_path, change, settings, cause):
    estimate_lm(saved("text", map(change, stories(80, 5)[1])), "lm.arpa", order=1)
    import_lm(tmp_path / "lm.arpa", tmp_path / "lm.bin")
    for name, place in (("lm.arpa", r", line \d+"), ("lm.bin", "")):
        found = warnings(lm=name, **settings)
        assert len(found) == bool(cause)
        assert not cause or re.match(
            f"{name}{place}: the language model does not.*{cause}", found[0]
        )


def test_an_escaped_language_model_is_named():
    english = [line.replace(" ", "'s friend ", 1) for line in ENGLISH]
    estimate_lm(
        saved("text", (prepared(x).replace("'", " &apos;") for x in english)), "lm", order=1
    )
    (found,) = warnings(GERMAN, english, lm="lm")
    assert "it has '&apos;s' where the prepared training text has \"'s\"" in found


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (list(map(prepared, stories(30, 2)[1])), None),
        ([f"<s> {prepared(line)} </s>" for line in stories(30, 2)[1]], None),
        (stories(30, 2)[1], "the language model's text does not fit: it has punctuation"),
        (list(map(prepared, stories(30, 2)[0])), "this is text in the source language"),
    ],
)
def test_monolingual_text_must_fit_too(lines, cause):
    sides = (map(prepared, side) for side in (GERMAN, ENGLISH))
    found = warnings(*sides, tokenized=True, monolingual=saved("more", lines))
    assert len(found) == bool(cause)
    assert not cause or found[0].startswith(f"more, line 1: {cause}")


def test_the_sample_is_even_and_bounded(monkeypatch):
    monkeypatch.setattr(survey, "_BLOCK_LINES", 7)
    text = survey.Survey([File(path="text")], 20)
    text.read((f"line {number}",) for number in range(1, 301))
    assert text.sample == [(number, [f"line {number}"]) for number in range(1, 301, 16)]


def test_warnings_are_stored_for_the_report(tmp_path):
    write_warnings(pair_of(ENGLISH, GERMAN), tmp_path / "warnings.json")
    (stored,) = json.loads((tmp_path / "warnings.json").read_text())["warnings"]
    assert stored.startswith("train.de, line 1: the sides are exchanged")


@fuzzing
@given(changes=edits)
def test_damaged_files_give_messages_that_name_them(tmp_path_factory, changes):
    path = tmp_path_factory.getbasetemp() / "damaged.tsv"
    rows = map("\t".join, zip(GERMAN[:12], ENGLISH, strict=False))
    path.write_bytes(damage("\n".join(rows).encode(), changes))
    found = inspect_content(PairSettings(languages=("de", "en"), train={"bitext": path}))
    assert all(text.startswith(str(path)) for text in found)


@needs_shared_data
@pytest.mark.parametrize("folder", ["multi30k/cs-en", "news/zh-en", "europarl/fr-en"])
def test_real_text_gets_no_warning(folder):
    languages = folder[-5:].split("-")
    source, target = (SHARED_DATA / folder / f"dev.{code}.gz" for code in languages)
    train = {"source": source, "target": target}
    assert warnings(train=train, languages=languages, tokenized="multi" in folder) == []
