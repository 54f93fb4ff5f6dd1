"""What an experiment found, in plain words, for the first screen and the terminal."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from lrhiero.report.blocks import Answer, listed
from lrhiero.report.claims import Finding
from lrhiero.report.differences import Difference, other_differences
from lrhiero.report.effects import Effect
from lrhiero.report.measures import BLEU, COVERED, LM_QUERIES, RULES, TIME, Measure
from lrhiero.report.roles import LOOSE
from lrhiero.report.study import Compared, Study
from lrhiero.report.verdicts import VERDICTS
from lrhiero.report.wording import sensitivity

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")
_MOST_NAMED = 4
_MOST_CAUTIONS = 2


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
    if steps := [step for pair in study.pairs for step in gap_steps(study, pair)]:
        shown = _against_baselines(study, steps)
        points = {
            "BLEU": _bleu_of_gaps(gap_effects(study, BLEU)),
            "Reach": _reach_of_gaps(study, steps),
            "Size": f"The number of rules changes by {_by_gap(study, RULES, steps)}.",
            "Speed": _speed_of_gaps(study, steps),
            "Baseline": _baselines(shown),
        }
    else:
        shown, points = {}, {"BLEU": _bleu_of_systems(study)}
    said = {each.setting for compared in shown for each in _differences(compared)}
    points |= {"Caution": _caution(study, said), "Claims": _tally(findings)}
    points = {"Warning": _warning(study)} | points
    return Answer({label: text.replace("`", "") for label, text in points.items() if text})


def _warning(study: Study) -> str:
    """The first one, without its advice."""
    found = [f"{pair}: {text}" for pair, texts in study.warnings().items() for text in texts]
    if not found:
        return ""
    more = f" The Corpus section has {len(found) - 1} more." if found[1:] else ""
    return f"{found[0].rsplit('; ', 1)[0]}.{more}"


def _gaps(step: Compared) -> str:
    more, fewer = (result.system.grammar.gaps for result in step)
    if more - fewer == 1 and more <= len(_ORDINALS):
        return f"the {_ORDINALS[fewer]} gap"
    return f"the step from {fewer} to {more} gaps"


def _span(texts: Iterable[str]) -> str:
    return " to ".join(dict.fromkeys(texts))


def _range(measure: Measure, changes: list[float]) -> str:
    if not measure.is_ratio:
        return measure.range_text(changes)
    percentages = (round(100 * (ratio - 1)) for ratio in (min(changes), max(changes)))
    return _span(f"{each:+}%".replace("-", "−") if each else "0%" for each in percentages)


def _by_gap(study: Study, measure: Measure, steps: list[Compared]) -> str:
    """The range over the pairs, for each gap."""
    changes: dict[str, list[float]] = defaultdict(list)
    for step in steps:
        changes[_gaps(step)].append(study.effect(measure, *step).value)
    return listed([f"{_range(measure, each)} with {gap}" for gap, each in changes.items()])


def _significant(measure: Measure, effects: dict[Compared, Effect], directions: set[int]) -> str:
    """A whole series is named only where none of its steps is, which come before it."""
    by_gap: dict[str, list[str]] = defaultdict(list)
    found = {step: effect for step, effect in effects.items() if effect.direction in directions}
    for step, effect in found.items():
        pair = step[0].pair
        of_pair = [each for each in effects if each[0].pair == pair]
        if step != of_pair[-1] or not any(each in found for each in of_pair[:-1]):
            by_gap[_gaps(step)].append(f"{pair} ({_range(measure, [effect.value])})")
    return ", and with ".join(f"{gap} on {listed(pairs)}" for gap, pairs in by_gap.items())


def _beyond_chance(study: Study, measure: Measure) -> str:
    effects = gap_effects(study, measure)
    if not (found := _significant(measure, effects, {1, -1})):
        return "All of that is within chance."
    if all(effect.covers_tuning for effect in effects.values()):
        return f"That is beyond chance with {found}."
    return "How much of that is chance in tuning is not known."


def _bleu_of_gaps(effects: dict[Compared, Effect]) -> str:
    sentences = [
        f"It {verb} with {found}."
        for direction, verb in ((1, "rises"), (-1, "falls"))
        if (found := _significant(BLEU, effects, {direction}))
    ]
    rest = [effect for effect in effects.values() if not effect.direction]
    if rest:
        start = "No other difference" if sentences else "No difference"
        changes = BLEU.range_text([effect.value for effect in rest])
        sentences.append(f"{start} was found: a change of {changes} is within chance.")
    return " ".join(filter(None, [*sentences, sensitivity(rest or effects.values())]))


def _reach_of_gaps(study: Study, steps: list[Compared]) -> str:
    sizes = sorted(len(more.reached) for more, _ in steps)
    total = _span(f"{size:,}" for size in (sizes[0], sizes[-1]))
    return (
        f"Of {total} dev references, the number that can be derived changes by"
        f" {_by_gap(study, COVERED, steps)}. {_beyond_chance(study, COVERED)}"
    )


def _speed_of_gaps(study: Study, steps: list[Compared]) -> str:
    times = _range(TIME, [study.effect(TIME, *step).value for step in steps])
    return (
        f"LM queries change by {_by_gap(study, LM_QUERIES, steps)}."
        f" {_beyond_chance(study, LM_QUERIES)} CPU time, which also moves with the machine's load,"
        f" changes by {times} a step."
    )


def _against_baselines(study: Study, steps: list[Compared]) -> dict[Compared, Effect]:
    """The system with most gaps, as the table of all results judges it."""
    in_series = {result for step in steps for result in step}
    return {
        (result, other): gains[result]
        for result in {more.pair: more for more, _ in steps}.values()
        for other, gains in (
            (study.baseline(result.pair), study.against_baseline()),
            (study.fair_hiero(result), study.against_fair_hiero()),
        )
        if other and other not in in_series
    }


def _baselines(gains: dict[Compared, Effect]) -> str:
    changes: dict[str, list[str]] = defaultdict(list)
    found: dict[str, list[str]] = defaultdict(list)
    settings: dict[str, None] = {}
    for (result, other), gain in gains.items():
        names = f"{result.name} against {other.name}"
        if changes and other.system.grammar.loose_terminals and LOOSE in settings:
            names += ", which has its loose phrases,"
        changes[names].append(f"{BLEU.change_text(gain.value)} on {result.pair}")
        found[names] += [result.pair] if gain.direction else []
        settings |= dict.fromkeys(each.setting for each in _differences((result, other)))
    sentences = [
        f"BLEU of {names} is {listed(each)}"
        + (f" (beyond chance on {listed(found[names])})." if found[names] else " (within chance).")
        for names, each in changes.items()
    ]
    also = [f"Other settings differ too: {listed(list(settings))}."] if settings else []
    return " ".join(sentences + also)


def _bleu_of_systems(study: Study) -> str:
    gains, baseline, sentences = study.against_baseline(), study.experiment.baseline_name, []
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
    if fair := study.against_fair_hiero().values():
        directions = Counter(effect.direction for effect in fair)
        sentences.append(
            f"Against Hiero with loose phrases, {directions[1]} of {len(fair)} are above it beyond"
            f" chance and {directions[-1]} below."
        )
    return " ".join(filter(None, sentences))


def _differences(compared: Compared) -> list[Difference]:
    return other_differences(compared[0].system, compared[1].system)


def _caution(study: Study, said: set[str]) -> str:
    """The systems that differ from the baseline in other settings than those already named."""
    alike: dict[str, dict[str, None]] = defaultdict(dict)
    for result in study.against_baseline():
        settings = [each.setting for each in _differences((result, study.baseline(result.pair)))]
        if not said.issuperset(settings):
            alike[listed(settings)][result.name] = None
    if not alike:
        return ""
    cautions = [f"{_shortened(list(names))} in {settings}" for settings, names in alike.items()]
    more = "; and others, which the results list" if len(cautions) > _MOST_CAUTIONS else ""
    return (
        f"Some differ from {study.experiment.baseline_name} in more than the thing compared:"
        f" {'; '.join(cautions[:_MOST_CAUTIONS])}{more}."
    )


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
