"""Where the reference's randomness comes from: a seed or a script."""

import random
from collections.abc import Iterable, Sequence
from typing import Protocol

import numpy as np

from armswitch.arrays import Bools, Ints
from armswitch.limits import InputError, whole_number


def generator(seed: int | np.random.SeedSequence) -> np.random.Generator:
    """A PCG64 generator. Stored witnesses depend on its stream; NumPy's default may change."""
    return np.random.Generator(np.random.PCG64(seed))


class Draws(Protocol):
    """The three random choices of Algorithm 1."""

    def coin(self, step: int, arm: int, level: int, probability: float) -> bool:
        """Whether line 6's coin comes up for `arm` and ε = 2^−level."""

    def uniform(self, step: int, probability: float) -> bool:
        """Whether the arm is drawn from the whole active set, so that Ã_n = A_n."""

    def arm(self, step: int, options: Sequence[int]) -> int:
        """One of `options`, each as likely."""


class SeededDraws:
    """Independent draws from a generator of their own."""

    def __init__(self, seed: int = 0) -> None:
        self._random = random.Random(whole_number("the seed", seed, 0, 2**128))

    def coin(self, step: int, arm: int, level: int, probability: float) -> bool:
        return self._random.random() < probability

    def uniform(self, step: int, probability: float) -> bool:
        return self._random.random() < probability

    def arm(self, step: int, options: Sequence[int]) -> int:
        return options[int(self._random.random() * len(options))]


class ScriptedDraws:
    """Chosen draws, laid out as in a trace. A draw of probability zero is refused."""

    def __init__(
        self,
        prescriptions: Iterable[Sequence[int]] | Ints,
        arm: Sequence[int] | Ints,
        uniform: Sequence[bool] | Bools,
    ) -> None:
        self._coins = {tuple(map(int, row)) for row in prescriptions}
        self._arm = arm
        self._uniform = uniform

    def coin(self, step: int, arm: int, level: int, probability: float) -> bool:
        return (step, arm, level) in self._coins

    def uniform(self, step: int, probability: float) -> bool:
        if step >= min(len(self._uniform), len(self._arm)):
            raise InputError(f"the script has no draw for step {step}")
        if probability == 1 and not self._uniform[step]:
            raise InputError(f"at step {step} every arm is active, so uniform must be true")
        return bool(self._uniform[step])

    def arm(self, step: int, options: Sequence[int]) -> int:
        if self._arm[step] not in options:
            raise InputError(f"at step {step} the script's arm is not one of {list(options)}")
        return int(self._arm[step])
