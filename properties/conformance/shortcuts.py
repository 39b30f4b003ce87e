"""Mutants that are right at small sizes, or at the usual settings, as real shortcuts are."""

from typing import Any

import numpy as np

from armswitch import ArmSwitch
from armswitch.arrays import Ints


class Windowed(ArmSwitch):
    """Elim forgets all but the last 32,768 steps."""

    def starts(self, rival: int, a: int) -> Ints:
        return super().starts(rival, a)[-32_768:]


class SparseOldStarts(ArmSwitch):
    """Of the starts that are over 15,000 steps old, Elim tries one in 1,000."""

    def starts(self, rival: int, a: int) -> Ints:
        starts = super().starts(rival, a)
        return np.append(starts[:-15_000][::-1000], starts[-15_000:])


class SeldomTested(ArmSwitch):
    """After 20,000 steps Elim runs only at every hundredth."""

    def eliminate(self) -> None:
        if self.step < 20_000 or self.step % 100 == 0:
            super().eliminate()


class CappedObligation(ArmSwitch):
    """No obligation is longer than 2,048 steps."""

    def prescribe(self, a: int, level: int) -> None:
        super().prescribe(a, level)
        self.obligation[a] = min(self.obligation[a], 2048)


class ThirtyTwoArms(ArmSwitch):
    """Rivals are kept in a mask of 32 bits."""

    def beats(self, rival: int, a: int) -> bool:
        return rival < 32 and super().beats(rival, a)


class BinaryRewards(ArmSwitch):
    """Rewards are stored as 0 or 1."""

    def update(self, reward: float) -> None:
        super().update(round(reward))


class DeltaIgnored(ArmSwitch):
    """δ is always the theorem's."""

    def __init__(self, **keywords: Any) -> None:
        keywords["delta"] = None
        super().__init__(**keywords)


class SeedIgnored(ArmSwitch):
    """Every run has the same draws."""

    def __init__(self, **keywords: Any) -> None:
        keywords["seed"] = 0
        super().__init__(**keywords)
