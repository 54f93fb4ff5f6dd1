"""Rules as the lines of cdec's, Joshua's and Moses's files."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
import pyarrow as pa

from lrhiero.errors import LrhieroError
from lrhiero.exchange.escaping import Format, escape_label, escape_word
from lrhiero.exchange.grammars.rules import Link, Rules, Symbol, link_ends, make_links, spell_links
from lrhiero.exchange.grammars.tokens import Tokens, concatenate, offsets_of
from lrhiero.grammar.symbols import Gap
from lrhiero.labels.spans import PLAIN
from lrhiero.native.columns import to_numbers

BARS = " ||| "

_LARGEST_LOG = 88.0
"""Moses reads probabilities in single precision."""


def cdec_lines(rules: Rules, with_links: bool = True) -> pa.Array:
    named = ((f"{name}=", spell_numbers(values)) for name, values in rules.scores.items())
    links = [BARS, spell_links(rules.links)] if with_links else []
    return concatenate(*_numbered_sides(rules, "cdec"), *spaced(named), *links, "\n")


def joshua_lines(rules: Rules) -> pa.Array:
    """Joshua takes bare numbers for costs, and changes their sign."""
    costs = spaced([spell_numbers(0 - values)] for values in rules.scores.values())
    links = spell_links(rules.links)
    return concatenate(*_numbered_sides(rules, "joshua"), *costs, BARS, links, "\n")


def moses_lines(rules: Rules, is_hierarchical: bool) -> pa.Array:
    """Labels stand on the source side, as in a tree-to-string grammar."""
    spell = partial(spell_symbol, format="moses", gap=moses_gap)
    source: list[pa.Array | str] = [rules.source.join(spell)]
    target: list[pa.Array | str] = [_labelled_target(rules).join(spell)]
    if is_hierarchical:
        source.append(rules.lhs.join(lambda label: f" [{escape_label(label)}]"))
        target.append(f" [{PLAIN}]")
    scores = spaced([spell_exponentials(values, name)] for name, values in rules.scores.items())
    links = spell_links(_with_gap_links(rules))
    return concatenate(*source, BARS, *target, BARS, *scores, BARS, links, "\n")


def glue_lines(format: Format, labels: Iterable[str]) -> Iterable[str]:
    """For Joshua or Moses; cdec makes its own. Each use of the binary rule counts 1."""
    if format == "moses":
        yield "<s> [X] ||| <s> [S] ||| 1 ||| 0-0"
        yield "[X][S] </s> [X] ||| [X][S] </s> [S] ||| 1 ||| 0-0 1-1"
        yield f"[X][S] [X][X] [X] ||| [X][S] [X][X] [S] ||| {np.e:.7f} ||| 0-0 1-1"
        return
    yield "[GOAL] ||| <s> ||| <s> ||| 0"
    yield "[GOAL] ||| [GOAL,1] </s> ||| [GOAL,1] </s> ||| 0"
    for label in map(escape_label, sorted({PLAIN, *labels})):
        yield f"[GOAL] ||| [GOAL,1] [{label},2] ||| [GOAL,1] [{label},2] ||| -1"


def spell_symbol(symbol: Symbol, format: Format, gap: Callable[[Gap], str]) -> str:
    return escape_word(symbol, format) if isinstance(symbol, str) else gap(symbol)


def moses_gap(gap: Gap) -> str:
    return f"[{escape_label(gap.label)}][{PLAIN}]"


def spell_numbers(values: np.ndarray) -> pa.Array:
    """With the fewest digits that read back as the same number."""
    return to_numbers(values).cast(pa.large_string())


def spell_exponentials(logarithms: np.ndarray, name: str) -> pa.Array:
    if not (largest := logarithms.max(initial=0)) <= _LARGEST_LOG:
        raise LrhieroError(f"Moses stores e to the power of a feature, and {name} is {largest:g}")
    return spell_numbers(np.exp(logarithms.astype(np.float64)).astype(np.float32))


def spaced(groups: Iterable[Iterable[pa.Array | str]]) -> list[pa.Array | str]:
    return [part for group in groups for part in (" ", *group)][1:]


def _numbered_sides(rules: Rules, format: Format) -> list[pa.Array | str]:
    spell = partial(spell_symbol, format=format, gap=_numbered_gap)
    lhs = rules.lhs.join(lambda label: f"[{escape_label(label)}]")
    return [lhs, BARS, rules.source.join(spell), BARS, _labelled_target(rules).join(spell), BARS]


def _numbered_gap(gap: Gap) -> str:
    return f"[{escape_label(gap.label)},{gap.number}]"


def _labelled_target(rules: Rules) -> Tokens[Symbol]:
    """With the source's own gaps in the place of the target's."""
    in_target, in_source = rules.partners()
    codes = rules.target.codes.copy()
    codes[in_target] = len(rules.target.items) + rules.source.codes[in_source]
    return Tokens(rules.target.offsets, codes, rules.target.items + rules.source.items).compact()


def _with_gap_links(rules: Rules) -> Tokens[Link]:
    in_target, in_source = rules.partners()
    sources, targets = link_ends(rules.links)
    rows = np.concatenate([rules.links.rows, rules.target.rows[in_target]])
    sources = np.concatenate([sources, rules.source.places[in_source]])
    targets = np.concatenate([targets, rules.target.places[in_target]])
    order = np.argsort(rows << 32 | sources << 16 | targets)
    offsets = offsets_of(np.bincount(rows, minlength=len(rules)))
    return make_links(offsets, sources[order], targets[order])
