import bz2
import gzip
import lzma
import os
from contextlib import suppress
from threading import Thread

import pytest
from hypothesis import given
from support.exchange import ARPA
from support.mutations import damage, edits, fuzzing
from support.texts import lines_of, prepare, toy_pairs, write, write_corpus

from lrhiero import InputError, estimate_lm
from lrhiero.config.corpus import PairSettings
from lrhiero.config.inputs import File
from lrhiero.corpus.checking.pair import check_pair
from lrhiero.corpus.preparing.monolingual import prepare_monolingual
from lrhiero.corpus.reading.arpa import read_vocabulary
from lrhiero.corpus.reading.lm_text import read_lm_text
from lrhiero.exchange.language_model import import_lm

WORDS = {"<unk>", "<s>", "</s>", "A", "B", "É"}
PLAIN = ["it rains", "it pours", "it stops"]


def problems(folder, lm):
    return check_pair(PairSettings(train=write_corpus(folder, toy_pairs(9)), lm=lm)).problems


@pytest.mark.parametrize(
    ("save", "encoding"),
    [
        (lambda text: lzma.compress(text.encode()), None),
        (lambda text: bz2.compress(text.replace("\t", " ").encode()), None),
        (lambda text: f"Made last May.\n{text}\nThat is all.".encode("latin-1"), "latin-1"),
        (lambda text: text.replace("\n", " \r\n\r\n").encode("utf-16"), None),
    ],
)
def test_any_form_of_arpa_passes_the_check_and_packs_alike(tmp_path, save, encoding):
    (tmp_path / "saved").write_bytes(save("\n".join(ARPA)))
    assert problems(tmp_path, {"path": tmp_path / "saved", "encoding": encoding}) == []
    assert set(import_lm(tmp_path / "saved", tmp_path / "packed", encoding)) == WORDS
    import_lm(write(tmp_path / "clean", *ARPA), tmp_path / "expected")
    assert (tmp_path / "packed").read_bytes() == (tmp_path / "expected").read_bytes()


def test_a_binary_tells_its_words_and_may_be_compressed(tmp_path):
    import_lm(write(tmp_path / "lm", *(x.replace("B", "\\<unk>") for x in ARPA)), tmp_path / "a")
    (tmp_path / "a.gz").write_bytes(gzip.compress((tmp_path / "a").read_bytes()))
    assert set(import_lm(tmp_path / "a.gz", tmp_path / "b")) == WORDS - {"B"} | {"\\<unk>"}


def test_arpa_may_come_through_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    Thread(target=write, args=(pipe, *ARPA), daemon=True).start()
    assert import_lm(pipe, tmp_path / "packed")["É"] == 11


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["some text"], "lm: not a language model"),
        (["iARPA", "", *ARPA], "line 1: this is IRSTLM's iARPA format"),
        (ARPA[:-1], "line 16: the language model is cut short"),
        (ARPA[:9] + ARPA[10:], "line 12: the header announces 6 1-grams, but there are 5"),
        ([*ARPA[:-1], "-1\tB A", "\\end\\"], "line 17: there are more than the header's 2 2-grams"),
        ([x.replace("A B", "A B A B") for x in ARPA], "line 15: expected a log probability, a 2-"),
        ([x.replace("-0.75", "-0,75") for x in ARPA], "line 9: expected a log probability, a 1-"),
        ([x.replace("</s>", "end") for x in ARPA], "lm: the model lacks </s>"),
        (["\\data\\", *(f"ngram {n}=1" for n in range(1, 8))], "line 8: the order of a language"),
        (["\\data\\", f"ngram 1={10**17}", *ARPA[4:]], "announces 100,000,000,000,000,000 1-grams"),
    ],
)
def test_the_check_refuses_what_packing_would(tmp_path, lines, message):
    lm = write(tmp_path / "lm", *lines)
    with pytest.raises(InputError, match=message) as refusal:
        import_lm(lm, tmp_path / "packed")
    assert problems(tmp_path, lm) == [str(refusal.value)]


@pytest.mark.parametrize("is_binary", [False, True])
@fuzzing
@given(changes=edits)
def test_a_damaged_model_gives_words_or_a_refusal(tmp_path_factory, is_binary, changes):
    path = write(tmp_path_factory.getbasetemp() / "damaged.lm", *ARPA)
    if is_binary:
        import_lm(path, path := path.with_suffix(".kenlm"))
    path.write_bytes(damage(path.read_bytes(), changes))
    with suppress(InputError):
        words = read_vocabulary(path, None)
        assert "<s>" in words or is_binary


@pytest.mark.parametrize(
    "marked",
    [
        [f"<s> {line} </s>" for line in PLAIN],
        [f" <S>{line}</S> " for line in PLAIN],
        [f"{line} </s>" for line in PLAIN],
        [" ".join(f"<s> {line} </s>" for line in PLAIN)],
    ],
)
def test_marked_text_gives_the_model_of_plain_text(tmp_path, marked):
    for name, lines in (("plain", PLAIN), ("marked", marked)):
        estimate_lm(write(tmp_path / name, *lines), tmp_path / f"{name}.arpa", order=2)
    assert lines_of(tmp_path / "marked.arpa") == lines_of(tmp_path / "plain.arpa")


def test_markers_are_words_unless_several_lines_in_a_row_have_them(tmp_path):
    words = [*PLAIN, "<s> struck out </s>", "a </s>", *PLAIN]
    path = write(tmp_path / "text", *words, *(f"<s> {line} </s>" for line in PLAIN))
    assert list(read_lm_text(path)) == words + PLAIN


@pytest.mark.parametrize(
    ("name", "start", "form"),
    [("a.jsonl", "", '{{"text": "{}"}}'), ("a.sgm", '<refset><doc docid="1">', "<seg>{}</seg>")],
)
def test_text_is_taken_out_of_records_and_test_sets(tmp_path, name, start, form):
    assert list(read_lm_text(write(tmp_path / name, start, *map(form.format, PLAIN)))) == PLAIN


def test_a_model_is_no_text_to_estimate_one(tmp_path):
    with pytest.raises(InputError, match="this is a language model in ARPA format"):
        list(read_lm_text(write(tmp_path / "text", *ARPA)))


def test_monolingual_text_in_a_config_loses_its_markers_too(tmp_path):
    training = prepare(tmp_path, write_corpus(tmp_path, toy_pairs(5)), tokenized=True)
    file = File(path=write(tmp_path / "more", *(f"<s> {line} </s>" for line in PLAIN)))
    prepare_monolingual([file], training.directory, tmp_path / "out")
    assert lines_of(tmp_path / "out") == PLAIN


@pytest.mark.parametrize("start", [[], ARPA[:6]])
def test_an_endless_line_is_refused(tmp_path, start):
    with pytest.raises(InputError, match=f"line {len(start) + 1}: the line has over 1,000,000"):
        read_vocabulary(write(tmp_path / "lm", *start, "9" * 1_100_000), None)
