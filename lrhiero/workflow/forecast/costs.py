"""What each job costs, in a function with the name of its rule.

Times are CPU microseconds on the reference machine of `machine.slowness`, and sizes are bytes. A
run's `logs/runs.jsonl` has the forecast and the time taken for each rule, to correct them by.
"""

from collections.abc import Callable
from math import ceil, inf

from lrhiero.align.direction import _BYTES_PER_WORD as BYTES_PER_WORD
from lrhiero.config.corpus import PairSettings
from lrhiero.config.inputs import File
from lrhiero.config.search import SearchSettings
from lrhiero.workflow.forecast.schedule import Cost
from lrhiero.workflow.forecast.texts import Texts, most_bytes
from lrhiero.workflow.forecast.workload import USUAL_LENGTH, Rules, Work, mean_length

MB = 1e6
WORKFLOW_MEMORY = 200 * MB
"""Of Snakemake, and the process from which jobs are forked."""

_START_SECONDS, _START_MEMORY = 0.06, 60 * MB

BY_RULE: dict[str, Callable[[Work], Cost]] = {}


def of_job(rule: str, work: Work) -> Cost:
    cost = BY_RULE[rule](work) if rule in BY_RULE else Cost()
    return cost._replace(
        seconds=cost.seconds / 1e6 + _START_SECONDS, memory=cost.memory + _START_MEMORY
    )


def _rule(cost: Callable[[Work], Cost]) -> Callable[[Work], Cost]:
    BY_RULE[cost.__name__] = cost
    return cost


def _spilled(size: float, room: float) -> float:
    """What exceeds the room goes to disk, one filling at a time."""
    return size - room / 2 if size > room else 0


BY_RULE |= dict.fromkeys(("take_alignment", "take_filtered", "finish_model"), lambda _: Cost())

# Text


def fetch(file: File) -> Cost:
    """In seconds, and without the wait for the network."""
    size = file.size or 20 * MB
    return Cost(size / (100 * MB), _START_MEMORY, min(3 * size, 200 * MB) if file.member else size)


@_rule
def inspect_text(work: Work) -> Cost:
    corpus = work.texts.corpus
    words = corpus.source_words + corpus.target_words + work.texts.monolingual_words
    return Cost(1e6 + 0.7 * words, 100 * MB)


@_rule
def prepare_training(work: Work) -> Cost:
    pair, corpus = work.build.pair, work.texts.corpus
    words = corpus.source_words + corpus.target_words
    time = 1e6 + words * (4.1 if not pair.tokenized else 3 if pair.is_aligned else 2)
    time += 3.5 * words * (not pair.dev or not pair.test)
    output = (6 + 2 * pair.is_aligned) * work.both_sides
    return Cost(time, min(50 * words, 600 * MB), output, (14 + 3 * pair.is_aligned) * words)


@_rule
def prepare_set(work: Work) -> Cost:
    return Cost(0.2e6 + 15 * work.text.source_words, output=20 * work.text.source_words)


@_rule
def prepare_monolingual(work: Work) -> Cost:
    return Cost(2 * work.texts.monolingual_words, output=6 * work.texts.monolingual_words)


@_rule
def label_text(work: Work) -> Cost:
    is_given = any(corpus.labels for corpus in work.build.pair.train)
    words = work.text.source_words
    return Cost(words * (15 if is_given else 100), 200 * MB, 14 * words)


# Alignment


@_rule
def align_direction(work: Work) -> Cost:
    aligner, shards = work.build.pair.aligner, work.resources.shards
    parts, shard = _alignment_parts(work.build.pair, work.texts), int(work.wildcards["shard"])
    own = parts * (shard + 1) // shards - parts * shard // shards
    sweeps = aligner.effort * 5000 / max(1, work.texts.train.sentences / parts) ** 0.5
    per_word = {
        "gibbs": 1 + 0.49 * max(12, sweeps) * aligner.samplers,
        "eflomal": 1 + 1.95 * max(8, sweeps) * aligner.samplers,
        "fast_align": 45,
        "hmm": 200,
    }[aligner.method]
    per_word *= (mean_length(work.texts.train) / 30) ** 0.7
    words = work.both_sides * own / parts
    memory = bool(own) * 0.8 * BYTES_PER_WORD[aligner.method] * work.both_sides / parts
    return Cost(0.15 * work.both_sides + per_word * words, memory, 2.3 * words)


