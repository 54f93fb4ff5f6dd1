from support.texts import lines_of, write

from lrhiero.workflow import leftovers


def names_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_the_last_whole_report_is_kept_aside_through_failed_runs(tmp_path):
    for name in ("index.html", "tables/bleu.csv", "my-notes.txt"):
        write(tmp_path / name, "whole")
    leftovers.set_report_aside(tmp_path)
    write(tmp_path / "tables/bleu.csv", "of a report that failed")
    leftovers.set_report_aside(tmp_path)
    assert lines_of(tmp_path / "_outdated/tables/bleu.csv") == ["whole"]
    assert names_in(tmp_path) == {
        "_outdated/index.html",
        "_outdated/tables/bleu.csv",
        "my-notes.txt",
    }
    leftovers.discard_outdated_report(tmp_path)
    assert names_in(tmp_path) == {"my-notes.txt"}


def test_what_dropped_jobs_left_is_hidden_from_the_report_until_they_are_back(tmp_path):
    logs = [tmp_path / f"logs/translate-{name}.log" for name in ("test", "other")]
    outputs = [tmp_path / name for name in ("test.out", "own-reach.json", "labels/dev.json")]
    for path in (*outputs, *(log.with_suffix(".cost.json") for log in logs)):
        write(path, "{}")
    before = names_in(tmp_path)
    leftovers.hide_unplanned([], logs[:1])
    assert names_in(tmp_path) & before == {"test.out", "logs/translate-test.cost.json"}
    leftovers.hide_unplanned(outputs, logs)
    assert names_in(tmp_path) == before
