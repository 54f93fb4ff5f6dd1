from support.texts import toy_pairs, write, write_corpus

from lrhiero.cli.app import main

PAIR = "  {0}: {{train: {{source: {0}.source, target: {0}.target}}}}"


def check(directory, *lines):
    return main(["check", str(write(directory / "my.yaml", *lines))])


def test_a_sound_experiment_is_described_and_nothing_is_written(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_corpus(tmp_path, toy_pairs(30), "de-en")
    assert check(tmp_path, "pairs:", PAIR.format("de-en"), "systems: [gnf-2, hiero]") == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[1].startswith("  train de-en.source: 30 pairs")
    assert [line.partition(":")[0] for line in lines[-5:-2]] == ["  time", "  memory", "  disk"]
    assert lines[-2:] == ["systems: gnf-2, hiero", "No problems found."]
    assert len(list(tmp_path.iterdir())) == 3


def test_the_problems_of_all_pairs_are_reported(tmp_path, capsys):
    write(write_corpus(tmp_path, toy_pairs(30), "de-en")["target"], "one line")
    write(write_corpus(tmp_path, toy_pairs(2), "cs-en")["source"], "a", "čaj", encoding="cp1250")
    assert check(tmp_path, "pairs:", PAIR.format("de-en"), PAIR.format("cs-en")) == 1
    printed = capsys.readouterr()
    assert "de-en.source has 30" in printed.out and "de-en.target has 1" in printed.out
    assert "cs-en.source, line 2: the text is not valid utf-8" in printed.out
    assert printed.err == "lrhiero: found 2 problems\n"


def test_the_problems_of_a_config_are_reported_with_their_lines(tmp_path, capsys):
    assert check(tmp_path, "pairs:", "  de-en:", "    trian: a.tsv", "systems: [heiro]") == 1
    printed = capsys.readouterr().err
    assert "line 3: pairs.de-en.trian: unknown key; the nearest valid one is `train`" in printed
    assert "line 4: systems: no system is called 'heiro'; the nearest is 'hiero'" in printed


def test_a_warning_is_no_failure_and_no_all_clear(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_corpus(
        tmp_path, [(f"ä{s}".encode().decode("latin-1"), t) for s, t in toy_pairs(30)], "de-en"
    )
    assert check(tmp_path, "pairs:", PAIR.format("de-en"), "systems: [gnf-2]") == 0
    printed = capsys.readouterr().out
    assert "warning: de-en.source, line 1: the text was encoded twice" in printed
    assert printed.endswith("Nothing stops a run, but see the warning above.\n")
