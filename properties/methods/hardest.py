"""The search for the environment in which a policy has the most regret, at each of some horizons.

Every run here only chooses. Whoever measures a winner must do so on other seeds.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from statistics import fmean
from typing import NamedTuple, TypeAlias

import hypothesis
from hypothesis import Phase
from hypothesis import strategies as st

from adversaries import Size
from adversaries.support.discovery import Source
from adversaries.support.family import Family
from adversaries.support.sampling import examples, reproducibly, seeded_test
from armswitch import Edition, Environment
from armswitch.loading import Factory
from armswitch.policies import built_in, run_policy
from properties.inputs.regimes import LEAST_HORIZON
from properties.inputs.stretching import stretched, stretched_with_gaps
from properties.measures.rotation import Rotation
from properties.work.tasks import (
    Plan,
    Task,
    ask_all,
    ask_joined,
    below_32_bits,
    in_pieces,
    seed_for,
    seeds_for,
)

Opponent: TypeAlias = Source | st.SearchStrategy[Family]
Stretch: TypeAlias = Callable[[Environment, int], Environment]

FEW_SWITCHES = 3  # the cap on S, unless some family's simplest member has more
STEPWISE_HORIZON = 2000  # a family that writes out its steps is stretched from at most this N
FAMILIES_CLIMBED = 3
CLIMB = 12  # its examples, as a multiple of the draws from each family
FINALISTS = 3
FINAL_PILOT = 3  # a finalist's runs, as a multiple of the first pilot's
# The ways in which the winner at one horizon is entered at the others.
STRETCHES: list[Stretch] = [stretched, stretched_with_gaps, partial(stretched, same_pace=True)]


class Player(NamedTuple):
    """A policy, with the settings that it is given."""

    policy: str | Factory
    radius_scale: float = 1.0
    edition: Edition = Edition.PREPRINT

    def regrets(self, environment: Environment, seeds: Iterable[int]) -> list[float]:
        """The regret of one run for each seed."""
        scale = self.radius_scale
        return [
            run_policy(
                self.policy, environment, seed=seed, radius_scale=scale, edition=self.edition
            ).regret
            for seed in seeds
        ]

    def seconds(self, horizon: int) -> float:
        """Roughly how long a run takes."""
        return horizon * (1e-8 if built_in(self.policy) else 5e-5)


@dataclass(frozen=True, repr=False)
class Candidate:
    """An environment, and the name of the adversary that it came from."""

    adversary: str
    environment: Environment

    @property
    def horizon(self) -> int:
        """N."""
        return self.environment.horizon

    def score(self, regret: float) -> float:
        """The regret over √(K(S + 1)). A regret below 1 counts as 1, so that it has a logarithm."""
        return max(regret, 1) / math.sqrt(self.environment.arms * (self.environment.switches + 1))

    def __repr__(self) -> str:
        return f"Candidate({self.adversary!r}, {self.environment.digest})"


class Scored(NamedTuple):
    """A candidate, with its mean score in the latest runs that it was given."""

    score: float
    candidate: Candidate


def measuring_seeds(count: int, seed: int, *labels: object) -> range:
    """Consecutive seeds that any policy accepts."""
    return below_32_bits(seeds_for(count, seed, *labels))


def play_all(player: Player, plays: Sequence[tuple[Candidate, range]]) -> Plan[list[list[float]]]:
    """For each candidate, its regret on each of its seeds."""

    def tasks(candidate: Candidate, seeds: range) -> list[Task[list[float]]]:
        seconds = player.seconds(candidate.horizon)
        return [
            Task(_regrets, player, candidate, piece, seconds=seconds * len(piece))
            for piece in in_pieces(seeds, max(1, int(1 / seconds)))
        ]

    return (yield from ask_joined([tasks(*each) for each in plays]))


def _regrets(player: Player, candidate: Candidate, seeds: range) -> list[float]:
    return player.regrets(candidate.environment, seeds)


class Arena(NamedTuple):
    """What is the same for the candidates of every horizon."""

    player: Player
    arms: int
    most_switches: int
    scales: tuple[float, ...]  # the radius scales for which the families choose their gaps
    seed: int
    stepwise: tuple[str, ...] = ()  # the families that have more rows of means at a larger N

    @staticmethod
    def of(
        player: Player, opponents: Sequence[Opponent], size: Size, has_radii: bool, seed: int
    ) -> "Arena":
        """K and the cap on S suit each opponent's simplest member at `size`, the smallest.

        Nobody knows which gaps a policy without radii can detect, so it meets all down to 1/√N.
        """
        scales = (player.radius_scale,) if has_radii else (1 / 8, 1 / 32, 1 / 128)
        arena = Arena(player, size.arms, FEW_SWITCHES, scales, seed)

        def simplest(horizon: int) -> list[Candidate]:
            strategies = (_candidates(arena, _families(each), horizon) for each in opponents)
            return [examples(strategy, 1, seed)[0] for strategy in strategies]

        pairs = zip(simplest(STEPWISE_HORIZON // 4), simplest(STEPWISE_HORIZON), strict=True)
        stepwise = [
            short.adversary
            for short, long in pairs
            if len(long.environment.table) > len(short.environment.table)
        ]
        arena = arena._replace(stepwise=tuple(stepwise))
        members = [candidate.environment for candidate in simplest(size.horizon)]
        switches = max(FEW_SWITCHES, *(member.switches for member in members))
        return arena._replace(arms=members[0].arms, most_switches=switches)

    def size(self, horizon: int, scale: float) -> Size:
        """The size that a family is asked for."""
        return Size.checked(self.arms, horizon, None, scale, self.player.edition)

    def admits(self, candidate: Candidate) -> bool:
        """Whether its S is within the cap."""
        return candidate.environment.switches <= self.most_switches


def _families(opponent: Opponent) -> st.SearchStrategy[Family]:
    """A scenario is asked for its shortest form, so that all of it is stretched alike."""
    if not isinstance(opponent, Source):
        return opponent
    family = opponent.load()
    if opponent.kind != "scenario":
        return st.just(family)
    return st.just(
        replace(family, sizes=lambda size: family.sizes(size._replace(horizon=LEAST_HORIZON)))
    )


@st.composite
def _candidates(
    draw: st.DrawFn, arena: Arena, families: st.SearchStrategy[Family], horizon: int
) -> Candidate:
    family = draw(families)
    asked = min(horizon, STEPWISE_HORIZON) if family.name in arena.stepwise else horizon
    size = family.sizes(arena.size(asked, draw(st.sampled_from(arena.scales))))
    return Candidate(family.name, stretched(draw(family(size)), horizon))


def _draw(arena: Arena, opponents: list[Opponent], horizon: int, count: int) -> list[Scored]:
    """One Hypothesis test, in which `target()` raises the score. It gives each family's worst."""
    scored: dict[str, Scored] = {}

    def visit(candidate: Candidate) -> None:
        if not arena.admits(candidate):
            hypothesis.target(0)
            return
        digest = candidate.environment.digest
        if digest not in scored:
            seeds = measuring_seeds(1, arena.seed, "draw", digest)
            (regret,) = arena.player.regrets(candidate.environment, seeds)
            scored[digest] = Scored(candidate.score(regret), candidate)
        hypothesis.target(scored[digest].score / math.sqrt(horizon))

    strategy = _candidates(arena, st.one_of([_families(each) for each in opponents]), horizon)
    seed = seed_for(arena.seed, horizon, count)
    with reproducibly():
        seeded_test(strategy, visit, count, seed, [Phase.target])()
    return worst_of_each_family(scored.values())