def least_memory_mb(pair: PairSettings, texts: Texts) -> float:
    """The `memory_mb` below which alignment is refused."""
    words = (texts.train.source_words + texts.train.target_words) / _alignment_parts(pair, texts)
    return 0 if pair.is_aligned else words * BYTES_PER_WORD[pair.aligner.method] / 2**20


def _alignment_parts(pair: PairSettings, texts: Texts) -> int:
    words = texts.train.source_words + texts.train.target_words
    return max(1, ceil(words / pair.aligner.part_words))


@_rule
def symmetrize(work: Work) -> Cost:
    return Cost(1.45 * work.both_sides, output=2.5 * work.both_sides)


@_rule
def encode_bitext(work: Work) -> Cost:
    return Cost(
        0.78 * work.both_sides, min(40 * work.both_sides, work.room / 2), 11 * work.both_sides
    )


# Language models


def _estimate(work: Work, order: int) -> Cost:
    ngrams, memory = work.ngrams(order), min(170 * work.lm_words, 0.6 * work.room)
    return Cost(0.5 * work.lm_words + 0.9 * ngrams, memory, 40 * ngrams, 22 * ngrams)


@_rule
def estimate_lm(work: Work) -> Cost:
    return _estimate(work, work.build.system.lm.order)


@_rule
def cluster_words(work: Work) -> Cost:
    return Cost(0.5 * work.lm_words + 60 * work.lm_words**0.7, 4 * work.lm_words)


@_rule
def estimate_class_lm(work: Work) -> Cost:
    return _estimate(work, _class_order(work))


def _class_order(work: Work) -> int:
    """That of a model over words with as many n-grams."""
    return max(1, lm.order - 1) if (lm := work.build.system.class_lm) else 1


@_rule
def pack_lm(work: Work) -> Cost:
    is_of_words = work.wildcards["kind"] == "lm"
    system = work.build.system
    order = system.lm.order if is_of_words else _class_order(work)
    ngrams = work.ngrams(order, system.lm if is_of_words else system.class_lm)
    if system.quantized:
        return Cost(1.5 * ngrams, min(12 * ngrams, 1100 * MB) + 6 * ngrams, 6 * ngrams, 30 * ngrams)
    return Cost(0.5 * ngrams, 22 * ngrams, 22 * ngrams)


@_rule
def import_lm(work: Work) -> Cost:
    """A binary is copied, and text is packed in memory."""
    given = work.build.pair.lm
    assert given
    size = most_bytes(given)
    is_text = ".arpa" in given.local.name.lower()
    return Cost(0.015 * size, 0.55 * size, 0.55 * size) if is_text else Cost(0.002 * size, 0, size)


# Whole grammars


@_rule
def extract_phrases(work: Work) -> Cost:
    words = work.words / work.resources.shards
    return Cost(0.8 * words, output=35 * words, parallel=0.8)


@_rule
def count_rules(work: Work) -> Cost:
    rules, shards = work.rules(), work.resources.shards
    time = _scan(work, rules) + 0.06 * rules.occurrences + 0.45 * rules.rows
    return Cost(time / shards, 60 * MB * work.threads, 62 * rules.rows / shards, parallel=0.85)


def _scan(work: Work, rules: Rules) -> float:
    """Finding all occurrences once. Brute force throws most of what it finds away."""
    is_brute = work.build.system.grammar.kind == "gnf-brute-force"
    return 0.8 * work.words + (0.22 if is_brute else 0.06) * rules.occurrences


def _grouping(work: Work, time: float, rows: float, totals: float, output: float) -> Cost:
    """`rows` bytes are dealt into parts, and give `totals`, which are dealt again."""
    first, later = _spilled(rows, work.room / 3), _spilled(totals, work.room / 3)
    memory = 1.15 * (min(rows, work.room / 3) + min(totals, work.room / 3))
    scratch = max(first + later - output, 2 * later - output, later)
    return Cost(time, memory + 50 * MB, output, scratch, parallel=0.5)


