"""Training one of Thot's alignment models on some sentence pairs, and aligning them with it."""

from collections.abc import Iterable, Sequence

from thot import alignment as thot
from threadpoolctl import threadpool_limits

from lrhiero.align.schedule import schedule_for
from lrhiero.config.alignment import AlignmentSettings
from lrhiero.corpus.reading.links import Links

Sentences = Sequence[Sequence[str]]

_EM_ITERATIONS = 5
_MIN_SWEEPS = 8


def align_sentences(
    sources: Iterable[Sequence[str]], targets: Iterable[Sequence[str]], settings: AlignmentSettings
) -> list[Links]:
    """Link each target word to at most one source word."""
    sources, targets = (_as_numbers(side, settings.prefix_length) for side in (sources, targets))
    train = {"eflomal": _eflomal, "hmm": _hmm, "fast_align": _fast_align}[settings.method]
    # With more threads, counts are summed in an order that changes from run to run.
    with threadpool_limits(1, "openmp"):
        model = train(sources, targets, settings)
        matrices = (model.get_training_alignment(index)[1] for index in range(len(sources)))
        return [[(i - 1, j) for j, i in enumerate(matrix.to_list()) if i] for matrix in matrices]


def _as_numbers(sentences: Iterable[Sequence[str]], prefix_length: int | None) -> Sentences:
    """Thot has reserved words, such as NULL, so it is never shown a real one."""
    numbers: dict[str, str] = {}
    return [
        [numbers.setdefault(word.lower()[:prefix_length], str(len(numbers))) for word in words]
        for words in sentences
    ]


def _eflomal(
    sources: Sentences, targets: Sentences, settings: AlignmentSettings
) -> thot.AlignmentModel:
    model = thot.EflomalAlignmentModel()
    model.seed, model.deterministic, model.num_samplers = settings.seed, True, settings.samplers
    sweeps = schedule_for(len(sources), settings.effort, _MIN_SWEEPS)
    model.auto_iterations = False
    model.set_iterations(ibm1=sweeps.lexicon, hmm=sweeps.jumps, fertility=sweeps.fertilities)
    _add_pairs(model, sources, targets)
    model.start_training()
    _train(model, model.scheduled_iterations)
    return model


def _hmm(sources: Sentences, targets: Sentences, _: AlignmentSettings) -> thot.AlignmentModel:
    ibm1 = thot.Ibm1AlignmentModel()
    _add_pairs(ibm1, sources, targets)
    ibm1.emit_training_alignments = False
    ibm1.start_training()
    _train(ibm1, _EM_ITERATIONS)
    model = thot.HmmAlignmentModel(ibm1)
    model.emit_training_alignments = True
    model.start_training()
    _train(model, _EM_ITERATIONS)
    return model


def _fast_align(
    sources: Sentences, targets: Sentences, _: AlignmentSettings
) -> thot.AlignmentModel:
    model = thot.FastAlignModel()
    _add_pairs(model, sources, targets)
    model.start_training()
    _train(model, _EM_ITERATIONS)
    return model


def _add_pairs(model: thot.AlignmentModel, sources: Sentences, targets: Sentences) -> None:
    model.emit_training_alignments = True
    for source, target in zip(sources, targets, strict=True):
        model.add_sentence_pair(source, target)


def _train(model: thot.AlignmentModel, iterations: int) -> None:
    for _ in range(iterations):
        model.train()
    model.end_training()
