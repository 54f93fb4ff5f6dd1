import pytest

from benchmarks.cli import app
from lrhiero.errors import InputError

HEAD = "pair\tsystem\tbleu\trules\tcovered\n"


def run(folder, *texts, pairs=None):
    paths = [folder / f"{number}.tsv" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    pairs = pairs or ["1000", "10"][: len(texts)]
    app(["gaps", "--results", *map(str, paths), "--pairs", *pairs, "--output", str(folder / "out")])


def test_each_size_is_held_against_its_own_grammar_of_one_gap(tmp_path):
    large = HEAD + "p\thiero\t31.5\t900\t45\np\tphrase\t1\t1\t1\np\tgnf-1\t30\t200\t40\n"
    run(tmp_path, large, HEAD + "p\tgnf-1\t20\t10\t4\np\tgnf-2\t19.75\t15\t5\n")
    assert [line.split("\t") for line in (tmp_path / "out/gaps.tsv").read_text().splitlines()][
        1:
    ] == [
        ["10", "gnf-1", "20.0", "4", "10", "0.0", "0", "1.0"],
        ["10", "gnf-2", "19.75", "5", "15", "-0.25", "1", "1.5"],
        ["1000", "gnf-1", "30.0", "40", "200", "0.0", "0", "1.0"],
        ["1000", "hiero", "31.5", "45", "900", "1.5", "5", "4.5"],
    ]
    assert ">1,000<" in (tmp_path / "out/gaps.svg").read_text()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEAD + "p\tgnf-2\t1\t1\t1\n", "no rules of gnf-1"),
        (HEAD + "p\tgnf-1\t1\t1\t1\nq\tgnf-1\t1\t1\t1\n", "3.*two rows"),
        (HEAD + "p\tgnf-1\t1\n", "2.*not a row"),
    ],
)
def test_other_tables_are_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=rf"0\.tsv.*{cause}"):
        run(tmp_path, text)


def test_each_table_needs_its_own_size(tmp_path):
    with pytest.raises(InputError, match="--pairs"):
        run(tmp_path, HEAD, HEAD, pairs=["5", "5"])
