"""The two designs that the paper turns down, as changes to the reference."""

from armswitch.reference import ArmSwitch


class LiteralUniformSampling(ArmSwitch):
    """P_n is uniform over the active arms, so (5) can test every active pair.

    Line 17 stays as printed: B(a) falls by 1/K a step, however often the arm is played.
    """

    def sample(self) -> tuple[int, bool]:
        return self.draws.arm(self.step, sorted(self.active)), True

    def eliminate(self) -> None:
        self.good_share[self.step + 1] = self.good_share[self.step] + 1 / len(self.active)
        super().eliminate()

    def beats(self, rival: int, a: int) -> bool:
        starts = self.starts(rival, a)
        end = self.step + 1
        threshold = self.threshold(end - starts, self.good_share[end] - self.good_share[starts])
        return bool((self.lead(self.paid, rival, a, starts) > threshold).any())


class UniformSampling(LiteralUniformSampling):
    """The same, with line 17 changed to match: B(a) falls by P_n(a), in place of 1/K."""

    def eliminate(self) -> None:
        for a in self.active - self.good:
            left = self.obligation[a] + 1 - self.arms / len(self.active)
            self.obligation[a] = left if left >= 1 else 0  # type: ignore[assignment]
        super().eliminate()


class RoundRobin(UniformSampling):
    """The active arms take turns."""

    def sample(self) -> tuple[int, bool]:
        return sorted(self.active)[self.step % len(self.active)], True
