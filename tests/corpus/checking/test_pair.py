from support.texts import toy_pairs, write, write_corpus

from lrhiero.config.corpus import PairSettings
from lrhiero.corpus.checking.pair import check_pair


def test_every_problem_is_reported_at_once(tmp_path):
    pair = PairSettings(
        tokenized=True,
        train=[
            {
                "source": write(tmp_path / "a.de", "gut", "größer", encoding="latin-1"),
                "target": tmp_path / "missing.en",
                "alignment": write(tmp_path / "a.align", "0-0", "zero"),
            },
            write_corpus(tmp_path, [("a", "x", "0-3")], "b"),
        ],
        dev={
            "source": write(tmp_path / "dev.de", *"ab"),
            "references": write(tmp_path / "dev.en", "x"),
        },
        test={"bitext": write(tmp_path / "test.tsv", "a\tx", "b")},
        monolingual=tmp_path / "missing.txt",
    )
    expected = [
        "a.de, line 2: the text is not valid utf-8",
        "missing.en: no such file",
        "a.align, line 2: 'zero' is no link",
        "b.alignment, line 1: the link 0-3 is out of range",
        "dev.en has 1",
        "test.tsv, line 2: there is no column 2",
        "missing.txt: no such file",
    ]
    problems = check_pair(pair).problems
    assert [sum(part in problem for problem in problems) for part in expected] == [1] * 7
    assert len(problems) == 7


def test_sound_files_are_described_and_warned_of(tmp_path):
    pairs = [(f"{source} .", f"{target} .") for source, target in toy_pairs(20)]
    dev = write(tmp_path / "dev.tsv", "\t".join(pairs[0]), "neu\t")
    pair = PairSettings(train=write_corpus(tmp_path, [*pairs, ("", "x")]), dev={"bitext": dev})
    findings = check_pair(pair)

    assert findings.problems == []
    train, dev, test = findings.description
    words = sum(len(source.split()) for source, _ in pairs)
    assert train.startswith(f"train train.source: 20 pairs, {words} and {words} words")
    assert train.endswith("dropped: 1 empty side")
    assert dev.startswith("dev: 2 sentences") and dev.endswith("1 also in training")
    assert test == "test: held out of the training text"
    blank, tokenized = findings.warnings
    assert "dev.tsv, line 2: a reference for this sentence is blank" in blank
    assert "you may want `tokenized: true`" in tokenized


def test_a_corpus_too_small_to_split_is_a_problem(tmp_path):
    (problem,) = check_pair(PairSettings(train=write_corpus(tmp_path, toy_pairs(2)))).problems
    assert "too few distinct sentences" in problem


def test_a_download_is_not_fetched_for_a_check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    findings = check_pair(PairSettings(languages=("de", "en"), train={"builtin": "gettext"}))
    assert findings.problems == []
    assert "not fetched yet: gramps==6.0.8" in findings.description
