"""The JSON schema of a config as users write it, sweeps included."""

import json
from typing import Any

from lrhiero.config.catalog import common_names
from lrhiero.config.resolution import Config, SystemEntry
from lrhiero.config.sweeps import LIST_SETTINGS

Schema = dict[str, Any]


def schema_text() -> str:
    schema, entry = Config.model_json_schema(), SystemEntry.model_json_schema()
    sections = entry.pop("$defs")
    naming = {key: entry["properties"].pop(key) for key in ("name", "base", "pairs")}
    for section in (entry, *sections.values()):
        _allow_sweeps(section)
    name = {"type": "string", "examples": common_names()}
    naming["base"] |= name
    naming["pairs"]["anyOf"].append({"type": "string"})
    schema["$defs"] |= sections
    schema["properties"]["defaults"] |= {"properties": entry["properties"]}
    schema["properties"]["defaults"]["additionalProperties"] = False
    with_name = entry | {"properties": naming | entry["properties"]}
    schema["properties"]["systems"]["items"] = {"anyOf": [name, with_name]}
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema"} | schema
    return json.dumps(_without_noise(schema), indent=1, ensure_ascii=False) + "\n"


def _allow_sweeps(section: Schema) -> None:
    section.pop("required", None)  # The named system may give it.
    for key, setting in section["properties"].items():
        if "$ref" not in json.dumps(setting) and key not in LIST_SETTINGS:
            notes = {
                note: setting.pop(note) for note in ("description", "default") if note in setting
            }
            several = {"type": "array", "items": setting, "minItems": 1}
            section["properties"][key] = notes | {"anyOf": [setting, several]}


def _without_noise(schema: Any) -> Any:
    """Titles only repeat the keys, and a section's default only repeats those of its settings."""
    if isinstance(schema, list):
        return list(map(_without_noise, schema))
    if not isinstance(schema, dict):
        return schema
    return {
        key: _without_noise(value)
        for key, value in schema.items()
        if key != "title" and not (key == "default" and isinstance(value, dict))
    }
