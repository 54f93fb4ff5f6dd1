import pytest
from support.formats import A3, INVERSE_A3, SGML_REFERENCES, SGML_SOURCE
from support.texts import SHARED_DATA, needs_shared_data, write, write_corpus

from lrhiero.config.corpus import Corpus, EvaluationSet
from lrhiero.corpus.reading.parallel import read_corpus, read_set
from lrhiero.errors import InputError

LANGUAGES = ("de", "en")
PAIRS = [("a NULL c", "x y"), ("d", "u v w")]
LINKS = [[(0, 0), (2, 1)], [(0, 0), (0, 2)]]


def links_of(**corpus):
    return [sorted(pair.links) for pair in read_corpus(Corpus(**corpus), LANGUAGES)]


def read_links(directory, content, pairs=PAIRS, **options):
    alignment = {"path": write(directory / "links", content), **options}
    return links_of(**write_corpus(directory, pairs), alignment=alignment)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("0-0 2-1\n0-0  0-2 ", {}),
        ("0-0 2?1\n0p0 0-2", {}),
        ("0-0 2-1 1?1\n0-0 0p1 0-2", {"possible_links": False}),
        ("1-1 3-2\n1-1 1-3", {"first_index": 1}),
        ("0-0 1-2\n0-0 2-0", {"order": "target-source"}),
        (A3, {}),
        (INVERSE_A3, {}),
        ("0001 1 1 S\n0002 1 3 P 0.5\n0001 2 0\n0001 3 2\n0002 1 1 S", {}),
        ("1 0 0 S\n1 2 1 S\n2 0 0 S\n2 0 2 S", {}),
        (
            "1 1 1\n1 2 3\n1 1 2 P\n2 1 1\n2 3 1",
            {"order": "target-source", "possible_links": False},
        ),
    ],
    ids=lambda value: str(value)[:20],
)
def test_every_alignment_format_gives_the_same_links(tmp_path, content, options):
    assert read_links(tmp_path, content, **options) == LINKS


def test_two_directions_are_symmetrised(tmp_path):
    directions = [write(tmp_path / "one", "0-0 1-1 0-3"), write(tmp_path / "other", "0-0 1-1 2-1")]
    corpus = write_corpus(tmp_path, [("a b c", "w x y z")])
    assert links_of(**corpus, alignment=directions) == [[(0, 0), (1, 1), (2, 1)]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0-0\n0-0 0-7", "line 2: the link 0-7 is out of range for 1 source and 3 target.*other"),
        ("1-1 3-2\n1-1 1-3", r"line 1: the link 3-2 .*also line 2.*1-based.*first_index: 1\}"),
        ("0-0 1-2\n0-0 2-0", r"line 1: the link 1-2 .*be target-source.*order: target-source\}"),
        ("1-1 2-3\n1-1 3-1", "1-based and target-source.*first_index: 1, order: target-source"),
        ("0-0\n0-0 1:2", "line 2: '1:2' is no link"),
        ("0-0\n-1-0", "line 2: '-1-0' is no link"),
        ("0-0", "train.source has 2, .*train.target has 2, .*links has 1"),
        (A3.replace("u v w", "u v"), "line 6: these are not the words"),
        (A3[:-9], "line 4: expected `# Sentence pair`"),
        ("1 1 1\n2 1", "line 2: expected `sentence word word"),
        ("1 1 1\n999999999 1 1", "line 2: sentence 999999999 is far beyond"),
    ],
    ids=lambda value: value[:20],
)
def test_a_faulty_alignment_is_refused_with_its_likely_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read_links(tmp_path, content)


def test_links_from_1_are_noticed_even_if_all_are_in_range(tmp_path):
    pairs, content = [("a b .", "x y .")] * 10, "\n".join(["1-1 2-2"] * 10)
    with pytest.raises(InputError, match="seems to be 1-based"):
        read_links(tmp_path, content, pairs)
    assert read_links(tmp_path, content, pairs, first_index=0)[0] == [(1, 1), (2, 2)]


