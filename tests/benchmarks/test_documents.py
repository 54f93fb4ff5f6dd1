from support.documents import WORDS, dictionary
from support.texts import write

from benchmarks import documents


def test_files_are_counted_by_what_became_of_them(tmp_path, monkeypatch):
    texts = {"a.md": "*hund*\n\nanna", "b.md": "katze", "c.xlf": "<xliff>"}
    files = [write(tmp_path / name, text) for name, text in texts.items()]
    rows, faults = documents.measure(dictionary(**WORDS), files, tmp_path / "out")
    assert [list(row.values()) for row in rows] == [
        ["markdown", 2, 0, 2, 2, 0],
        ["xliff", 1, 1, 0, 0, 0],
    ]
    assert len(faults) == 1 and (tmp_path / "out/1-a.md").read_text() == "*dog*\n\nanna\n"

    monkeypatch.setattr(documents, "translate_contents", lambda _, contents: ["# cat"])
    _, faults = documents.measure(dictionary(), files[1:2], tmp_path / "out")
    assert faults == [f"{files[1]}\tits structure has changed"]
