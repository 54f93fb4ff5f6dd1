import math

import pytest
from released import surface
from released.fixtures import stored_json

CONFIGS, SYSTEMS = stored_json("configs.json"), stored_json("systems.json")


def allows(today, released):
    """Whether one kind of value takes in another."""

    def bound(limits, name, sign):
        strict = f"exclusive{name.capitalize()}"
        return sign * limits.get(name, limits.get(strict, sign * math.inf)), strict not in limits

    return (
        today["type"] in (released["type"], "number" if released["type"] == "integer" else None)
        and ("enum" not in today or set(released.get("enum", [None])) <= set(today["enum"]))
        and today.get("pattern") in (None, released.get("pattern"))
        and set(today.get("required", ())) <= set(released.get("required", ()))
        and bound(today, "minimum", -1) >= bound(released, "minimum", -1)
        and bound(today, "maximum", 1) >= bound(released, "maximum", 1)
    )


def within(part, whole):
    """`whole`, with only the keys of `part` at each depth."""
    if not (isinstance(part, dict) and isinstance(whole, dict)):
        return whole
    return {key: within(value, whole[key]) for key, value in part.items() if key in whole}


def test_every_key_takes_every_value_that_it_took():
    today = surface.config_keys()
    refused = [
        (key, kind)
        for key, kinds in stored_json("config_keys.json").items()
        for kind in kinds
        if not any(allows(each, kind) for each in today.get(key, ()))
    ]
    assert refused == []


@pytest.mark.parametrize(
    "narrower",
    [{"type": "string"}, {"enum": [1]}, {"minimum": 2}, {"maximum": 9}, {"required": ["new"]}],
)
def test_the_check_sees_each_way_of_narrowing_a_key(narrower):
    released = {"type": "integer", "minimum": 1}
    assert allows(released, released) and not allows(released | narrower, released)


@pytest.mark.parametrize("name", CONFIGS)
def test_a_config_gives_the_pairs_and_systems_that_it_gave(examples, tmp_path, name):
    experiment = surface.load_with_stand_ins(examples / name, tmp_path)
    assert surface.outline(experiment) == CONFIGS[name]


def test_every_name_of_a_system_stands_for_the_same_grammar_and_decoder(tmp_path):
    for system in surface.load_systems(list(SYSTEMS), tmp_path):
        released = SYSTEMS[system["name"]]
        assert within(released["grammar"], system["grammar"]) == released["grammar"]
        for key in ("decoder", "pruning", "orientations", "right_boundary", "queue_diversity"):
            assert system["search"][key] == released["search"][key], (system["name"], key)


def test_a_system_that_spells_out_every_setting_keeps_them_all(tmp_path):
    entries = [{"name": name, **settings} for name, settings in SYSTEMS.items()]
    for entry, system in zip(entries, surface.load_systems(entries, tmp_path), strict=True):
        assert within(entry, system) == entry
