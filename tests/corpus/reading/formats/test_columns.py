import json

import pytest
from pydantic import ValidationError
from support.containers import parquet, zipped
from support.reading import read_pairs
from support.sentences import ENGLISH, FRENCH, GERMAN, KEYS, PAIRS, save, table

from lrhiero.config.inputs import BitextFile
from lrhiero.errors import InputError

NUMBERS = [str(number) for number in range(len(PAIRS))]
CODE_WORDS = ["no", "to", "is", "it", "am", "or"]
NOTES = [f"CC BY 4.0, by writer {number}" for number in NUMBERS]


def columns(*cells):
    return list(zip(*cells, strict=True))


@pytest.mark.parametrize(
    "header",
    [
        ("key", "en", "de"),
        ("ID", "English", "German"),
        ("Nr", "Englisch", "Deutsch"),
        ("app", "eng_Latn", "deu_Latn"),
        ("no", "text_en", "sentence.DE"),
        ("#", "English (en-GB)", "Source [de-AT]"),
        ("id", "targetText", "Quelle"),
    ],
)
def test_titles_pick_the_columns(tmp_path, header):
    rows = [("My sheet", "", ""), header, *columns(KEYS, ENGLISH, GERMAN)]
    assert read_pairs(save(tmp_path / "a.tsv", table(*rows))) == PAIRS


def test_a_file_named_tsv_may_have_another_separator(tmp_path):
    assert read_pairs(save(tmp_path / "a.tsv", table(*PAIRS, separator=";"))) == PAIRS


def test_id_is_indonesian_only_if_its_cells_are_text(tmp_path):
    path = save(tmp_path / "a.tsv", table(("id", "id", "en"), ("7", "Selamat pagi", "Morning")))
    assert read_pairs(path, ("id", "en")) == [("Selamat pagi", "Morning")]


@pytest.mark.parametrize("first", [("Deutsch", "German"), ("es", "it"), ("Quelle", "source")])
def test_the_first_word_of_a_dictionary_is_no_header(tmp_path, first):
    assert read_pairs(save(tmp_path / "a.tsv", table(first, *PAIRS))) == [first, *PAIRS]


