"""The commented config that `lrhiero init` writes."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import yaml

from lrhiero.config.corpus import CleaningSettings, TrainingSettings
from lrhiero.config.languages import UNDETERMINED, languages_in
from lrhiero.corpus.finding.heap import FoundPair
from lrhiero.corpus.reading.archives import MemberPath

_COMMENT_COLUMN = 36


def config_lines(
    name: str,
    pairs: Sequence[FoundPair],
    systems: Sequence[str],
    directory: Path,
    encoding: str | None,
) -> list[str]:
    """Files under `directory`, where the config is to be, get relative paths."""
    lines = [
        "# `lrhiero check` tests this file and the data, and `lrhiero run` runs the experiment.",
        "",
        _commented(f"name: {_yaml(name)}", "outputs go to results/NAME/ and reports/NAME/"),
        "",
        "pairs:",
    ]
    names: list[str] = []
    for pair in pairs:
        pair_name = "source-target" if UNDETERMINED in pair.languages else "-".join(pair.languages)
        names.append(f"{pair_name}-{len(names) + 1}" if pair_name in names else pair_name)
        lines.append(f"  {names[-1]}:")
        lines += [f"    {line}" for line in _pair_lines(names[-1], pair, directory, encoding)]
        lines.append("")
    lines += [
        "# gnf-K decodes left to right with up to K gaps in a rule, and -lrm adds the reordering",
        "# model. The baselines are hiero, phrase and phrase-lrm.",
        f"systems: {_yaml(list(systems))}",
        "",
        "# Settings for all systems. A list of values is a sweep: a system for each.",
        "# defaults: {search: {pop_limit: [100, 500]}, tuning: {max_iterations: 10}}",
    ]
    return lines


def _pair_lines(name: str, pair: FoundPair, directory: Path, encoding: str | None) -> Iterator[str]:
    def entry(key: str, value: Any, comment: str = "") -> str:
        return _commented(f"{key}: {_yaml(_with_paths_from(directory, value))}", comment)

    if UNDETERMINED in pair.languages:
        yield entry("# languages", ["de", "en"], "they guide the tokeniser")
    elif languages_in(name) != pair.languages:
        yield entry("languages", list(pair.languages))
    yield entry("tokenized", pair.tokenized, "true uses the tokens as they are")
    if encoding:
        yield entry("encoding", encoding)
    yield "train:"
    for corpus in pair.train:
        first, *others = (entry(*item) for item in corpus.items())
        yield from (f"  - {first}", *(f"    {other}" for other in others))
    for key, files in (("dev", pair.dev), ("test", pair.test)):
        if files:
            yield from (f"{key}:", *(f"  {entry(*item)}" for item in files.items()))
        else:
            size = TrainingSettings.model_fields[f"{key}_size"].default
            yield entry(f"# {key}_size", size, f"with no `{key}`, so many pairs are held out")
    if pair.extra_tests:
        yield "extra_tests:"
        yield from (f"  {entry(_yaml(key), files)}" for key, files in pair.extra_tests.items())
    if pair.monolingual:
        yield entry("monolingual", pair.monolingual, "more text for the language model")
    if pair.lm:
        yield entry("lm", pair.lm)
    yield entry("# casing", "truecase", "lowercase is the default for raw text; or keep")
    if pair.languages[0] == "de" and not any("labels" in corpus for corpus in pair.train):
        yield entry("# split_compounds", True)
    if not encoding:
        yield entry("# encoding", "windows-1250", "for files that are not UTF-8 or UTF-16")
    yield entry("# cleaning", CleaningSettings().model_dump())


def _with_paths_from(directory: Path, value: Any) -> Any:
    match value:
        case MemberPath():
            return {"path": _with_paths_from(directory, value.archive), "member": value.member}
        case {"path": MemberPath() as member, **settings}:
            return _with_paths_from(directory, member) | settings
        case Path():
            path, base = value.parent.resolve() / value.name, directory.resolve()
            return str(path.relative_to(base) if path.is_relative_to(base) else path)
        case dict():
            return {key: _with_paths_from(directory, item) for key, item in value.items()}
        case list():
            return [_with_paths_from(directory, item) for item in value]
    return value


def _yaml(value: object) -> str:
    """On one line, and quoted where YAML would read something else."""
    options: dict[str, Any] = {"allow_unicode": True, "sort_keys": False, "width": sys.maxsize}
    return yaml.safe_dump([value], default_flow_style=True, **options).strip()[1:-1]


def _commented(line: str, comment: str) -> str:
    return f"{line:<{_COMMENT_COLUMN - 2}}  # {comment}" if comment else line