@_rule
def score_rules(work: Work) -> Cost:
    rules = work.table_rules
    rows = rules if work.build.system.induction else work.rules().rows
    time = (0.3 * rows + 0.5 * rules) * (
        1 if work.build.system.scoring.smoothing == "none" else 1.3
    )
    return _grouping(work, time, 40 * rows, 36 * rules, 23 * rules)


@_rule
def join_grammars(work: Work) -> Cost:
    return Cost(0.6 * work.table_rules, 200 * MB, 25 * work.table_rules)


@_rule
def pack_grammar(work: Work) -> Cost:
    return _pack(work, work.model_rules if work.wildcards["kind"] == "pruned" else work.table_rules)


def _pack(work: Work, rules: float) -> Cost:
    size = 62 + 20 * work.build.system.scoring.count_features
    memory = 2 * rules + min(12 * rules, work.room / 2)
    return Cost(0.9 * rules, memory, size * rules, _spilled(12 * rules, work.room / 2))


@_rule
def count_orientations(work: Work) -> Cost:
    rules, shards = work.rules(), work.resources.shards
    rows = work.pairs_per_rule * rules.rows
    time = _scan(work, rules) + 0.4 * rows
    return Cost(time / shards, 60 * MB * work.threads, 25 * rows / shards, parallel=0.85)


@_rule
def estimate_reordering(work: Work) -> Cost:
    rules = work.rules()
    rows, pairs = work.pairs_per_rule * rules.rows, work.pairs_per_rule * rules.distinct
    return _grouping(work, 0.3 * rows + 0.6 * pairs, 48 * rows, 72 * pairs, 25 * pairs)


@_rule
def pack_reordering(work: Work) -> Cost:
    size = 32 * _pairs(work)
    return Cost(size / 60, min(size, work.room / 2), size, _spilled(size, work.room / 2))


def _pairs(work: Work) -> float:
    """In the reordering model."""
    system = work.build.system
    is_whole = not (system.grammar.filtered or system.selection)
    return work.pairs_per_rule * (work.rules().distinct if is_whole else work.table_rules)


# Filtered grammars


