import gzip
import json
import subprocess
import sys

import pytest
from support.exchange import COMMAND
from support.stored_model import MODEL

from lrhiero.cli.app import main
from lrhiero.corpus.reading.text import MAX_LINE_LENGTH
from lrhiero.exchange.weights.nbest_format import parse_entry

DOG, BEAR = "Der Hund schläft.", "Der Bär frisst."


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs a command on some input, and gives its status, its lines and its errors."""

    def run(name, *options, stdin=b"", model=MODEL):
        (tmp_path / "input").write_bytes(stdin.encode() if isinstance(stdin, str) else stdin)
        with (tmp_path / "input").open() as file:
            monkeypatch.setattr(sys, "stdin", file)
            status = main([name, str(model), *options])
        output = capsys.readouterr()
        return status, output.out.split("\n")[:-1], output.err

    return run


@pytest.mark.parametrize(
    ("stdin", "options"),
    [
        (f"{DOG}\n\n{BEAR}", []),
        (f"{DOG}\r\n \r\n{BEAR}\r\n".encode("utf-16"), ["--threads", "2"]),
        (f"{DOG}\r\r{BEAR}\r", []),
        (gzip.compress(f"{DOG}\n\n{BEAR}\n".encode("latin-1"), mtime=0), ["--encoding", "latin-1"]),
        ("Der\u2028Hund\rschläft.\n\f\nDer\x85Bär\0frisst.\n", []),
    ],
)
def test_a_line_comes_out_for_each_line(command, stdin, options):
    status, lines, _ = command("translate", *options, stdin=stdin)
    assert (status, lines) == (0, ["The dog sleeps.", "", "The bear eats."])


def test_no_input_gives_no_output(command):
    assert command("translate") == (0, [], "")


@pytest.mark.parametrize(
    ("line", "answer", "cause"),
    [
        (b"Anna \xe4", "Anna \ufffd", "not valid utf-8; name its encoding with --encoding"),
        (b"a " * MAX_LINE_LENGTH, "", "over 1,000,000 characters"),
    ],
    ids=["bytes", "length"],
)
def test_a_bad_line_is_named_and_the_rest_is_translated(command, caplog, line, answer, cause):
    status, lines, _ = command("translate", stdin=b"\n".join([line, DOG.encode(), line, b"Anna"]))
    assert (status, lines) == (1, [answer, "The dog sleeps.", answer, "Anna"])
    assert "standard input, line 3: " in caplog.text
    assert cause in caplog.text


def test_nbest_lists_are_in_the_format_of_moses(command):
    _, lines, _ = command("translate", "--nbest", "2", "--tokens", stdin=f"{DOG}\n\n{BEAR}\n")
    entries = list(map(parse_entry, lines))
    assert [entry.sentence for entry in entries] == [0, 0, 1, 2, 2]
    assert (entries[0].text, entries[0].features["words"]) == ("the dog sleeps .", 4)


def test_json_lines_hold_the_alignment_and_the_derivation(command):
    _, lines, _ = command("translate", "--json", "--nbest", "2", stdin="Heute schläft Anna.\n\n")
    line, blank = map(json.loads, lines)
    assert line["text"] == line["nbest"][0]["text"] == "Today Anna sleeps."
    assert line["source"] == ["heute", "schläft", "anna", "."]
    assert line["alignment"] == [[0, 0], [1, 2], [2, 1], [3, 3]]
    assert line["derivation"][0]["span"] == [0, 4]
    assert (blank["text"], blank["derivation"]) == ("", [])


def test_what_is_no_model_is_refused(command, tmp_path):
    status, lines, errors = command("translate", model=tmp_path / "absent")
    assert (status, lines) == (1, [])
    assert errors.endswith("absent: not an lrhiero model: there is no such folder\n")


@pytest.mark.parametrize("threads", ["1", "2"])
def test_each_line_is_answered_at_once_and_a_closed_pipe_ends_quietly(threads):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    arguments = [*COMMAND, "translate", MODEL, "--threads", threads]
    with subprocess.Popen(arguments, bufsize=0, **pipes) as process:
        for sentence, answer in ((DOG, b"The dog sleeps.\n"), ("", b"\n")):
            process.stdin.write(f"{sentence}\n".encode())
            assert process.stdout.readline() == answer
        process.stdout.close()
        process.stdin.write(b"Anna\n")
        assert (process.wait(120), process.stderr.read()) == (0, b"")


def test_explain_shows_the_tree_and_the_scores(command):
    status, lines, _ = command("explain", "Anna hat [bold]\x1b gesehen.")
    assert status == 0
    assert "\x1b" not in "".join(lines)
    assert any("bold" in line and "copied" in line for line in lines)
    scores = [float(line.split()[-1]) for line in lines[lines.index("", 4) + 2 :]]
    assert sum(scores[:-1]) == pytest.approx(scores[-1], abs=0.01)


def test_rules_lists_the_best_of_each_span(command):
    _, lines, _ = command("rules", "--limit", "1", stdin="Der Hund\nxyz\n")
    assert [line.split("  ")[0] for line in lines] == ["Span", "0:2", "0:1", "1:2"]
    assert "[X] ||| hund ||| dog" in lines[3]