@pytest.mark.parametrize(
    "cells",
    [(GERMAN, ENGLISH, NOTES), (NUMBERS, GERMAN, KEYS, ENGLISH), (["news"] * 6, GERMAN, ENGLISH)],
)
def test_without_a_header_the_only_two_columns_of_text_are_read(tmp_path, cells):
    assert read_pairs(save(tmp_path / "a.tsv", table(*columns(*cells)))) == PAIRS


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (columns(KEYS, GERMAN, ENGLISH, FRENCH), r"line 1: 4 columns .*`columns: \[2, 3\]`"),
        ([("French", "English"), *columns(FRENCH, ENGLISH)], "French, English, and not de and en"),
    ],
)
def test_unclear_columns_are_refused(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        read_pairs(save(tmp_path / "a.tsv", table(*rows)))


def test_columns_are_named_by_title_or_number(tmp_path):
    path = save(tmp_path / "a.tsv", table(("back", "x", "front"), *columns(ENGLISH, KEYS, GERMAN)))
    assert read_pairs(path, columns=("front", "1")) == PAIRS
    with pytest.raises(InputError, match="no column is called 'top'; the titles are back, x"):
        read_pairs(path, columns=("top", 1))
    with pytest.raises(ValidationError, match="a number from 1"):
        BitextFile(path=path, columns=(0, 1))


def test_a_row_that_is_wider_than_the_header_is_warned_of(tmp_path, caplog):
    read_pairs(save(tmp_path / "a.csv", "de,en\nja,yes\nnein, danke,no"))
    assert "a.csv, line 3: 3 columns where 2 were expected" in caplog.text


@pytest.mark.parametrize(
    "value",
    [
        PAIRS,
        {"de": GERMAN, "en": ENGLISH},
        dict(PAIRS),
        {"en": dict(enumerate(ENGLISH)), "de": dict(enumerate(GERMAN))},
        {"columns": ["en", "de"], "index": NUMBERS, "data": columns(ENGLISH, GERMAN)},
        {key: {"en": en, "de": de} for key, (de, en) in zip(CODE_WORDS, PAIRS, strict=True)},
        {"name": "x", "data": [{"src": de, "tgt": en} for de, en in PAIRS]},
        {key: {"en": en, "de": de} for key, (de, en) in zip(KEYS, PAIRS, strict=True)},
    ],
)
def test_the_shapes_of_json(tmp_path, value):
    assert read_pairs(save(tmp_path / "a.json", json.dumps(value, indent=1))) == PAIRS


def test_a_json_list_is_read_across_chunks(tmp_path):
    assert read_pairs(save(tmp_path / "a.json", json.dumps(PAIRS * 300))) == PAIRS * 300


def test_rows_that_name_their_own_languages(tmp_path):
    rows = [("deu", "eng", *PAIRS[0]), ("en", "de", *PAIRS[1][::-1]), ("fr", "en", "oui", "yes")]
    path = save(tmp_path / "a.tsv", table(("src_lang", "tgt_lang", "src", "tgt"), *rows))
    assert read_pairs(path) == [*PAIRS[:2], ("", "")]


@pytest.mark.parametrize("options", [{}, {"use_dictionary": False, "row_group_size": 4}])
def test_parquet_with_a_struct_a_null_and_other_types(tmp_path, options, caplog):
    translations = [{"en": en, "de": de} for de, en in PAIRS] + [{"en": "alone"}]
    content = parquet({"id": range(7), "tags": [["a"]] * 7, "translation": translations}, **options)
    expected = [*PAIRS, ("", "alone")]
    assert read_pairs(save(tmp_path / "a.zip", zipped({"a": content}))) == expected
    assert read_pairs(save(tmp_path / "a", content), format="tsv") == expected
    assert "is a Parquet file, so it is not read as tsv" in caplog.text
    with pytest.raises(InputError, match="damaged or cut short"):
        read_pairs(save(tmp_path / "cut", content[:-9]))


@pytest.mark.parametrize(
    "header",
    [
        ("Context", "English (United States)", "German (Germany)"),
        ("German (notes)", "en (English)", "de (Deutsch)"),
        ("Hinweis", "Englischer Text", "Deutscher Text"),
        ("Hint", "English words/sentences", "German words/sentences"),
        ("Hinweis", "Zielsprache", "Ausgangssprache"),
        ("Hint", "Target language", "Source language"),
    ],
)
def test_longer_titles_pick_the_columns_beside_other_text(tmp_path, header):
    rows = [header, *columns(FRENCH, ENGLISH, GERMAN)]
    assert read_pairs(save(tmp_path / "a.tsv", table(*rows))) == PAIRS


def test_the_name_of_a_region_picks_its_column(tmp_path):
    header = ("Portuguese (Portugal)", "Portuguese (Brazil)", "English")
    path = save(tmp_path / "a.tsv", table(header, ("comboio", "trem", "train")))
    assert read_pairs(path, ("pt-BR", "en")) == [("trem", "train")]


@pytest.mark.parametrize(
    "top",
    [
        "Front\tBack",
        "sentence1\tsentence2",
        "Column A\tColumn B",
        "0\t1",
        "Text\tTranslation",
        "#separator:tab\n#html:false",
        "# made\ttoday\nde\ten",
        "de\ten\nde\ten",
        "de\ten\n---\t:---:",
    ],
)
def test_what_stands_above_the_first_pair_is_no_pair(tmp_path, top):
    assert read_pairs(save(tmp_path / "a.tsv", f"{top}\n{table(*PAIRS)}")) == PAIRS


def test_a_first_sentence_may_start_like_a_comment(tmp_path):
    rows = [("#1 der Welt", "#1 in the world"), *PAIRS]
    assert read_pairs(save(tmp_path / "a.tsv", table(*rows))) == rows


@pytest.mark.parametrize(
    ("text", "pair"),
    [('"ja, gut", "yes, good"', ("ja, gut", "yes, good")), ('so, "thus" it', ("so", '"thus" it'))],
)
def test_a_space_may_stand_before_a_quoted_cell(tmp_path, text, pair):
    assert read_pairs(save(tmp_path / "a.csv", text)) == [pair]


def test_records_may_be_indented_and_follow_each_other(tmp_path):
    records = [json.dumps({"en": en, "de": de}, indent=2) for de, en in PAIRS]
    assert read_pairs(save(tmp_path / "a.jsonl", records)) == PAIRS