def test_white_space_that_could_shift_links_is_reported(tmp_path, caplog):
    pairs = [("a  b", "x y"), ("10\u00a0000 b", "x y"), ("a\u00a0 b", "x y")]
    assert read_links(tmp_path, "1-1\n1-1\n1-1", pairs) == [[(1, 1)], [], [(1, 1)]]
    assert "train.source, line 2: the white space U+00A0 could shift" in caplog.text
    assert "train.source, line 1: a tab or a doubled space" in caplog.text


def test_one_doubled_space_in_over_a_thousand_pairs_is_only_noted(tmp_path, caplog):
    caplog.set_level("INFO", "lrhiero")
    read_links(tmp_path, "0-0\n" * 1001, [("a  b", "x"), *[("a", "x")] * 1000])
    (note,) = caplog.records
    assert note.levelname == "INFO" and "line 1: a tab or a doubled space" in note.message


def test_unequal_sides_are_refused_with_each_count_but_blank_last_lines_are_not(tmp_path):
    source = write(tmp_path / "de", "a", "b")
    with pytest.raises(InputError, match=r"de has 2, .*en has 3"):
        list(read_corpus(Corpus(source=source, target=write(tmp_path / "en", *"xyz")), LANGUAGES))
    corpus = Corpus(source=source, target=write(tmp_path / "en", "x", "y", "", " "))
    assert len(list(read_corpus(corpus, LANGUAGES))) == 2


def test_references_are_counted_and_blank_ones_warned_of(tmp_path, caplog):
    source, blank = write(tmp_path / "de", "a", "b"), write(tmp_path / "en", "x", "")
    assert read_set(EvaluationSet(source=source, references=blank), LANGUAGES)[1] == ("b", "")
    assert "en, line 2: a reference for this sentence is blank" in caplog.text
    files = EvaluationSet(source=source, references=[blank, write(tmp_path / "short", "x")])
    with pytest.raises(InputError, match=r"de has 2, .*en has 2, .*short has 1"):
        read_set(files, LANGUAGES)


def read_sgml_set(directory, references):
    source = write(directory / "source", SGML_SOURCE)
    files = EvaluationSet(source=source, references=write(directory / "refs", references))
    return read_set(files, LANGUAGES)


def test_sgml_references_are_matched_by_their_ids(tmp_path):
    rows = read_sgml_set(tmp_path, SGML_REFERENCES)
    assert rows == [("A & B < C", "one", "1"), ('"zwei" &amp;', "two", "2")]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("one</seg>", "one", "line 3: <seg> and </seg> do not pair up"),
        ("2</seg></doc></refset>", "", "line 5: <seg> is never closed"),
        ('"A" docid="one"', '"A" docid="two"', "line 3: document 'two' has a second segment 1"),
        ('"A" docid="one"', '"A" docid="six"', "segment 1 of document 'one' is missing"),
    ],
)
def test_faulty_sgml_is_refused(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read_sgml_set(tmp_path, SGML_REFERENCES.replace(old, new))


@needs_shared_data
def test_real_alignments():
    giza, gold, naacl = (
        SHARED_DATA / "alignments" / name
        for name in ("giza-portage", "pharaoh-awesome", "de-en-bicici")
    )
    directions = [giza / "ch-en.giza", giza / "en-ch.giza"]
    links = links_of(source=giza / "ch.lc", target=giza / "en.lc", alignment=directions)
    assert len(links) == 10
    assert links[0] == [(0, 0), (1, 1), (2, 2), (3, 3)]

    with pytest.raises(InputError, match=r"line 1: the link 2-2 .*1-based"):
        links_of(bitext=gold / "enfr.src-tgt", alignment=gold / "enfr.gold")
    alignment = {"path": gold / "enfr.gold", "first_index": 1}
    assert links_of(bitext=gold / "enfr.src-tgt", alignment=alignment)[0] == [(0, 0), (1, 1)]

    sides = {"source": naacl / "test.de", "target": naacl / "test.en"}
    with pytest.raises(InputError, match=r"line 776: the link 12-16 .*drop_misfits"):
        links_of(**sides, alignment=naacl / "de-en.ref.wa")
    from_naacl, from_pharaoh = (
        links_of(**sides, alignment={"path": naacl / name, "drop_misfits": True})
        for name in ("de-en.ref.wa", "de-en.wa")
    )
    assert from_naacl == from_pharaoh
    assert sum(map(bool, from_naacl)) == 99
