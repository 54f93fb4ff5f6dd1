"""The network in PyTorch. The core scores with the same one: see `native/search/neural/`.

Each model is self-normalised (Devlin et al., 2014): training keeps the logarithm of its sum over
all choices near 0, so that search needs the score of one choice alone.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from lrhiero.config.neural import NeuralSettings
from lrhiero.model.neural import MAX_JUMP, Reserved
from lrhiero.neural.examples import UNLINKED, Batch

_NO_LINK = 2 * MAX_JUMP + 1
"""Its row among the jumps."""
_HIDDEN_HISTORIES = 0.1
"""The share of words that are trained on a part of their history, as search estimates them."""


class Choices(NamedTuple):
    """Target words to choose among, and the logarithm of how many each stands for."""

    words: Tensor
    log_weights: Tensor
    places: Tensor
    """For each word of the vocabulary that is among them."""


class Scores(NamedTuple):
    """Of each event of a batch."""

    chosen: Tensor
    log_sum: Tensor


class Network(nn.Module):
    def __init__(
        self, settings: NeuralSettings, source_words: int, counts: NDArray[np.int64], dropout: float
    ) -> None:
        """`counts` are those of the target words."""
        super().__init__()
        width = settings.embedding
        self.source = nn.Embedding(source_words, width)
        self.target = nn.Embedding(len(counts), width)
        nn.init.normal_(self.source.weight, std=0.3)
        nn.init.normal_(self.target.weight, std=0.3)
        self.window = nn.Linear((2 * settings.window + 1) * width, 2 * width, bias=False)
        self.memory = nn.LSTM(width, width, batch_first=True, bidirectional=True)
        prior = torch.tensor(np.log((counts + 1) / (counts + 1).sum()), dtype=torch.float32)
        self.forward_chain = Chain(settings, prior, dropout, is_reversed=False)
        self.reverse_chain = Chain(settings, prior, dropout, is_reversed=True)
        self.lexical_hidden = nn.Linear(2 * width, 2 * width)
        self.lexical = Output(2 * width, width, prior)
        self._reach, self._drop = settings.window, Dropout(dropout)

    def forward(self, batch: Batch, choices: Choices) -> dict[str, Scores]:
        """By the names of the features."""
        device = self.source.weight.device
        source = self._drop(self.source(torch.as_tensor(batch.source, device=device)))
        padded = functional.pad(source, (0, 0, self._reach, self._reach))
        windows = [padded[:, at : at + source.shape[1]] for at in range(2 * self._reach + 1)]
        states = self._drop(self.window(torch.cat(windows, 2)) + self.memory(source)[0])

        candidates = self.target(choices.words)
        hidden = self._drop(self.lexical_hidden(states[:, 1:-1]).relu().flatten(0, 1))
        translations = torch.as_tensor(batch.translations, device=device).flatten()
        joint, jump = self.forward_chain(batch, states, self.target, choices, candidates)
        reverse = self.reverse_chain(batch.reversed(), states, self.target, choices, candidates)
        return {
            "neural_joint": joint,
            "neural_jump": jump,
            "neural_lexical": self.lexical(hidden, translations, choices, candidates),
            "neural_reverse_joint": reverse[0],
            "neural_reverse_jump": reverse[1],
        }

    def arrays(self) -> dict[str, NDArray[np.float32]]:
        """As the core takes them: a matrix has a row for each of its inputs."""
        found = {"source": self.source.weight, "target": self.target.weight}
        found |= {"window": self.window.weight.T}
        for name, suffix in (("left", "l0"), ("right", "l0_reverse")):
            inputs, state, *biases = (
                getattr(self.memory, f"{kind}_{suffix}")
                for kind in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
            )
            found |= {f"{name}.input": inputs.T, f"{name}.state": state.T}
            found |= {f"{name}.bias": biases[0] + biases[1]}
        found |= {f"forward.{name}": array for name, array in self.forward_chain.arrays()}
        found |= {f"reverse.{name}": array for name, array in self.reverse_chain.arrays()}
        found |= {
            "lexical.hidden": self.lexical_hidden.weight.T,
            "lexical.hidden_bias": self.lexical_hidden.bias,
            "lexical.output": self.lexical.projection.weight.T,
            "lexical.word_bias": self.lexical.bias,
        }
        return {
            name: np.array(array.detach().cpu().numpy(), ndmin=2) for name, array in found.items()
        }


class Chain(nn.Module):
    """In one direction: which source word comes next, and which target word it gives.

    A layer's first `hidden` units are for the word, and the others for the jump.
    """

    def __init__(
        self, settings: NeuralSettings, prior: Tensor, dropout: float, is_reversed: bool
    ) -> None:
        super().__init__()
        width, units = settings.embedding, settings.hidden + settings.embedding
        self.history = nn.Linear(settings.history * width, units)
        self.before = nn.Linear(2 * width, units, bias=False)
        self.here = nn.Linear(2 * width, units, bias=False)
        self.jumps = nn.Parameter(torch.zeros(_NO_LINK + 1, units))
        self.output = Output(settings.hidden, width, prior)
        self._settings, self._is_reversed, self._drop = settings, is_reversed, Dropout(dropout)

    def forward(
        self, batch: Batch, states: Tensor, target: nn.Embedding, choices: Choices, words: Tensor
    ) -> tuple[Scores, Scores]:
        steps = _Steps.of(batch, self._settings.history, self._is_reversed, states.device)
        history, split = steps.history, self._settings.hidden
        if self.training:
            most = self._settings.history
            known = torch.rand(len(history), 1, device=states.device) * most / _HIDDEN_HISTORIES
            slots = torch.arange(1, most + 1, device=states.device)
            history = history.masked_fill(slots > known, Reserved.NOTHING)
        length, here = states.shape[1], self.here(states)
        first = steps.sentence * length
        context = self.history(self._drop(target(history).flatten(1)))
        context = context + self.before(states.flatten(0, 1).index_select(0, first + steps.before))
        for_word, for_jump = context.split([split, context.shape[1] - split], 1)
        of_place, keys = here.split([split, here.shape[2] - split], 2)
        of_jump, jump_keys = self.jumps.to(here.dtype).split([split, keys.shape[2]], 1)

        placed = of_place.flatten(0, 1).index_select(0, first + steps.position)
        hidden = (for_word + placed + of_jump.index_select(0, steps.jump)).relu()
        joint = self.output(self._drop(hidden), steps.word, choices, words)

        queries = for_jump.relu()
        padded = queries.new_zeros(len(keys), batch.target.shape[1] + 1, queries.shape[1])
        by_place = padded.index_put((steps.sentence, steps.index), queries) @ keys.mT
        by_place = by_place[steps.sentence, steps.index].float()
        by_jump = (queries @ jump_keys.T).float()
        places = torch.arange(length, device=states.device)
        jumps = (places - steps.before[:, None]).clamp(-MAX_JUMP, MAX_JUMP) + MAX_JUMP
        staying = by_place.gather(1, steps.before[:, None]) + by_jump[:, _NO_LINK:]
        options = torch.cat([by_place + by_jump.gather(1, jumps), staying], 1)
        taken = steps.position.masked_fill(steps.jump == _NO_LINK, length)
        return joint, _scores(options, taken)

    def arrays(self) -> Iterator[tuple[str, Tensor]]:
        yield from {
            "history": self.history.weight.T,
            "bias": self.history.bias,
            "before": self.before.weight.T,
            "here": self.here.weight.T,
            "jumps": self.jumps,
            "output": self.output.projection.weight,
            "word_bias": self.output.bias,
        }.items()


class Output(nn.Module):
    """Scores target words by their own embeddings, which helps most for the rare ones."""

    def __init__(self, hidden: int, width: int, prior: Tensor) -> None:
        super().__init__()
        self.projection = nn.Linear(hidden, width, bias=False)
        self.bias = nn.Parameter(prior.clone())

    def forward(self, hidden: Tensor, chosen: Tensor, choices: Choices, words: Tensor) -> Scores:
        bias = self.bias[choices.words] + choices.log_weights
        scores = (self.projection(hidden) @ words.T).float().add_(bias)
        return _scores(scores, choices.places[chosen])


class Dropout(nn.Module):
    """From random bytes, which on a CPU takes a fraction of the time of PyTorch's own."""

    def __init__(self, rate: float) -> None:
        super().__init__()
        self._dropped = round(256 * rate)

    def forward(self, values: Tensor) -> Tensor:
        if not (self.training and self._dropped):
            return values
        bits = torch.empty(values.numel() // 8, dtype=torch.int64, device=values.device)
        kept = bits.random_(-(2**63), None).view(torch.uint8).view(values.shape) >= self._dropped
        return values * kept.to(values.dtype).mul_(256 / (256 - self._dropped))


class _Steps(NamedTuple):
    """Each target word of a batch, and the end of each sentence."""

    sentence: Tensor
    index: Tensor  # type: ignore[assignment]
    word: Tensor
    history: Tensor
    """The nearest word first."""
    before: Tensor
    position: Tensor
    """A word without a link stays at the position before."""
    jump: Tensor

    @classmethod
    def of(cls, batch: Batch, history: int, is_reversed: bool, device: torch.device) -> "_Steps":
        rows, last = np.arange(len(batch.lengths)), batch.source.shape[1] - 1
        start, end = (last, 0) if is_reversed else (0, last)
        words = np.pad(batch.target, ((0, 0), (history, 1)), constant_values=Reserved.START)
        words[rows, history + batch.lengths] = Reserved.END
        links = np.pad(batch.positions, ((0, 0), (1, 1)), constant_values=start)
        links[rows, 1 + batch.lengths] = end
        linked = np.where(links == UNLINKED, 0, np.arange(links.shape[1]))
        positions = np.take_along_axis(links, np.maximum.accumulate(linked, 1), 1)
        sentence, index = np.nonzero(np.arange(links.shape[1] - 1) <= batch.lengths[:, None])
        before, position = positions[sentence, index], positions[sentence, index + 1]
        jump = np.clip(position - before, -MAX_JUMP, MAX_JUMP) + MAX_JUMP
        jump[links[sentence, index + 1] == UNLINKED] = _NO_LINK
        ngrams = words[sentence[:, None], index[:, None] + np.arange(history, -1, -1)]
        found = sentence, index, ngrams[:, 0], ngrams[:, 1:], before, position, jump
        return cls(*(torch.as_tensor(array, device=device) for array in found))


def _scores(options: Tensor, taken: Tensor) -> Scores:
    chosen, log_sum = _ChosenAndLogSum.apply(options, taken)
    return Scores(chosen, log_sum)


class _ChosenAndLogSum(torch.autograd.Function):
    """With far fewer passes over the scores than `logsumexp` and `gather` would make."""

    @staticmethod
    def forward(context: torch.autograd.function.FunctionCtx, *given: Tensor) -> tuple[Tensor, ...]:
        options, taken = given
        most, probabilities = options.amax(1), options.softmax(1)
        context.save_for_backward(probabilities, taken[:, None])
        return options.gather(1, taken[:, None])[:, 0], most - probabilities.amax(1).log()

    @staticmethod
    def backward(context: torch.autograd.function.FunctionCtx, *given: Tensor) -> tuple:
        (probabilities, taken), (of_chosen, of_sum) = context.saved_tensors, given
        return probabilities.mul_(of_sum[:, None]).scatter_add_(1, taken, of_chosen[:, None]), None
