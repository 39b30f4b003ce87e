"""Statements about how a policy's regret grows in its worst case, over a ladder of horizons.

No finite range refutes a bound whose constant is unnamed. So the statement that is tested is that,
over the horizons played, the worst regret found grows no faster than the bound does.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from statistics import fmean
from typing import NamedTuple, TypeAlias

from adversaries import Size, best_at
from adversaries.support.discovery import select_sources
from armswitch import Environment, InputError
from armswitch.limits import MAX_HORIZON, whole_number
from armswitch.loading import name_of
from armswitch.policies import built_in, is_armswitch
from properties.claim import Claim
from properties.inequality import Inequality
from properties.inputs.regimes import LEAST_HORIZON
from properties.methods import rules
from properties.methods.hardest import (
    Arena,
    Candidate,
    Opponent,
    Player,
    Scored,
    Search,
    measuring_seeds,
    play_all,
)
from properties.methods.scaling import LEARNING
from properties.options import ByProfile, Options
from properties.result import Counterexample, Label, Result, Subject, Tally, Verdict
from properties.statistics import ALARM, DOUBT, Estimate, Interval, exponent_of, mean_of
from properties.work.execute import carry_out
from properties.work.tasks import Plan, seed_for

Shape: TypeAlias = Callable[[int, int], float]  # a bound without its constant, from K and N

# A bound that is attained has its limit as its exponent, and no sample could show that to be below
# the limit. So an exponent holds up to this much above it, and refutes only if it is further above.
RESOLUTION = 0.05
EASY_GAP = 0.5
ENOUGH_HORIZONS = 3  # at which the policy learns, unless fewer were asked for


class Ladder(NamedTuple):
    """The horizons, from the smallest up, and the work that is spent on them."""

    horizons: Sequence[int]
    radius_scale: float = 1.0
    # These are the counts at the largest horizon. `Search.count_at` gives those at the others.
    draws: int = 1  # from each family
    pilot: int = 1  # runs of each family's worst member
    runs: int = 24  # that measure the winner


def ladder_of(horizons: Iterable[float]) -> tuple[int, ...]:
    """A user's horizons, from the smallest up. Too narrow a range is refused."""
    if not isinstance(horizons, Iterable):
        raise InputError(f"horizons must be a list of numbers, not {horizons!r:.40}")
    ladder = sorted({whole_number("a horizon", n, LEAST_HORIZON, MAX_HORIZON) for n in horizons})
    if len(ladder) < 2 or ladder[-1] < 2 * ladder[0]:
        raise InputError("an exponent needs horizons of which one is at least twice another")
    return tuple(ladder)


@dataclass(frozen=True)
class WorstCases:
    """A witness's input: the worst environment at each horizon, and the runs that measure it."""

    adversary: str  # of the last
    environments: list[Environment]
    runs: list[int]
    seed: int
    radius_scale: float
    implementation: str | None = None

    def seeds(self, index: int) -> range:
        """Those of the runs in one of the environments."""
        count = whole_number("runs", self.runs[index], 2, 10_000)
        return measuring_seeds(count, self.seed, "measure", index)

    def __str__(self) -> str:
        return f"the adversary {self.adversary}, with {self.environments[-1]}"


@dataclass(frozen=True)
class WorstAtHorizon:
    """The winner at one horizon, as fresh runs measured it."""

    horizon: int
    adversary: str
    switches: int
    runs: int
    regret: float
    score: float  # the regret over √(K(S + 1))
    interval: Interval  # of the score
    bound: float  # without its constant


@dataclass(frozen=True)
class Hardness:
    """A family's worst score at the largest horizon, as a share of the winner's."""

    adversary: str
    share: float


