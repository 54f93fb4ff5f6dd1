import gzip
import sys

import pytest
from support.stored_model import MODEL

from lrhiero.cli.app import main
from lrhiero.documents import files

DOG = "Der Hund schläft."
HEADER = 'msgid ""\nmsgstr "Language: en\\nContent-Type: text/plain; charset=UTF-8\\n"\n\n'
EMPTY = f'{HEADER}msgid "{DOG}"\nmsgstr ""\n'
FILLED = f'{HEADER}#, fuzzy\nmsgid "{DOG}"\nmsgstr "The dog sleeps."\n'
REVIEWED = FILLED.replace("#, fuzzy\n", "")
XLIFF = f'<xliff version="1.2"><file><body><trans-unit><source>{DOG}</source>{{}}'
XLIFF += "</trans-unit></body></file></xliff>"


@pytest.fixture
def translate(tmp_path, monkeypatch, capsys):
    """Writes files, runs the command among them, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(arguments, written, model=MODEL):
        for name, text in {"stdin": "", **written}.items():
            (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
        with (tmp_path / "stdin").open() as stdin:
            monkeypatch.setattr(sys, "stdin", stdin)
            return main(["translate", str(model), *arguments.split()]), *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("arguments", "content", "expected"),
    [
        ("a.POT", EMPTY, FILLED),
        ("catalog", EMPTY, FILLED),
        ("a.po.gz", gzip.compress(EMPTY.encode(), mtime=0), FILLED),
        ("a.htm", f"<p>{DOG}", "<p>The dog sleeps."),
        ("a.md", f"# {DOG}\r\n\r\n    {DOG}", f"# The dog sleeps.\r\n\r\n    {DOG}"),
        ("a.md", "", ""),
        ("a.md --format lines", f"    {DOG}", "The dog sleeps.\n"),
        ("test.de --tokens", DOG, "the dog sleeps .\n"),
    ],
)
def test_the_format_is_told_from_the_file(translate, arguments, content, expected):
    assert translate(arguments, {arguments.split()[0]: content})[:2] == (0, expected)


def test_standard_input_is_lines_unless_a_format_is_named(translate):
    assert translate("--format po", {"stdin": EMPTY})[:2] == (0, FILLED)
    assert translate("", {"stdin": f"<html>\n    {DOG}"})[1] == "<html>\nThe dog sleeps.\n"


@pytest.mark.parametrize(
    ("arguments", "content", "expected"),
    [
        ("", f"{DOG}\n", 'The "R&D" hound sleeps.\n'),
        ("--format po", EMPTY, r'msgstr "The \"R&D\" hound sleeps."'),
        ("--format xliff", XLIFF.format(""), '>The "R&amp;D" hound sleeps.</target>'),
        ("--format html", "<p>Der <b>Hund</b> schläft.", '<b>"R&amp;D" hound</b> sleeps.'),
        ("--format markdown", "Der *Hund* schläft. `Hund`", '*"R&D" hound* sleeps. `Hund`'),
    ],
)
def test_a_glossarys_terms_are_used_and_spelled_for_the_format(
    translate, arguments, content, expected
):
    written = {"stdin": content, "terms.csv": 'en,de\n"""R&D"" hound",Hund\n'}
    status, output, _ = translate(f"--glossary terms.csv {arguments}", written)
    assert status == 0 and expected in output


def test_a_catalog_is_filled_in_its_place_behind_a_link(translate, tmp_path):
    catalog = tmp_path / "a.po"
    catalog.touch(mode=0o600)
    (tmp_path / "link.po").symlink_to(catalog)
    assert translate("a.po --output link.po", {"a.po": EMPTY}) == (0, "", "")
    assert (catalog.read_text("utf-8"), catalog.stat().st_mode & 0o777) == (FILLED, 0o600)


def test_an_output_without_reviewed_translations_is_replaced(translate, tmp_path):
    for _ in range(2):
        assert translate("a.xml --output new/b.xlf.gz", {"a.xml": XLIFF.format("")})[0] == 0
    assert b">The dog sleeps.<" in gzip.decompress((tmp_path / "new/b.xlf.gz").read_bytes())


@pytest.mark.parametrize(
    ("arguments", "written", "message"),
    [
        ("a.pot --output b", {"a.pot": EMPTY, "b": REVIEWED}, "b, line 4: this translation is not"),
        ("a.pot --output b", {"a.pot": EMPTY, "b": "notes"}, "b, line 1: it cannot be checked"),
        (
            "a.xlf --output b",
            {"a.xlf": XLIFF.format(""), "b": XLIFF.format("\n<target>Zzz</target>")},
            "b, line 2: this translation is not in a.xlf",
        ),
        ("a.po --output a.po", {"a.po": EMPTY + "oops"}, "a.po, line 6: 'oops' is not valid"),
        ("a.md --output a.md", {"a.md": DOG}, "a.md: the translation would replace its source"),
        ("--output stdin", {"stdin": DOG}, "would replace its source"),
        ("a.md --output b", {"a.md": b"\n\xe4", "b": "old"}, "a.md, line 2: the text is not valid"),
        ("a.md --output .", {"a.md": DOG}, "name a file for the output"),
        ("a.md --output b.xz", {"a.md": DOG}, "only as .gz"),
        ("--glossary g.tsv --output g.tsv", {"g.tsv": "a\tb"}, "would replace the input g.tsv"),
        ("--glossary g.tsv --output b", {"g.tsv": "de\ten\na\tb\nc", "b": "old"}, "g.tsv, line 3"),
        ("--glossary g.tsv", {}, "g.tsv: no such file"),
        ("a.md --nbest 2", {"a.md": DOG}, "are for lines"),
        ("a.json", {"a.json": "{}"}, "add --format lines"),
        ("a.mo", {"a.mo": b"\xde\x12\x04\x95"}, "msgunfmt"),
        ("a.md", {"a.md": b"%PDF-1.4\n"}, "a PDF document"),
        ("a.po", {"a.po": gzip.compress(EMPTY.encode(), mtime=0)[:-9]}, "cut short"),
        ("b.po", {}, "b.po: no such file"),
        (".", {}, "this is a folder"),
    ],
)
def test_an_error_leaves_every_file_as_it_was(translate, tmp_path, arguments, written, message):
    status, output, errors = translate(arguments, written)
    assert (status, output) == (1, "") and message in errors
    before = {n: t.encode() if isinstance(t, str) else t for n, t in written.items()}
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"stdin": b""} | before


def test_a_file_that_is_saved_meanwhile_is_not_replaced(translate, tmp_path, monkeypatch):
    def save(translator, document):
        (tmp_path / "a.po").write_text(REVIEWED, "utf-8")
        return FILLED.encode()

    monkeypatch.setattr(files, "translate_document", save)
    status, _, errors = translate("a.po --output a.po", {"a.po": EMPTY})
    assert status == 1 and "changed in the meantime" in errors
    assert (tmp_path / "a.po").read_text("utf-8") == REVIEWED
