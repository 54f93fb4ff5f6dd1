import pytest

from lrhiero.report.differences import lacks_loose_phrases, other_differences

LIMITS = ["grammar.max_initial_length", "grammar.max_source_length"]
SYNTAX = ["grammar.gaps", "grammar.max_source_length", "scoring.features", "scoring.smoothing"]


def mine(base, **settings):
    return {"name": "mine", "base": base, **settings}


@pytest.mark.parametrize(
    ("entries", "settings"),
    [
        (["soft-syntax", "hiero"], SYNTAX),
        (["lr-cp", "hiero"], ["grammar.loose_terminals", "search.max_span"]),
        ([mine("lr-cp", search={"max_span": 10}), "hiero-loose"], []),
        (["gnf-4", "lr-cp"], LIMITS),
        (["gnf-4-lrm", "gnf-2"], []),
        (["hiero-loose", "hiero"], []),
        (["hiero-fisher", "hiero"], []),
        (["vb-pruned", "hiero"], ["grammar.gaps"]),
        (["phrase-lrm", "phrase"], []),
        ([mine("gnf-3", tuning={"runs": 3, "seed": 5}), "gnf-2"], []),
        ([mine("gnf-3", class_lm={}), "gnf-2"], ["class_lm.classes"]),
        ([mine("gnf-2", lm={"order": 3}), "gnf-2"], []),
        ([mine("gnf-2", lm={"order": [3]}, training_size=9), "gnf-2"], ["training_size"]),
    ],
)
def test_what_differs_beside_the_thing_compared(systems_of, entries, settings):
    assert [each.setting for each in other_differences(*systems_of(*entries))] == settings


def test_a_difference_gives_both_values(systems_of):
    differences = other_differences(*systems_of("soft-syntax", "hiero"))
    assert str(differences[2]) == "scoring.features direct against standard"


def test_only_the_papers_hiero_lacks_loose_phrases(systems_of):
    hiero, loose, gnf, greedy = systems_of("hiero", "hiero-loose", "gnf-2", "greedy")
    assert lacks_loose_phrases(hiero, gnf)
    assert not lacks_loose_phrases(loose, gnf) and not lacks_loose_phrases(hiero, greedy)