class Slope(NamedTuple):
    """The exponent of the worst regret over some horizons, and that of the bound."""

    exponent: Estimate
    limit: float

    def lower(self, level: float) -> Inequality:
        """The comparison that is false if there is an excess at this level."""
        low = self.exponent.bounds(level).low
        return Inequality(low, "≤", self.limit, "lower bound on the exponent in N ≤ its limit")

    def upper(self) -> Inequality:
        """The comparison that must be true for the bound to hold."""
        high = self.exponent.bounds(DOUBT).high
        what = f"upper bound on the exponent in N ≤ its limit + {RESOLUTION}"
        return Inequality(high, "≤", self.limit + RESOLUTION, what)

    @property
    def is_near_the_limit(self) -> bool:
        """Whether the estimate itself is no further above the limit than the test resolves."""
        return self.exponent.value <= self.limit + RESOLUTION

    @property
    def least_rejected(self) -> float:
        """The smallest exponent that would be an excess, in a sample as noisy as this one."""
        return self.limit + max(RESOLUTION, self.exponent.value - self.lower(ALARM).left)


@dataclass(frozen=True)
class WorstGrowth:
    """The figures of a `WorstCase`."""

    policy: str
    arms: int
    most_switches: int
    radius_scale: float
    worst: list[WorstAtHorizon]
    exponent: Estimate
    limit: float
    least_rejected: float
    top_step: Slope  # between the two largest horizons
    families: list[Hardness]  # the hardest first

    @property
    def whole(self) -> Slope:
        """The slope over all the horizons."""
        return Slope(self.exponent, self.limit)


class Measurement(NamedTuple):
    """The figures, with all that it takes to measure them again."""

    growth: WorstGrowth
    input: WorstCases


