"""All that a program or a config can name, as plain data, for the release and for today's code."""

import dataclasses
import inspect
import json
import re
import shutil
from pathlib import Path
from typing import get_type_hints

import lrhiero
from lrhiero.cli.app import _COMMANDS, _app
from lrhiero.config.schema import schema_text
from lrhiero.corpus.config_file import load_experiment

_LIMITS = ("type", "enum", "minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum", "pattern")


def signatures():
    """Of the public functions and methods: each parameter's name, kind and default."""
    functions = {}
    for name in lrhiero.__all__:
        if inspect.isfunction(value := getattr(lrhiero, name)):
            functions[name] = value
        elif inspect.isclass(value):
            for member in vars(value):
                is_public = member[0] != "_" or (member == "__init__" and name != "Translator")
                if is_public and inspect.isroutine(method := getattr(value, member)):
                    functions[f"{name}.{member}"] = method
    return {
        name: [
            [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
            for p in inspect.signature(function).parameters.values()
        ]
        for name, function in functions.items()
    }


def attributes():
    """Of the public classes, and of the rule in a `MatchedRule`."""
    classes = [getattr(lrhiero, name) for name in lrhiero.__all__]
    classes.append(get_type_hints(lrhiero.MatchedRule)["rule"])
    return {
        each.__name__: [
            *(f.name for f in (dataclasses.fields(each) if dataclasses.is_dataclass(each) else ())),
            *(name for name, member in vars(each).items() if isinstance(member, property)),
        ]
        for each in filter(inspect.isclass, classes)
    }


def arguments():
    """By keys such as `pack --lm`. A positional argument goes by its place."""
    app = _app()
    return {
        f"{command} {name}": {
            "required": argument.required,
            "choices": list(argument.get_choices() or ()),
            "values": list(argument.token_count()),
        }
        for commands in _COMMANDS.values()
        for command in commands
        for argument in app[command].assemble_argument_collection()
        for name in (argument.names if argument.index is None else [argument.index])
    }


def config_keys():
    """By keys such as `systems[].search.pop_limit`, the kinds of value that the schema allows."""
    schema, keys = json.loads(schema_text()), {}

    def visit(node, path):
        if "$ref" in node:
            return visit(schema["$defs"][node["$ref"].rpartition("/")[2]], path)
        if "const" in node:
            node = node | {"enum": [node["const"]]}
        if "type" in node:
            limits = {name: node[name] for name in (*_LIMITS, "required") if name in node}
            if limits not in keys.setdefault(path, []):
                keys[path].append(limits)
        below = [(path, each) for each in node.get("anyOf", ())]
        below += [(f"{path}.{key}", each) for key, each in node.get("properties", {}).items()]
        below += [(f"{path}[]", each) for each in [node.get("items"), *node.get("prefixItems", ())]]
        below.append((f"{path}.*", node.get("additionalProperties")))
        for place, each in below:
            if isinstance(each, dict):
                visit(each, place.lstrip("."))
        return None

    visit(schema, "")
    return keys


def load_with_stand_ins(config, directory):
    """The papers' configs name corpora that a user must bring."""
    copy = Path(shutil.copy(config, directory))
    (directory / "data").mkdir(exist_ok=True)
    for name in re.findall(r"data/[\w.-]+", copy.read_text("utf-8")):
        (directory / name).write_text("a\n")
    return load_experiment(copy)


def load_systems(entries, directory):
    """The settings of each entry of `systems`."""
    config = {"pairs": {"de-en": {"train": {"builtin": "gettext"}}}, "systems": entries}
    (directory / "systems.yaml").write_text(json.dumps(config))
    systems = load_experiment(directory / "systems.yaml").systems
    return [system.model_dump(mode="json", exclude={"sweep", "swept"}) for system in systems]


def outline(experiment):
    """What a config's results are called, and what kind of system each is."""

    def kind(system):
        grammar, search = system.grammar, system.search
        methods = [part and part.method for part in (system.induction, system.pruning)]
        ways = search.decoder, search.pruning, search.orientations, search.right_boundary
        return " ".join(map(str, [grammar.kind, grammar.gaps, grammar.labels, *methods, *ways]))

    return {
        "name": experiment.name,
        "pairs": list(experiment.pairs),
        "baseline": experiment.baseline_name,
        "systems": {system.name: kind(system) for system in experiment.systems},
    }
