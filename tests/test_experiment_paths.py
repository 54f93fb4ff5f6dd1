import pytest

from lrhiero.corpus.config_file import load_experiment
from lrhiero.experiment_paths import builds_of, folder_name

PARTS = ("lm", "phrases", "counts", "grammar", "reordering", "untuned", "tuned")


@pytest.mark.parametrize(
    ("change", "differing"),
    [
        ("search: {pop_limit: 200}", set()),
        ("search: {pop_limit: 20}", {"untuned", "tuned"}),
        ("tuning: {seed: 2}", {"tuned"}),
        ("tuning: {runs: 3}", set()),
        ("lm: {order: 3}", {"lm", "untuned", "tuned"}),
        ("reordering: {alpha: 1}", {"reordering", "untuned", "tuned"}),
        ("scoring: {count_features: true}", {"grammar", "untuned", "tuned"}),
        ("grammar: {gaps: 3}", set(PARTS) - {"lm", "phrases"}),
        ("training_size: 100", set(PARTS)),
    ],
)
def test_systems_share_all_that_a_setting_leaves_alone(tmp_path, change, differing):
    (tmp_path / "c.yaml").write_text(
        "pairs: {de-en: {train: {builtin: gettext}}}\n"
        f"systems: [gnf-2-lrm, {{name: other, base: gnf-2-lrm, {change}}}]"
    )
    one, other = builds_of(load_experiment(tmp_path / "c.yaml"))
    assert {part for part in PARTS if getattr(one, part) != getattr(other, part)} == differing


def test_any_name_gives_one_folder_of_its_own():
    names = ["..", "a/b", "a%2Fb", "{pair}", "_shared", "--help", "ü" * 200, "ü" * 201]
    folders = list(map(folder_name, names))
    assert len(set(folders)) == len(names)
    for folder in folders:
        assert not set(folder) & set("/{}") and folder[0] not in "._-"
        assert len(folder.encode()) < 255
    assert folder_name("gnf-2+pop_limit=5 für") == "gnf-2+pop_limit=5 für"