def worst_of_each_family(scored: Iterable[Scored]) -> list[Scored]:
    """The highest score of each adversary, from the highest down."""
    worst: dict[str, Scored] = {}
    for each in sorted(scored, key=lambda each: -each.score):
        worst.setdefault(each.candidate.adversary, each)
    return list(worst.values())


class Search(NamedTuple):
    """The rounds by which candidates are drawn and then narrowed down to a winner a horizon."""

    arena: Arena
    opponents: Sequence[Opponent]
    horizons: Sequence[int]
    draws: int  # from each family, at the largest horizon
    pilot: int  # runs of each family's worst member there

    def count_at(self, at_the_top: int, horizon: int) -> int:
        """More at smaller horizons: in proportion to 1/√N gives the least error for the time."""
        return round(at_the_top * min(8, math.sqrt(self.horizons[-1] / horizon)))

    def ranking(self) -> Plan[list[list[Scored]]]:
        """For each horizon, the worst member of each family. The first is the winner."""
        drawn = yield from self._drawn()
        screened = yield from self._scored([*self._rotations(drawn), *self._carried(drawn)])
        worst = self._by_horizon([*drawn, *screened])
        piloted = yield from self._scored(_candidates_of(worst), self.pilot)
        standings = yield from self._finals(piloted, [])
        winners = [ranked[0].candidate for ranked in self._by_horizon(standings)]
        copies = [copy for stretch in STRETCHES for copy in self._copies(winners, stretch)]
        challengers = yield from self._scored(copies, self.pilot)
        standings = yield from self._finals(challengers, standings)
        return self._by_horizon(standings)

    def _drawn(self) -> Plan[list[Scored]]:
        """At each horizon, a few members of every family, and then a climb in the hardest."""
        places = list(product(self.horizons, self.opponents))
        swept = yield from ask_all(self._task([each], horizon, 1) for horizon, each in places)
        climbs = []
        for horizon in self.horizons:
            tried = [
                (found[0].score, opponent)
                for (at, opponent), found in zip(places, swept, strict=True)
                if at == horizon and found
            ]
            tried.sort(key=lambda pair: -pair[0])
            if hardest := [opponent for _, opponent in tried[:FAMILIES_CLIMBED]]:
                climbs.append(self._task(hardest, horizon, CLIMB))
        climbed = yield from ask_all(climbs)
        return [each for found in swept + climbed for each in found]

    def _task(self, opponents: list[Opponent], horizon: int, multiple: int) -> Task[list[Scored]]:
        count = self.count_at(multiple * self.draws, horizon)
        seconds = count * self.arena.player.seconds(horizon)
        return Task(_draw, self.arena, opponents, horizon, count, seconds=seconds)

    def _rotations(self, drawn: list[Scored]) -> list[Candidate]:
        """Evenly spaced switches at wide and narrow gaps, with no more switches than were drawn.

        Among these, a gap too small to detect cannot win, although its regret is linear in N.
        """
        most = max(each.candidate.environment.switches for each in drawn)
        rotations = []
        for horizon, switches in product(self.horizons, sorted({min(most, 1), min(most, 3)})):
            size = self.arena.size(horizon, min(self.arena.scales))
            least = size.detectable_gap(horizon / (switches + 1))
            narrow = [float(f"{least * 2**step:.2g}") for step in range(40)]
            for gap in [1.0, 0.7, *(gap for gap in narrow if gap < 0.6)]:
                environment = Rotation(self.arena.arms, horizon, switches, gap).environment()
                rotations.append(Candidate("rotation", environment))
        return rotations

    def _carried(self, drawn: list[Scored]) -> list[Candidate]:
        """Each family's worst at the smallest horizon, where it got the most draws, at the rest."""
        return self._copies(_candidates_of(self._by_horizon(drawn)[:1]), stretched)

    def _copies(self, candidates: list[Candidate], stretch: Stretch) -> list[Candidate]:
        copies = (
            replace(candidate, environment=stretch(candidate.environment, horizon))
            for candidate, horizon in product(candidates, self.horizons)
            if horizon != candidate.horizon
        )
        return list(filter(self.arena.admits, copies))

    def _finals(self, waiting: list[Scored], finished: list[Scored]) -> Plan[list[Scored]]:
        """Give the leaders a longer pilot, until one that has had it leads at every horizon.

        Of `finished`, each horizon's leader has had it.
        """
        done = [ranked[0] for ranked in self._by_horizon(finished) if ranked]
        waiting = waiting + [each for each in finished if each not in done]
        while finalists := [
            each
            for horizon in self.horizons
            for each in _ahead(_at(horizon, waiting), _at(horizon, done))[:FINALISTS]
        ]:
            waiting = [each for each in waiting if each not in finalists]
            runs = FINAL_PILOT * self.pilot
            done += yield from self._scored([each.candidate for each in finalists], runs)
        return done + waiting

    def _scored(self, candidates: list[Candidate], runs: int = 0) -> Plan[list[Scored]]:
        """The mean score of each in `runs` at the top horizon, or by default in a single run."""
        distinct = list({repr(each): each for each in candidates}.values())
        plays = []
        for each in distinct:
            count = self.count_at(runs, each.horizon) or 1
            labels = "pilot", runs, each.environment.digest
            plays.append((each, measuring_seeds(count, self.arena.seed, *labels)))
        regrets = yield from play_all(self.arena.player, plays)
        return [
            Scored(each.score(fmean(own)), each)
            for each, own in zip(distinct, regrets, strict=True)
        ]

    def _by_horizon(self, scored: list[Scored]) -> list[list[Scored]]:
        return [worst_of_each_family(_at(horizon, scored)) for horizon in self.horizons]


def _at(horizon: int, scored: list[Scored]) -> list[Scored]:
    return [each for each in scored if each.candidate.horizon == horizon]


def _ahead(waiting: list[Scored], done: list[Scored]) -> list[Scored]:
    """Those of `waiting` whose score is no lower than any of `done`, from the highest down."""
    to_beat = max((each.score for each in done), default=0)
    ahead = [each for each in waiting if each.score >= to_beat]
    return sorted(ahead, key=lambda each: -each.score)


def _candidates_of(rankings: list[list[Scored]]) -> list[Candidate]:
    return [each.candidate for ranked in rankings for each in ranked]
