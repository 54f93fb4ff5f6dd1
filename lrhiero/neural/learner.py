"""One network with its optimiser: a step of training, the held-out loss, and all their state."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from copy import deepcopy

import numpy as np
import torch
from numpy.typing import NDArray

from lrhiero.config.neural import NeuralSettings
from lrhiero.model.neural import Reserved
from lrhiero.neural.examples import Batch, Examples
from lrhiero.neural.network import Choices, Network

BATCH_WORDS = 1000

_RATE, _DECAY, _WARM_UP = 4e-3, 0.1, 0.03
_NORMALISING = 0.1
"""The weight of the squared logarithm of each sum, as in Devlin et al."""
_SAMPLED_WORDS = 800
_AVERAGED_SHARE = 0.05
"""Of the steps so far. Held-out losses are those of the mean of the weights over about so many."""


class Learner:
    def __init__(self, examples: Examples, settings: NeuralSettings) -> None:
        self._device = torch.accelerator.current_accelerator(True) or torch.device("cpu")
        torch.manual_seed(settings.seed)
        counts, dropout = examples.target_counts(), settings.dropout_for(examples.lengths.sum())
        self._network = Network(settings, examples.source_words.size, counts, dropout)
        self._network.to(self._device)
        self.averaged = deepcopy(self._network).eval().requires_grad_(False)
        matrices, vectors = (
            [each for each in self._network.parameters() if each.dim() == dimensions]
            for dimensions in (2, 1)
        )
        groups = [{"params": matrices}, {"params": vectors, "weight_decay": 0}]
        self._optimizer = torch.optim.AdamW(
            groups, betas=(0.9, 0.98), weight_decay=_DECAY, fused=True
        )
        self._chances = np.minimum(1, _SAMPLED_WORDS * counts**0.5 / (counts**0.5).sum() + 1e-3)
        self._is_halved = _has_fast_bfloat16(self._device)
        self._steps = 0

    def learn(self, batch: Batch, progress: float, random: np.random.Generator) -> None:
        """The rate rises at first, and then falls to nothing as `progress` reaches 1."""
        for group in self._optimizer.param_groups:
            group["lr"] = _RATE * min((progress + 1e-3) / _WARM_UP, 1 - progress)
        with torch.autocast(self._device.type, torch.bfloat16, self._is_halved):
            found = self._network(batch, self._sample(batch, random))
        losses = [
            log_sum - chosen + _NORMALISING * log_sum**2 for chosen, log_sum in found.values()
        ]
        (torch.cat(losses).sum() / BATCH_WORDS).backward()
        self._optimizer.step()
        self._optimizer.zero_grad()
        self._steps += 1
        with torch.no_grad():
            pairs = zip(self.averaged.parameters(), self._network.parameters(), strict=True)
            for mean, weights in pairs:
                mean.lerp_(weights, min(1, 1 / (_AVERAGED_SHARE * self._steps)))

    def losses(self, batches: Iterable[Batch]) -> dict[str, float]:
        """Of each feature, in nats an event; and how far their sums are from being normalised."""
        everything = self._choices(np.arange(len(self._chances)), np.ones(len(self._chances)))
        each_loss, log_sums = defaultdict(list), []
        for batch in batches:
            for name, (chosen, log_sum) in self.averaged(batch, everything).items():
                each_loss[name].append(log_sum - chosen)
                log_sums.append(log_sum)
        losses = {name: torch.cat(each).mean().item() for name, each in each_loss.items()}
        return losses | {"log_sum_deviation": torch.cat(log_sums).std().nan_to_num().item()}

    def state(self) -> dict[str, NDArray]:
        arrays = {name: each.detach().cpu().numpy() for name, each in self._tensors().items()}
        return arrays | {"steps": np.array(self._steps)}

    def restore(self, state: Mapping[str, NDArray]) -> None:
        self._steps = int(state["steps"])
        for weights in self._network.parameters():
            moments = {name: torch.zeros_like(weights) for name in ("exp_avg", "exp_avg_sq")}
            self._optimizer.state[weights] = moments | {"step": weights.new_zeros(())}
        with torch.no_grad():
            for name, tensor in self._tensors().items():
                tensor.copy_(torch.as_tensor(state[name]))

    def _tensors(self) -> dict[str, torch.Tensor]:
        found = {f"averaged/{name}": each for name, each in self.averaged.named_parameters()}
        for name, weights in self._network.named_parameters():
            own = self._optimizer.state[weights] | {"weights": weights}
            found |= {f"{kind}/{name}": tensor for kind, tensor in own.items()}
        return found

    def _sample(self, batch: Batch, random: np.random.Generator) -> Choices:
        """The batch's own words, and a sample that stands for all others, without bias in sums."""
        chances = self._chances.copy()
        for words in (batch.target, batch.translations, Reserved.END):
            chances[words] = 1
        chosen = np.flatnonzero(random.random(len(chances)) < chances)
        return self._choices(chosen, chances[chosen])

    def _choices(self, words: NDArray[np.int64], chances: NDArray[np.float64]) -> Choices:
        places = np.zeros(len(self._chances), np.int64)
        places[words] = np.arange(len(words))
        found = words, -np.log(chances).astype(np.float32), places
        return Choices(*(torch.as_tensor(array, device=self._device) for array in found))


def _has_fast_bfloat16(device: torch.device) -> bool:
    if device.type == "cuda":
        return torch.cuda.is_bf16_supported(including_emulation=False)
    return device.type == "cpu" and bool(torch.cpu.get_capabilities().get("avx512_bf16"))
