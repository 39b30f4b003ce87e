"""Statements about an exponent of the expected regret, each with a control that must be rejected.

Theorem 3.1 allows √x·log²x, where x is K(S + 1)N: since S < N, that differs from its own bound only
in CONST. The journal's Theorem 1 has (log(x log N))^1.5 for log²x. A test's limit is the exponent
that this curve has over the sizes measured.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from armswitch.edition import Edition
from armswitch.limits import whole_number
from armswitch.policies import built_in
from properties.claim import Claim, Counterexample, Label, Result, Tally, Verdict
from properties.inequality import Inequality
from properties.measures.growth import Curve, Fit, Point, at_worst_gaps, fit, sampled
from properties.measures.rotation import Rotation
from properties.options import Options
from properties.statistics import ALARM, DOUBT, Estimate
from properties.work.execute import carry_out
from properties.work.tasks import Plan, seed_for

__all__ = ["Growth", "Point", "Scaling"]

Design: TypeAlias = Curve | tuple[str, Sequence[Point]]  # a policy, and its sizes

LEARNING = 0.7  # a size counts only if the mean regret is at most this share of uniform play's


@dataclass(frozen=True)
class Sizes:
    """A witness's input. Each point is a rotation's fields, and then the number of runs."""

    points: list[tuple[int, int, int, float, int, float, int]]
    seed: int
    implementation: str | None = None

    def __str__(self) -> str:
        sizes = "; ".join(f"{row[-1]} runs of {Rotation(*row[:-1])}" for row in self.points)
        return f"{sizes}; seed {self.seed}"


@dataclass(frozen=True)
class Growth(Fit):
    """The figures of a `Scaling`."""

    control: Fit


@dataclass(frozen=True)
class Scaling(Claim[Sizes]):
    """Along `axis`, regret grows with an exponent of at most `power`, up to the log factor."""

    axis: str
    power: float
    points: Callable[[Options], Design]
    control: Design
    restarts: bool = True  # whether a run must restart to count
    as_preprint: bool = False  # whether the preprint's algorithm and limit serve both editions

    method = "exponent of the mean regret"
    input_type = Sizes

    @property
    def needs(self) -> str:
        learns = f"regret is at most {LEARNING:.0%} of uniform play's"
        return f"a run restarts, where {learns}" if self.restarts else learns

    def test_count(self, options: Options) -> int:
        return 1 if self.power else 2

    def measured(self, options: Options) -> Plan[tuple[int, Curve, Fit, Fit]]:
        """The seed, the sizes at their worst gaps, the fit there, and the control's."""
        seed = seed_for(options.seed, self.id)
        curve = yield from at_worst_gaps(
            self._curve(*self.points(options)[:2]), seed_for(seed, "pilot")
        )
        own, control = yield from self._fits([curve, self._curve(*self.control[:2])], seed)
        return seed, curve, own, control

    def investigate(self, options: Options) -> Plan[Result]:
        seed, curve, own, control = yield from self.measured(options)
        runs = sum(point.runs for point in own.points)
        exercised = own.restarted if self.restarts else runs
        lower = self._refuting(own)
        upper = self.confirming(own)
        rejected = not self._refuting(control).holds
        counterexample = None
        if not lower.holds:
            verdict = Verdict.REFUTED
            users = None if built_in(curve.policy) else curve.policy
            given = Sizes([(*p.rotation, p.runs) for p in curve.points], seed, users)
            counterexample = Counterexample(given, lower)
        elif not exercised or any(p.share_of_uniform > LEARNING for p in own.points):
            verdict = Verdict.VACUOUS
        else:
            verdict = Verdict.HELD if rejected and upper.holds else Verdict.INCONCLUSIVE
        tally = Tally(
            cases=runs,
            exercised=exercised,
            violations=int(not lower.holds),
            tightest=upper if lower.holds else lower,
        )
        growth = Growth(**vars(own), control=control)
        evidence = evidence_of(growth, "rejected" if rejected else "NOT rejected")
        why = (
            f"Regret was above {LEARNING:.0%} of uniform play's."
            if exercised
            else "No run restarted."
        )
        return Result(
            verdict, tally, regime_of(own), evidence, counterexample, data=growth, why_vacuous=why
        )

    def _curve(self, policy: str, points: Sequence[Point]) -> Curve:
        edition = Edition.PREPRINT if self.as_preprint else self.edition
        return Curve(policy, points, Edition.JOURNAL_13 if self.variant else edition)

    def _fits(self, curves: list[Curve], seed: int) -> Plan[list[Fit]]:
        samples = yield from sampled(curves, seed)
        return [fit(self.axis, self.power, *pair) for pair in zip(curves, samples, strict=True)]

    def _exponents(self, found: Fit) -> list[Estimate]:
        """If regret must be flat, so must restarts."""
        return [found.exponent] if self.power else [found.exponent, found.episodes_exponent]

    def _refuting(self, found: Fit) -> Inequality:
        low = max(exponent.bounds(ALARM).low for exponent in self._exponents(found))
        what = f"lower bound on the exponent in {self.axis} ≤ its limit"
        return Inequality(low, "≤", found.limit, what)

    def confirming(self, found: Fit) -> Inequality:
        """What `held` needs."""
        high = max(exponent.bounds(DOUBT).high for exponent in self._exponents(found))
        what = f"upper bound on the exponent in {self.axis} ≤ its limit"
        return Inequality(high, "≤", found.limit, what)

    def replay(self, given: Sizes, implementation: str | None = None) -> Inequality | None:
        points = [
            Point(Rotation(*row[:-1]), whole_number("runs", row[-1], 2, 10_000))
            for row in given.points
        ]
        curve = self._curve(implementation or self.points(Options())[0], points)
        (found,) = carry_out(self._fits([curve], given.seed))
        return self._refuting(found)


def regime_of(found: Fit) -> Label:
    """From the radius scale and the largest horizon. A rival has neither radii nor regimes."""
    if (policy := built_in(found.policy)) and policy.name != "armswitch":
        return Label(f"N up to {found.points[-1].horizon:,}")
    paper = found.points[0].radius_scale == 1
    words = Label("paper constants", "paper") if paper else Label("scaled radius", "scaled")
    far = found.points[-1].horizon > 10**8
    return Label(f"{words.full}, far horizons", "far") if far else words


def evidence_of(growth: Growth, outcome: str) -> Label:
    """`outcome` is the control's."""
    low, high = growth.exponent.bounds(DOUBT)
    short = (
        f"exponent {growth.exponent.value:.2f} [{low:.2f}, {high:.2f}], limit {growth.limit:.2f}"
    )
    control = f"the control, {growth.control.policy}, has {growth.control.exponent.value:.2f}"
    return Label(f"{short}; {control}: {outcome}", short)