def _rounds(work: Work, size: float) -> int:
    from lrhiero.grammar.filtered.grouping import rounds_for  # Arrow is slow to import.

    return rounds_for(size, work.room // 2)


def _scan_sites(work: Work, rules: Rules) -> float:
    """Finding each place of a rule's words once."""
    per_occurrence = {"gnf": 0.007, "gnf-brute-force": 0.22}
    kind = work.build.system.grammar.kind
    return 0.6 * work.words + per_occurrence.get(kind, 0.036) * rules.occurrences


@_rule
def filter_rules(work: Work) -> Cost:
    from lrhiero.grammar.filtered.census import sampling_step
    from lrhiero.grammar.filtered.row_cache import RowCache

    family = [work.rules(gaps) for gaps in map(int, work.wildcards["gaps"].split("."))]
    widest, kept = family[-1], sum(rules.kept for rules in family)
    step = sampling_step(work.words, work.build.system.scoring.smoothing)
    cache = RowCache(len(family), widest.kept if step > 1 else inf)
    rows = min(widest.marked, cache.most_rows(work.room // 4))
    sizes = 12 * widest.rows / step, (32 + 8 * len(family)) * rows
    rounds = [_rounds(work, size) for size in sizes]
    time = (sum(rounds) + 1) * _scan_sites(work, widest) + (0.2 + 0.06 / step) * widest.rows
    time += (0.08 + 0.04 * len(family)) * rows + 1.1 * kept
    keys = max(size / count for size, count in zip(sizes, rounds, strict=True))
    memory = (
        1.1 * (min(1.5 * keys, 0.6 * work.room) + min(33 * kept, work.room / 3)) + 16 * work.words
    )
    scratch = _spilled(keys, work.room / 2) + _spilled(33 * kept, work.room / 3)
    return Cost(time, memory, 28 * kept, max(0, scratch - 28 * kept), parallel=0.75)


@_rule
def pack_filtered(work: Work) -> Cost:
    from lrhiero.grammar.filtered.trie import can_reach_match_limit

    system, rules = work.build.system, work.rules()
    cost = _pack(work, rules.kept)
    if not can_reach_match_limit(system.grammar, system.cky_span):
        return cost
    time, nodes = cost.seconds + _scan_sites(work, rules) + 0.04 * rules.rows, 2 * rules.distinct
    return Cost(time, cost.memory + nodes, cost.output + nodes, cost.scratch, parallel=0.8)


@_rule
def filter_reordering(work: Work) -> Cost:
    rules = work.rules()
    keys, pairs = 26 * 0.25 * work.pairs_per_rule * rules.rows, work.pairs_per_rule * rules.kept
    rounds = _rounds(work, keys)
    time = (rounds + 2) * _scan_sites(work, rules) + 0.12 * rules.rows + 1.5 * pairs
    memory = min(keys, work.room / 2) + min(150 * pairs, 2 * work.room / 3) + 16 * work.words
    scratch = _spilled(keys / rounds, work.room / 2) + _spilled(80 * pairs, work.room / 3)
    return Cost(time, memory, 30 * pairs, scratch, parallel=0.75)


# Small models


@_rule
def select_rules(work: Work) -> Cost:
    rules, kept = work.rules(), work.table_rules
    waiting = 46 * (1.5 * kept + 0.05 * rules.rows)
    time = 6 * _scan_sites(work, rules) + 0.35 * rules.rows + 2 * kept
    memory = 1.3 * rules.rows + 50 * kept + min(waiting, work.room / 3) + min(9 * rules.rows, 7e8)
    return Cost(time, memory, 35 * kept, 1.5 * _spilled(waiting, work.room / 3), parallel=0.75)


@_rule
def select_reordering(work: Work) -> Cost:
    rules, pairs = work.rules(), _pairs(work)
    time = 2 * _scan_sites(work, rules) + 0.15 * rules.rows + 2 * pairs
    return Cost(time, 150 * pairs + 16 * work.words, 35 * pairs, parallel=0.75)


@_rule
def quantize_grammar(work: Work) -> Cost:
    return Cost(0.4 * work.model_rules, 4 * work.model_rules, 10 * work.model_rules)


@_rule
def quantize_reordering(work: Work) -> Cost:
    return Cost(0.5 * _pairs(work), output=6 * _pairs(work))


# Neural features


@_rule
def train_network(work: Work) -> Cost:
    settings, words = work.build.system.neural, work.texts.train.target_words
    assert settings
    width, units = settings.embedding, settings.embedding + settings.hidden
    per_word = width * (2 * (settings.history + 5) * units + (4 * settings.window + 24) * width)
    time = settings.epochs_for(words) * words * (40 + 60e-6 * per_word)
    weights = per_word + 2 * width * min(settings.vocabulary, 12 * words**0.5)
    memory = 1600 * MB + 50 * weights + 20 * work.both_sides
    return Cost(5e6 + min(time, 60e6 * settings.cpu_minutes), memory, weights, 40 * weights, 0.7)


# Compact grammars


@_rule
def induce_counts(work: Work) -> Cost:
    rules = work.rules()
    return Cost(2.7 * rules.rows, 140 * rules.rows, 62 * work.table_rules, parallel=0.3)


@_rule
def prune_grammar(work: Work) -> Cost:
    system, rules = work.build.system, work.table_rules
    assert system.pruning
    time, memory = {
        "count": (0.2, 8),
        "pattern": (0.5, 8),
        "entropy": (2.3, 90),
        "fisher": (3, 45),
    }[system.pruning.method]
    search = system.search.model_copy(update={"pop_limit": system.pruning.pop_limit})
    trials = len(system.pruning.cutoffs) * system.pruning.is_chosen_on_dev
    trying = trials * (_search(work, search) + work.rules().kept)
    return Cost(time * rules + trying, 200 * MB + memory * rules, 23 * work.model_rules)


@_rule
def compare_grammars(work: Work) -> Cost:
    return Cost(1.5 * work.rules().distinct, 200 * MB + 30 * work.rules().distinct)


# Search


def _search(work: Work, search: SearchSettings) -> float:
    """Translating the job's text once."""
    system, length = work.build.system, mean_length(work.text) / USUAL_LENGTH
    fixed, per_pop = {"lr": (110, 0.7), "cky": (220, 2.3), "phrase": (30, 0.45)}[search.decoder]
    per_pop *= length**0.5 * (1 + search.queue_diversity / 30)
    per_pop *= 1.4 ** bool(system.class_lm) * 1.2 ** (search.right_boundary != "none")
    per_pop *= 2.5 ** bool(system.neural)
    fixed += 200 * bool(system.neural)
    per_pop *= 2**system.has_labels * 8 ** (search.pruning == "beam")
    fixed //= 2 if search.decoder == "lr" and not search.trailing_gaps else 1
    pops = min(search.pop_limit, search.threshold**3 / 10 if search.threshold else search.pop_limit)
    return work.text.source_words * (fixed * length**0.5 + per_pop * pops)


def _decoding(work: Work, time: float, memory: float = 0, output: float = 0) -> Cost:
    """The model is mapped, and counts as no memory."""
    return Cost(time, memory + 60 * MB * work.threads, output, parallel=0.9)


@_rule
def assemble_model(work: Work) -> Cost:
    return Cost(0.02 * work.both_sides)


@_rule
def tune(work: Work) -> Cost:
    tuning, dev = work.build.tuning, work.text
    iterations = min(tuning.max_iterations, 6 + tuning.max_iterations / 5)
    entries = iterations * tuning.nbest * dev.sentences
    time = iterations * _search(work, work.build.tuning_search)
    time += entries * mean_length(dev) * (0.4 + 0.001 * iterations * tuning.restarts)
    return _decoding(work, time, 330 * entries)._replace(scratch=100 * entries)


@_rule
def translate(work: Work) -> Cost:
    search = work.build.system.search
    time = _search(work, search) + (40 + search.mbr / 5) * work.text.source_words
    return _decoding(work, time, output=190 * work.text.source_words)


@_rule
def try_weights(work: Work) -> Cost:
    again = 1 + min(10, 200 / work.text.sentences)
    time = again * _search(work, work.build.tuning_search) + 50 * work.text.source_words
    return _decoding(work, time)


@_rule
def measure_coverage(work: Work) -> Cost:
    search, length = work.build.system.search, mean_length(work.text) / USUAL_LENGTH
    forcing = {"lr": 700, "cky": 1200, "phrase": 80}[search.decoder] * length**2
    time = forcing * work.text.source_words + 0.2 * _search(work, search)
    return _decoding(work, time, output=40 * work.text.source_words)


@_rule
def measure_effort(work: Work) -> Cost:
    own = work.build.system.search
    limits = [*(limit for limit in (3, 10, 30, 100) if limit < own.pop_limit), own.pop_limit]
    searches = [own.model_copy(update={"pop_limit": limit}) for limit in limits]
    wider = {"pop_limit": max(500, 2 * own.pop_limit), "pruning": "cube", "queue_diversity": 15}
    searches.append(own.model_copy(update=wider))
    share = min(1, 400 / work.text.sentences)
    return _decoding(work, share * sum(_search(work, search) for search in searches))


@_rule
def measure_own_reach(work: Work) -> Cost:
    return _decoding(
        work, 1500 * min(1000, work.texts.train.sentences) * mean_length(work.texts.train)
    )


@_rule
def score_tokens(work: Work) -> Cost:
    return Cost(30 * work.text.source_words)


@_rule
def score_readable(work: Work) -> Cost:
    return Cost(0.1e6 + 30 * work.text.source_words)


def write_report(words: int) -> Cost:
    """In seconds, for the test words of all systems."""
    return Cost(4 + 70e-6 * words, 150 * MB + 500 * words, 2 * MB + 10 * words)
