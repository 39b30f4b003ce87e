"""Statements that some adversary makes a policy's regret grow too fast.

No sample refutes such a statement. If the adversary does not show it, it is `inconclusive`.
"""

from dataclasses import dataclass

from properties.claim import Result, Tally, Verdict
from properties.inequality import Inequality
from properties.methods.scaling import LEARNING, Growth, Scaling, evidence_of, regime_of
from properties.options import Options
from properties.statistics import DOUBT
from properties.work.tasks import Plan


@dataclass(frozen=True)
class Excess(Scaling):
    """Along `axis` the exponent is above the limit, where the control's is within it."""

    shown: bool = True  # whether an adversary that shows it is known

    method = "exponent of the mean regret, against a control that keeps to the limit"

    @property
    def needs(self) -> str:
        return f"the control's regret is at most {LEARNING:.0%} of uniform play's"

    @property
    def expected(self) -> Verdict:
        return Verdict.HELD if self.shown else Verdict.INCONCLUSIVE

    def test_count(self, options: Options) -> int:
        return 0

    def investigate(self, options: Options) -> Plan[Result]:
        _, _, own, control = yield from self.measured(options)
        what = f"the limit < lower bound on the exponent in {self.axis}"
        excess = Inequality(own.limit, "<", own.exponent.bounds(DOUBT).low, what)
        kept = self.confirming(control).holds
        runs = sum(point.runs for point in own.points)
        learns = all(point.share_of_uniform <= LEARNING for point in control.points)
        verdict = Verdict.HELD if kept and excess.holds else Verdict.INCONCLUSIVE
        growth = Growth(**vars(own), control=control)
        return Result(
            verdict if learns else Verdict.VACUOUS,
            Tally(runs, runs * learns, tightest=excess),
            regime_of(control),
            evidence_of(growth, "within its limit" if kept else "NOT within its limit"),
            data=growth,
        )