class RegretTest(NamedTuple):
    """One policy against some opponents and a bound. A claim and an assertion both use it."""

    player: Player
    opponents: Sequence[Opponent]
    ladder: Ladder
    shape: Shape
    seed: int
    arms: int = 2

    def examined(self) -> Plan[tuple[Result, WorstCases | None]]:
        """The verdict, and the worst cases if the policy learned at enough horizons."""
        size = Size.checked(self.arms, self.ladder.horizons[0])
        has_radii = is_armswitch(self.player.policy, _easy(size.arms, size.horizon).environment)
        arena = Arena.of(self.player, self.opponents, size, has_radii, self.seed)
        horizons = yield from self._learning_horizons(arena)
        if len(horizons) < min(ENOUGH_HORIZONS, len(self.ladder.horizons)):
            return self._too_short(horizons), None
        growth, given = yield from self._measured(arena, horizons)
        doubt = ""
        lower = None
        if not growth.whole.lower(ALARM).holds:
            doubt = yield from self._doubt_of_the_excess(growth, arena, horizons, has_radii)
            lower = None if doubt else growth.whole.lower(ALARM)
        objection = self._objection(growth)
        runs = sum(given.runs)
        bounds = rules.ConfidenceBounds(lower, growth.whole.upper())
        verdict, tally = rules.sampled([bounds], runs, runs, controlled=not objection)
        reason = (doubt or objection) if verdict == Verdict.INCONCLUSIVE else ""
        counterexample = None if lower is None else Counterexample(given, lower)
        evidence = _evidence(growth, reason)
        return Result(verdict, tally, self._regime(), evidence, counterexample, data=growth), given

    def _search(self, arena: Arena, horizons: Sequence[int]) -> Search:
        return Search(arena, self.opponents, horizons, self.ladder.draws, self.ladder.pilot)

    def _learning_horizons(self, arena: Arena) -> Plan[Sequence[int]]:
        """Those from the first at which the policy does clearly better than uniform play."""
        search = self._search(arena, self.ladder.horizons)
        for index, horizon in enumerate(self.ladder.horizons):
            seeds = measuring_seeds(search.count_at(2, horizon), self.seed, "easy", horizon)
            (regrets,) = yield from play_all(self.player, [(_easy(arena.arms, horizon), seeds)])
            if fmean(regrets) <= LEARNING * horizon * EASY_GAP * (1 - 1 / arena.arms):
                return self.ladder.horizons[index:]
        return []

    def _measured(self, arena: Arena, horizons: Sequence[int]) -> Plan[Measurement]:
        """Search for the worst cases, and then play them on fresh seeds."""
        search = self._search(arena, horizons)
        rankings = yield from search.ranking()
        winners = [ranked[0].candidate for ranked in rankings]
        policy = arena.player.policy
        given = WorstCases(
            winners[-1].adversary,
            [winner.environment for winner in winners],
            [search.count_at(self.ladder.runs, horizon) for horizon in horizons],
            self.seed,
            arena.player.radius_scale,
            None if built_in(policy) else name_of(policy),
        )
        regrets = yield from regrets_in(given, arena.player)
        scores = _scores(winners, regrets)
        bounds = [self.shape(arena.arms, horizon) for horizon in horizons]
        worst = [
            WorstAtHorizon(
                winner.horizon,
                winner.adversary,
                winner.environment.switches,
                runs=len(own),
                regret=fmean(own),
                score=score.value,
                interval=score.bounds(DOUBT).not_negative(),
                bound=bound,
            )
            for winner, own, score, bound in zip(winners, regrets, scores, bounds, strict=True)
        ]
        whole = _slope(horizons, scores, bounds)
        growth = WorstGrowth(
            name_of(policy),
            arena.arms,
            arena.most_switches,
            arena.player.radius_scale,
            worst,
            whole.exponent,
            whole.limit,
            whole.least_rejected,
            top_step=_slope(horizons[-2:], scores[-2:], bounds[-2:]),
            families=_hardness(rankings[-1]),
        )
        return Measurement(growth, given)

    def _doubt_of_the_excess(
        self, growth: WorstGrowth, arena: Arena, horizons: Sequence[int], is_armswitch: bool
    ) -> Plan[str]:
        """Why a significant excess over the whole ladder does not refute, if it does not."""
        if growth.top_step.lower(DOUBT).holds:
            return "The excess is not clear between the two largest horizons: raise the horizons."
        if growth.whole.is_near_the_limit:
            return f"The excess is no more than {RESOLUTION}."
        if is_armswitch:
            engine = growth
            if not built_in(self.player.policy):
                on_the_engine = arena._replace(player=self.player._replace(policy="armswitch"))
                engine, _ = yield from self._measured(on_the_engine, horizons)
            if not engine.whole.is_near_the_limit:
                return "The built-in ArmSwitch is above the limit here: raise the horizons."
        return ""

    def _objection(self, growth: WorstGrowth) -> str:
        """Why the bound may not be called held even with an exponent within its limit, if so."""
        if growth.least_rejected >= 1:
            return "The test could not have rejected its control: uniform play, with exponent 1."
        top = growth.top_step
        if not top._replace(limit=top.limit + RESOLUTION).lower(DOUBT).holds:
            return "The regret grows too fast between the two largest horizons: raise the horizons."
        return ""

    def _too_short(self, horizons: Sequence[int]) -> Result:
        evidence = Label(
            f"The policy has begun to learn at {len(horizons)} of the {len(self.ladder.horizons)} "
            f"horizons, which end at {self.ladder.horizons[-1]:,}. At the others its regret in an "
            f"easy, stationary environment is above {LEARNING:.0%} of uniform play's. No exponent "
            "was measured: raise the horizons.",
            "it has not begun to learn",
        )
        return Result(Verdict.INCONCLUSIVE, Tally(), self._regime(), evidence)

    def _regime(self) -> Label:
        if self.player.radius_scale == 1:
            return Label(f"N up to {self.ladder.horizons[-1]:,}")
        return Label("scaled radius", "scaled")


def _easy(arms: int, horizon: int) -> Candidate:
    means = best_at(arms - 1, arms=arms, gap=EASY_GAP, best=(1 + EASY_GAP) / 2)
    return Candidate("easy", Environment.segments([means], horizon))


