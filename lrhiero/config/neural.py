"""Settings of the neural network whose scores are features of search."""

from pydantic import Field

from lrhiero.config.base import Settings

MAX_HISTORY = 6
"""As in the core."""


class NeuralSettings(Settings):
    """The network's size, and how it is trained."""

    history: int = Field(default=3, ge=1, le=MAX_HISTORY)
    """The target words before a word that its score depends on."""
    window: int = Field(default=2, ge=0, le=10)
    """The source words on either side of the aligned one that are read directly."""
    embedding: int = Field(default=128, ge=16, le=1024, multiple_of=16)
    """The numbers that stand for a word."""
    hidden: int = Field(default=512, ge=16, le=4096, multiple_of=16)
    """The width of the layer that each query of search goes through."""
    vocabulary: int = Field(default=40_000, ge=1, le=500_000)
    """The most words of each language. Others, and words seen once, count as unknown."""
    dropout: float | None = Field(default=None, ge=0, le=0.9)
    """By default less for a larger corpus."""
    epochs: float | None = Field(default=None, gt=0, le=1000)
    """The most passes over the corpus. By default fewer for a larger one."""
    cpu_minutes: float = Field(default=120, gt=0)
    """Training is cut short so as to end in this time. If it is, results depend on the machine."""
    seed: int = Field(default=1, ge=0, lt=2**32)
    """Of the first weights, the order of the sentences, and dropout."""

    def epochs_for(self, words: int) -> float:
        return self.epochs or min(40.0, max(1.0, 12 * (400_000 / max(1, words)) ** 0.42))

    def dropout_for(self, words: int) -> float:
        usual = min(0.3, 0.25 * (400_000 / max(1, words)) ** 0.5)
        return usual if self.dropout is None else self.dropout
