"""What the systems were trained and tested on."""

from collections.abc import Iterator

from lrhiero.config.builtin import GETTEXT_WHEELS
from lrhiero.corpus.preparing.prepared_files import PreparedSet, PreparedTraining
from lrhiero.experiment_paths import Build
from lrhiero.report.blocks import Block, Cell, Rows, Section, Table, count_cell
from lrhiero.report.result import read_json, read_optional_json
from lrhiero.report.study import Study

Row = list[Cell | str]


def corpus(study: Study) -> Section:
    texts = {build.shared: build for build in (result.build for result in study.results)}
    named = {_name(build): build for build in texts.values()}
    pairs = {pair: study.baseline(pair).build for pair in study.pairs}
    blocks: list[Block] = [
        Table(
            "corpus-warnings",
            "Warnings about the data",
            "The systems were trained and scored on the files as they are.",
            ["Warning"],
            [
                Rows([[Cell(text, style="statement")] for text in warnings], pair)
                for pair, warnings in study.warnings().items()
            ],
        ),
        Table(
            "corpus-training",
            "Training text",
            "After cleaning, in tokens as the systems see them.",
            [
                "Pair",
                "Sentence pairs",
                "Source words",
                "Target words",
                "Source types",
                "Target types",
            ],
            [Rows([[name, *_training(build)] for name, build in named.items()])],
        ),
        Table(
            "corpus-sets",
            "Dev and test sets",
            "An unknown word is a source word that the training text lacks.",
            [
                "Set",
                "Origin",
                "Sentences",
                "References",
                "Source words",
                "Unknown words",
                "Also in training",
            ],
            [Rows(list(_sets(build)), name) for name, build in named.items()],
        ),
        *_credit(study),
        Table(
            "corpus-cleaning",
            "What became of the training pairs",
            "",
            ["Pairs", "Count"],
            [Rows(list(_cleaning(build)), name) for name, build in named.items()],
            folded=True,
        ),
        Table(
            "corpus-labels",
            "Source labels",
            "A sentence without a parse has only the plain `X`.",
            ["Text", "Origin", "Sentences", "Without a parse", "Labelled spans", "Distinct labels"],
            [Rows(list(_labels(build)), pair) for pair, build in pairs.items()],
            folded=True,
        ),
    ]
    return Section("corpus", "Corpus", "The corpus", blocks)


def uses_builtin_corpus(study: Study) -> bool:
    return any(each.builtin for pair in study.experiment.pairs.values() for each in pair.train)


def _name(build: Build) -> str:
    size = build.system.training_size
    return f"{build.pair_name}, {size:,} pairs" if size else build.pair_name


def _training(build: Build) -> list[Cell]:
    counts = read_json(PreparedTraining(build.text("train")).statistics)
    sides = [counts[side][key] for key in ("words", "vocabulary") for side in ("source", "target")]
    return list(map(count_cell, [counts["pairs"], *sides]))


def _sets(build: Build) -> Iterator[Row]:
    for name in ("dev", *build.test_sets):
        counts = read_json(PreparedSet(build.text(name)).statistics)
        yield [
            name,
            "held out" if counts["held_out"] else "given",
            *(count_cell(counts[key]) for key in ("sentences", "references", "source_words")),
            count_cell(counts["unknown_words"], counts["source_words"]),
            count_cell(counts["in_training"], counts["sentences"]),
        ]


def _cleaning(build: Build) -> Iterator[Row]:
    counts = read_json(PreparedTraining(build.text("train")).statistics)
    fates = [(f"read from {each['name']}", each["read"]) for each in counts["corpora"]]
    fates += [(f"dropped: {reason}", count) for reason, count in counts["dropped"].items()]
    fates += [("held out for dev and test", counts["held_out"]), ("trained on", counts["pairs"])]
    return ([fate, count_cell(count, counts["read"])] for fate, count in fates)


def _labels(build: Build) -> Iterator[Row]:
    for name in ("train", "dev", *build.test_sets):
        if counts := read_optional_json(build.labels(name).with_suffix(".json")):
            yield [
                name,
                counts["origin"],
                count_cell(counts["sentences"]),
                count_cell(counts["without_parse"], counts["sentences"]),
                count_cell(sum(counts["labels"].values())),
                count_cell(len(counts["labels"])),
            ]


def _credit(study: Study) -> Iterator[Table]:
    if uses_builtin_corpus(study):
        rows = [[wheel.requirement, wheel.licence, wheel.homepage] for wheel in GETTEXT_WHEELS]
        caption = (
            "The built-in corpus is the messages of these programs, as their translators wrote"
            " them, and the sentences in this report stay under their licences. It is small, and it"
            " is not the papers' data, so its scores don't compare with theirs."
        )
        columns = ["Package", "Licence", "Home"]
        yield Table(
            "corpus-credit", "Credit for the built-in corpus", caption, columns, [Rows(rows)]
        )