def regrets_in(given: WorstCases, player: Player) -> Plan[list[list[float]]]:
    """The runs that measure each of the worst cases."""
    plays = [(Candidate("", each), given.seeds(i)) for i, each in enumerate(given.environments)]
    return (yield from play_all(player, plays))


def _scores(winners: list[Candidate], regrets: list[list[float]]) -> list[Estimate]:
    return [
        mean_of([winner.score(regret) for regret in own])
        for winner, own in zip(winners, regrets, strict=True)
    ]


def _slope(horizons: Sequence[int], scores: list[Estimate], bounds: list[float]) -> Slope:
    exact = [Estimate(bound, error=0, freedom=1) for bound in bounds]
    return Slope(exponent_of(horizons, scores), exponent_of(horizons, exact).value)


def _hardness(ranked: list[Scored]) -> list[Hardness]:
    return [Hardness(each.candidate.adversary, each.score / ranked[0].score) for each in ranked]


def _evidence(growth: WorstGrowth, reason: str) -> Label:
    low, high = growth.exponent.bounds(DOUBT)
    exponent = f"exponent {growth.exponent.value:.2f} [{low:.2f}, {high:.2f}]"
    short = f"{exponent}, limit {growth.limit:.2f} + {RESOLUTION}"
    first = growth.worst[0]
    last = growth.worst[-1]
    full = (
        f"{short}, for N from {first.horizon:,} to {last.horizon:,} with K = {growth.arms} and "
        f"S ≤ {growth.most_switches}. The hardest adversary is {last.adversary}. The smallest "
        f"exponent that the test could have rejected is {growth.least_rejected:.2f}. {reason}"
    )
    return Label(full.strip(), short)


@dataclass(frozen=True)
class WorstCase(Claim[WorstCases]):
    """Against the audit's adversaries, the worst regret grows in N no faster than `shape` does."""

    shape: Shape
    ladders: ByProfile[Ladder]
    _: KW_ONLY
    policy: str = "armswitch"
    python_ladder: Ladder | None = None  # on which a user's class plays, if it does

    method = "exponent of the worst regret that a search finds"
    input_type = WorstCases

    @property
    def needs(self) -> str:
        return f"regret in an easy environment is at most {LEARNING:.0%} of uniform play's"

    def test_count(self, options: Options) -> int:
        return 1

    def investigate(self, options: Options) -> Plan[Result]:
        policy = self.policy
        ladder = self.ladders[options.profile.depth]
        if options.implementation and self.python_ladder:
            policy = options.implementation
            ladder = self.python_ladder
        if options.horizons:
            ladder = ladder._replace(horizons=options.horizons)
        # The published scenarios have three arms, so they play only if they are asked for.
        every = options.sources == select_sources([], [])
        opponents = [each for each in options.sources if not (every and each.kind == "scenario")]
        player = Player(policy, ladder.radius_scale, self.edition)
        seed = seed_for(options.seed, self.id)
        result, _ = yield from RegretTest(player, opponents, ladder, self.shape, seed).examined()
        return replace(result, subject=Subject.of(policy == options.implementation))

    def player(self, given: WorstCases, implementation: str | None) -> Player:
        """Who plays a witness again."""
        return Player(implementation or self.policy, given.radius_scale, self.edition)

    def replay(self, given: WorstCases, implementation: str | None = None) -> Inequality | None:
        horizons = [environment.horizon for environment in given.environments]
        if len(set(horizons)) < 2:
            raise InputError("the witness is damaged: it needs environments of two horizons")
        regrets = carry_out(regrets_in(given, self.player(given, implementation)))
        scores = _scores([Candidate("", each) for each in given.environments], regrets)
        bounds = [self.shape(given.environments[-1].arms, horizon) for horizon in horizons]
        return _slope(horizons, scores, bounds).lower(ALARM)
