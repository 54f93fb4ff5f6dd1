from itertools import product

from support.texts import lines_of, write

from benchmarks.moses.tables import filter_rules, invert_extract, restore_target_counts

GAP = "[X][X]"


def covers(symbols, words):
    if not symbols or not words:
        return not symbols and not words
    if symbols[0] == GAP:
        return any(covers(symbols[1:], words[n:]) for n in range(1, len(words) + 1))
    return symbols[0] == words[0] and covers(symbols[1:], words[1:])


def test_filter_keeps_every_rule_that_matches(tmp_path):
    words = list("abcabbaccacb")
    spans = [words[i : i + n] for i in range(len(words)) for n in range(1, 11)]
    sides = [side for n in range(1, 6) for side in product(["a", "b", "c", GAP], repeat=n)]
    sides = [s for s in sides if set(s) != {GAP} and f"{GAP} {GAP}" not in " ".join(s)]
    lines = {side: f"{' '.join(side)} [X] ||| x [X]" for side in sides}
    rules, text = write(tmp_path / "rules", *lines.values()), " ".join(words)

    filter_rules(rules, [write(tmp_path / "text", text)], tmp_path / "kept")

    kept = set(lines_of(tmp_path / "kept"))
    assert {lines[s] for s in sides if any(covers(s, span) for span in spans)} <= kept
    assert {line for side, line in lines.items() if "a a" in " ".join(side)}.isdisjoint(kept)


def test_inverse_probability_counts_the_rules_that_were_dropped(tmp_path):
    extract = write(
        tmp_path / "extract",
        "a b [X] ||| x [X] ||| 1-0 ||| 0.5 ||| ",
        "c [X] ||| x [X] ||| 0-0 ||| 1.5 ||| ",
    )
    line = "a b [X] ||| x [X] ||| {} 0.1 1 0.2 ||| 1-0 ||| {} 0.5 0.5 ||| |||"
    restore_target_counts(write(tmp_path / "rules", line.format(1, 0.5)), extract, tmp_path / "out")
    assert lines_of(tmp_path / "out") == [line.format(0.25, 2)]

    invert_extract(extract, tmp_path / "inverse")
    assert lines_of(tmp_path / "inverse")[0] == "x [X] ||| a b [X] ||| 0-1 ||| 0.5 ||| "
