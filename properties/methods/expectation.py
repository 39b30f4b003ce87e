"""Explicit bounds on the mean of a part of the regret, at horizons where they can fail.

Below N is not enough: a policy that explores all the time, or never, loses only about as much as
uniform play. So a bound counts only where those controls would break it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from armswitch import engine
from armswitch.edition import Edition
from armswitch.limits import whole_number
from properties.claim import Claim, Counterexample, Label, Result, Tally, Verdict
from properties.inequality import Inequality
from properties.measures.bounds import lemma_bounds
from properties.measures.rotation import Rotation, RotationFields
from properties.options import Options
from properties.statistics import ALARM, DOUBT, Estimate, mean_of
from properties.work.tasks import Plan, Task, ask_joined, in_pieces, seeds_for


@dataclass(frozen=True)
class Batch:
    """A witness's input: runs of one rotation, on consecutive seeds."""

    rotation: Rotation
    first_seed: int
    runs: int

    def __str__(self) -> str:
        return f"{self.rotation}, {self.runs} runs from seed {self.first_seed}"


@dataclass(frozen=True)
class Mean(RotationFields):
    """The mean in one rotation, beside its bound."""

    runs: int
    mean: float
    bound: float


@dataclass(frozen=True)
class Means:
    """The figures of an `Expectation`."""

    points: list[Mean]


@dataclass(frozen=True)
class Expectation(Claim[Batch]):
    """The mean of R⁽ᵖᵃʳᵗ⁺¹⁾ is at most its lemma's bound; or that of R_N at most `bound`."""

    part: int | None
    designs: Sequence[Sequence[tuple[Rotation, int]]]  # by depth: rotations, and runs of each
    bound: Callable[[int, int, int, Edition], float] | None = None  # from K, N and S

    method = "mean over far horizons"
    input_type = Batch

    @property
    def needs(self) -> str:
        return "the bound is below uniform play's regret, and the run restarts if S > 0"

    def test_count(self, options: Options) -> int:
        return len(self.designs[options.profile.depth])

    def investigate(self, options: Options) -> Plan[Result]:
        design = self.designs[options.profile.depth]
        if options.horizon:
            design = [(r._replace(horizon=options.horizon), runs) for r, runs in design[:1]]
        seeds = seeds_for(max(runs for _, runs in design), options.seed, "far horizons")
        samples = yield from ask_joined(
            [
                [
                    Task(_play, r, one, self.edition, seconds=r.seconds, reports_progress=True)
                    for one in in_pieces(seeds[:runs], 1)
                ]
                for r, runs in design
            ]
        )
        tallies = []
        points = []
        counterexample = None
        for (rotation, runs), sample in zip(design, samples, strict=True):
            mean = self._mean(sample)
            lower = self._against_bound(rotation, "lower", mean.bounds(ALARM).low)
            upper = self._against_bound(rotation, "upper", mean.bounds(DOUBT).high)
            points.append(Mean(**rotation._asdict(), runs=runs, mean=mean.value, bound=upper.right))
            informative = upper.right < rotation.uniform_regret
            least = min(2, rotation.switches + 1)
            restarted = sum(run.episodes >= least for run in sample) if informative else 0
            if not lower.holds:
                counterexample = Counterexample(Batch(rotation, seeds[0], runs), lower)
                tallies.append(Tally(runs, restarted, violations=1, tightest=lower))
            else:
                tallies.append(Tally(runs, restarted, tightest=upper if informative else None))
        tally = Tally.total(tallies)
        undecided = tally.verdict() == Verdict.HELD and tally.margin < 0
        return Result(
            Verdict.INCONCLUSIVE if undecided else tally.verdict(),
            tally,
            Label("paper constants, far horizons", "far"),
            _evidence(points),
            counterexample,
            data=Means(points),
            why_vacuous="The bound was not below uniform play's regret."
            if tally.tightest is None
            else "No run restarted.",
        )

    def _mean(self, sample: list[engine.Outcome]) -> Estimate:
        return mean_of(
            [run.regret if self.part is None else run.parts[self.part] for run in sample]
        )

    def _against_bound(self, rotation: Rotation, side: str, value: float) -> Inequality:
        size = rotation.arms, rotation.horizon, rotation.switches, self.edition
        bound = self.bound(*size) if self.bound else lemma_bounds(*size)[self.part or 0]
        where = {"K": rotation.arms, "N": rotation.horizon, "S": rotation.switches}
        return Inequality(value, "≤", bound, f"{side} bound on the mean ≤ the stated bound", where)

    def replay(self, given: Batch, implementation: str | None = None) -> Inequality | None:
        end = given.first_seed + whole_number("runs", given.runs, 2, 1000)
        mean = self._mean(_play(given.rotation, range(given.first_seed, end), self.edition))
        return self._against_bound(given.rotation, "lower", mean.bounds(ALARM).low)


def _evidence(points: list[Mean]) -> Label:
    point = max(points, key=lambda point: point.mean / point.bound)
    slack = f", slack ×{point.bound / point.mean:,.0f}" if point.mean > 0 else ""
    short = f"N={point.horizon:.0e}: bound {point.bound / point.horizon:.2g}·N{slack}"
    return Label(
        f"{short}; the mean is {point.mean:.2g}; the tightest of {len(points)} environments", short
    )


def _play(rotation: Rotation, seeds: range, edition: Edition) -> list[engine.Outcome]:
    return [engine.simulate(rotation.environment(), seed=seed, edition=edition) for seed in seeds]
