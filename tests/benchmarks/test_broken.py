import csv

from support.stories import stories
from support.texts import write

from benchmarks.broken.trials import measure_noticing


def test_each_kind_of_damage_is_noticed_and_sound_text_is_not(tmp_path):
    for language, lines in zip(("de", "en"), stories(300), strict=True):
        write(tmp_path / f"de-en/train.{language}", *lines)
    measure_noticing([tmp_path / "de-en"], tmp_path, count=12, sizes=[100], seed=1)
    with (tmp_path / "broken.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert [row["noticed"] for row in rows] == ["2"] * 6 + ["12"]
    assert rows[-1]["warned of before the damage"] == "0"
