"""What an experiment found, in plain words, for the first screen and the terminal."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from lrhiero.report.blocks import Answer, listed
from lrhiero.report.claims import Finding
from lrhiero.report.differences import named, other_differences
from lrhiero.report.effects import Effect
from lrhiero.report.measures import BLEU, COVERED, LM_QUERIES, RULES, TIME, Measure
from lrhiero.report.result import Result
from lrhiero.report.study import Compared, Study
from lrhiero.report.verdicts import VERDICTS
from lrhiero.report.wording import sensitivity

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")
_MOST_NAMED = 4


def gap_steps(study: Study, pair: str) -> list[Compared]:
    """Each system of the pair's longest series against the one before it."""
    series = study.of_pair(pair, next(iter(study.gap_series[pair]), []))
    return [(more, fewer) for fewer, more in pairwise(series)]


def gap_effects(study: Study, measure: Measure) -> dict[Compared, Effect]:
    """Of each step, and from each series' first system to its last."""
    by_pair = [steps for pair in study.pairs if (steps := gap_steps(study, pair))]
    whole = [(steps[-1][0], steps[0][1]) for steps in by_pair]
    return study.effects(measure, [*(step for steps in by_pair for step in steps), *whole])


def answer(study: Study, findings: Sequence[Finding]) -> Answer:
    steps = [step for pair in study.pairs for step in gap_steps(study, pair)]
    points = _on_gaps(study, steps) if steps else _on_systems(study)
    points["Claims"] = _tally(findings)
    return Answer({label: text.replace("`", "") for label, text in points.items() if text})


def _on_gaps(study: Study, steps: list[Compared]) -> dict[str, str]:
    def by_gap(measure: Measure) -> str:
        changes: dict[str, list[float]] = defaultdict(list)
        for step in steps:
            changes[_gaps(step)].append(study.effect(measure, *step).value)
        return "; ".join(f"{gap} {measure.range_text(each)}" for gap, each in changes.items())

    reach = [(step, each) for step, each in gap_effects(study, COVERED).items() if each.direction]
    found = f"Beyond chance: {_changes(COVERED, reach)}" if reach else "None is beyond chance"
    sizes = " to ".join(dict.fromkeys(f"{n:,}" for n in _ends([len(s[0].reached) for s in steps])))
    times = TIME.range_text([study.effect(TIME, *step).value for step in steps])
    return {
        "BLEU": _bleu_of_gaps(gap_effects(study, BLEU)),
        "Reach": f"Of {sizes} dev references: {by_gap(COVERED)}. {found}.",
        "Size": f"Rules: {by_gap(RULES)}.",
        "Speed": f"LM queries: {by_gap(LM_QUERIES)}. Each step took {times} the CPU time.",
        "Baseline": " ".join(_against_baselines(study, steps)),
    }


def _ends(values: list[int]) -> tuple[int, int]:
    return min(values), max(values)


def _gaps(step: Compared) -> str:
    more, fewer = (result.system.grammar.gaps for result in step)
    if more - fewer == 1 and more <= len(_ORDINALS):
        return f"the {_ORDINALS[fewer]} gap"
    return f"going from {fewer} to {more} gaps"


def _changes(measure: Measure, changes: list[tuple[Compared, Effect]]) -> str:
    by_gap: dict[str, list[str]] = defaultdict(list)
    for step, effect in changes:
        by_gap[_gaps(step)].append(f"{step[0].pair} ({measure.change_text(effect.value)})")
    return "; ".join(f"{gap} on {listed(pairs)}" for gap, pairs in by_gap.items())


def _bleu_of_gaps(effects: dict[Compared, Effect]) -> str:
    sentences = []
    for direction, verb in ((1, "rises"), (-1, "falls")):
        if found := [(step, each) for step, each in effects.items() if each.direction == direction]:
            sentences.append(f"It {verb} with {_changes(BLEU, found)}.")
    rest = [effect for effect in effects.values() if not effect.direction]
    if rest:
        start = "No other difference" if sentences else "No difference"
        changes = BLEU.range_text([effect.value for effect in rest])
        sentences.append(f"{start} was found: a change of {changes} is within chance.")
    return " ".join(filter(None, [*sentences, sensitivity(rest or effects.values())]))


def _against_baselines(study: Study, steps: list[Compared]) -> Iterator[str]:
    """The system with most gaps, as the table of all results judges it."""
    in_series = {result for step in steps for result in step}
    widest = {more.pair: more for more, _ in steps}.values()
    groups: dict[tuple[str, str], list[str]] = defaultdict(list)
    differences = {}
    for result in widest:
        against = [
            (study.baseline(result.pair), study.against_baseline().get(result)),
            (study.fair_hiero(result), study.against_fair_hiero().get(result)),
        ]
        for other, effect in against:
            if other and effect and other not in in_series:
                change = BLEU.change_text(effect.value) + "*" * abs(effect.direction)
                groups[result.name, other.name].append(f"{change} on {result.pair}")
                differences[result.name, other.name] = other_differences(
                    result.system, other.system
                )
    said: set[str] = set()
    for names, changes in groups.items():
        yield f"BLEU of {' against '.join(names)}: {', '.join(changes)}."
        settings = {each.setting for each in differences[names]}
        if said and settings < said:
            gone = listed(sorted(said - settings))
            yield f"That comparison is the fairer, as these two agree in {gone}."
        elif settings:
            yield f"They also differ in {named(differences[names])}."
        said = settings


def _on_systems(study: Study) -> dict[str, str]:
    gains = study.against_baseline()
    if not gains:
        return {}
    baseline, sentences = study.experiment.baseline_name, []
    for direction, side in ((1, "Above"), (-1, "Below")):
        found = [
            f"{result.name} on {result.pair} ({BLEU.change_text(effect.value)})"
            for result, effect in sorted(gains.items(), key=lambda item: -abs(item[1].value))
            if effect.direction == direction
        ]
        if found:
            sentences.append(f"{side} {baseline} beyond chance: {_shortened(found)}.")
    rest = [effect for effect in gains.values() if not effect.direction]
    if rest:
        start = "No other difference" if sentences else f"No difference from {baseline}"
        sentences.append(f"{start} was found.")
    sentences.append(sensitivity(rest or gains.values()))

    alike: dict[str, dict[str, None]] = defaultdict(dict)
    for result in gains:
        if differences := _beside_baseline(study, result):
            alike[differences][result.name] = None
    cautions = [f"{_shortened(list(names))} in {settings}" for settings, names in alike.items()]
    more = "; and more, as the results say" if len(cautions) > 2 else ""
    caution = f"Some differ from {baseline} in more than the thing compared: "
    return {
        "BLEU": " ".join(filter(None, sentences)),
        "Caution": f"{caution}{'; '.join(cautions[:2])}{more}." if cautions else "",
    }


def _beside_baseline(study: Study, result: Result) -> str:
    return named(other_differences(result.system, study.baseline(result.pair).system))


def _shortened(items: list[str]) -> str:
    if len(items) <= _MOST_NAMED:
        return listed(items)
    return listed([*items[: _MOST_NAMED - 1], f"{len(items) - _MOST_NAMED + 1} more"])


def _tally(findings: Sequence[Finding]) -> str:
    counts = Counter(verdict for finding in findings for verdict in finding.verdicts.values())
    if not counts:
        return ""
    tested = sum(bool(finding.effects) for finding in findings)
    return (
        f"These systems test {tested} of the papers' {len(findings)} claims. Counting each pair: "
        f"{'; '.join(f'{counts[verdict]} {verdict}' for verdict in VERDICTS)}."
    )
