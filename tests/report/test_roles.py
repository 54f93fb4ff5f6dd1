from lrhiero.report.roles import cast, gap_series, name_for


def names(roles, systems):
    return {role: system.name for role, system in cast(roles, systems).items()}


def test_systems_are_told_by_their_settings(systems_of):
    systems = systems_of(
        {"name": "mine", "base": "hiero", "grammar": {"gaps": 1}},
        {"name": "gnf-2", "grammar": {"gaps": 4}},
        "lr-best",
        defaults={"search": {"pop_limit": 50}},
    )
    roles = ["hiero", "hiero-1nt", "gnf-2", "gnf-4", "gnf-2-lrm"]
    assert names(roles, systems) == {"hiero-1nt": "mine", "gnf-4": "gnf-2"}


def test_k_is_the_number_of_gaps_that_fills_most_roles(systems_of):
    chosen = cast(["gnf-K", "gnf-K-lrm", "gnf-K-nvlrm"], systems_of("gnf-2", "gnf-4", "gnf-4-lrm"))
    assert [system.name for system in chosen.values()] == ["gnf-4", "gnf-4-lrm"]
    assert name_for("gnf-K-nvlrm", chosen) == "gnf-4-nvlrm"


def test_the_most_alike_systems_are_compared(systems_of):
    direct = {"smoothing": "good-turing", "features": "direct"}
    systems = systems_of(
        "hiero", {"base": "hiero", "name": "fair", "scoring": direct}, "soft-syntax"
    )
    assert names(["hiero", "soft-syntax"], systems)["hiero"] == "fair"
    assert names(["hiero"], systems)["hiero"] == "hiero"


def test_points_of_a_sweep_fill_roles_and_make_a_series(systems_of):
    systems = systems_of(
        {"name": "gnf-2", "grammar": {"gaps": [3, 1, 2]}},
        {"name": "soft-syntax", "grammar": {"gaps": [2, 3]}},
        *("gnf-2-lrm", "gnf-4-lrm", "gnf-4-nvlrm"),
    )
    assert names(["soft-syntax", "soft-syntax+gaps=2"], systems) == {
        "soft-syntax": "soft-syntax+gaps=3",
        "soft-syntax+gaps=2": "soft-syntax+gaps=2",
    }
    assert [[s.grammar.gaps for s in each] for each in gap_series(systems)] == [[1, 2, 3], [2, 4]]


def test_more_tuning_runs_keep_a_system_in_its_series(systems_of):
    (series,) = gap_series(systems_of("gnf-1", {"name": "gnf-2", "tuning": {"runs": 3}}, "gnf-3"))
    assert [system.name for system in series] == ["gnf-1", "gnf-2", "gnf-3"]


def test_the_papers_hiero_and_the_fair_one_are_told_apart(systems_of):
    roles, loose = ["hiero", "hiero-loose", "lr-cp"], {"loose_terminals": True}
    both = systems_of("hiero", {"name": "mine", "base": "hiero", "grammar": loose}, "lr-cp")
    assert names(roles, both) == {"hiero": "hiero", "hiero-loose": "mine", "lr-cp": "lr-cp"}
    assert names(roles, systems_of("hiero-loose")) == {"hiero-loose": "hiero-loose"}
    all_loose = systems_of("hiero", "hiero-fisher", defaults={"grammar": loose})
    assert len(cast(["hiero", "hiero-fisher"], all_loose)) == 2
