"""Statements settled at tiny sizes, by trying every path of the reference."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike

from armswitch import ArmSwitch
from armswitch.arrays import Floats
from armswitch.edition import Edition
from properties.catalogue import chosen
from properties.claim import (
    About,
    Claim,
    Counterexample,
    Label,
    Result,
    Tally,
    Verdict,
    statement_of,
)
from properties.inequality import Inequality, equal, tightest
from properties.measures.events import E1, E2_REPAIRED
from properties.measures.milestones import a_restart, an_elimination
from properties.measures.paths import Space, every_path
from properties.measures.run import Run
from properties.methods.pathwise import Pathwise
from properties.options import Options
from properties.work.tasks import Plan, Task, ask_all


class Estimator(NamedTuple):
    """An estimate and its target, each with one entry a step."""

    what: str
    arm: int
    estimate: ArrayLike
    target: ArrayLike


Estimates = Callable[[Run], Iterator[tuple[str, int, ArrayLike, ArrayLike]]]  # of `Estimator`s

# Under the good events an elimination takes three steps at K=2, so a restart needs N ≥ 7.
_QUICK = (
    Space([[1, 0]] * 3 + [[0, 1]] * 4, 7, 1.5),
    Space([[1, 0]], 6, 1.05),  # an arm that was never eliminated would trail by over 24 radii
    Space([[1, 0], [1, 1]], 6, 1.5),  # S = 0, and paths on which the good events fail do restart
    Space([[1, 0, 0], [0, 1, 0.5], [0, 1, 0.5]], 3, 0.9),
)
_STANDARD = (
    *_QUICK,
    Space([[0.9, 0.2], [0.2, 0.9]], 4, 0.9),
    Space([[1, 0, 0], [0, 1, 0]], 4, 1.4),
)
_DEEP = (
    *_STANDARD,
    *(Space([[1, 0]] * step + [[0, 1]] * (8 - step), 8, 1.5) for step in (3, 4)),
    Space([[0.9, 0.2], [0.2, 0.9]], 6, 1.5),
    Space([[1, 0, 0]] * 4 + [[0, 1, 0]], 5, 1.4),
)
SPACES = _QUICK, _STANDARD, _DEEP


@dataclass(frozen=True)
class Census:
    """The figures of an `Exhaustive`: how many paths there are, and what happens on them."""

    spaces: list[str]
    paths: int = 0
    draws: int = 0  # sequences of draws, before they are merged into paths
    premise: int = 0  # paths on which E1 and E2-repaired hold
    restarted: int = 0
    both: int = 0
    eliminated: int = 0
    excess: int = 0  # paths with more than S + 1 episodes


class Searched(NamedTuple):
    """What the paths of one space showed."""

    claims: dict[str, Tally]
    counts: Counter[str]  # the counts of a `Census`


@dataclass(frozen=True)
class Exhaustive(Claim[Space]):
    """Each of `parts` holds on every path, and each of `estimates` has its target's mean."""

    parts: Sequence[Pathwise] = ()
    estimates: Estimates = lambda run: iter(())
    conditional: bool = False  # whether the means must agree given each history, too

    method = "every path at tiny sizes"
    best = Verdict.PROVED
    input_type = Space

    @property
    def needs(self) -> str:
        return self.parts[0].needs if self.parts else "an arm is eliminated"

    def judge(self, run: Run) -> Tally:
        """One path, by all of the parts."""
        judged = [part.judge(run) for part in self.parts]
        failed = all(tally.premise_failed for tally in judged)
        return replace(Tally.of(Tally.total(judged).tightest), premise_failed=int(failed))

    def investigate(self, options: Options) -> Plan[Result]:
        spaces = SPACES[options.profile.depth]
        found = yield from ask_all(
            Task(_search, options, space, seconds=2, compiled=False) for space in spaces
        )
        tallies = [each.claims[self.id] for each in found]
        tally = Tally.total(tallies)
        counts = sum((each.counts for each in found), Counter[str]())
        census = Census([str(space) for space in spaces], **counts)
        evidence = (
            f"K ≤ {max(len(space.means[0]) for space in spaces)}, "
            f"N ≤ {max(space.horizon for space in spaces)}, {len(spaces)} environments: "
            f"{census.draws:,} sequences of draws merge into {census.paths:,} paths; "
            f"{census.premise:,} meet E1 and E2-repaired, {census.restarted:,} restart, "
            f"{census.both:,} do both; "
            f"without the events {census.excess:,} exceed S + 1 episodes"
        )
        failed = [
            Counterexample(space, own.violation)
            for space, own in zip(spaces, tallies, strict=True)
            if own.violation is not None
        ]
        shortest = min(failed, key=lambda each: each.input.horizon, default=None)
        regime = Label("tiny sizes, scaled radius", "tiny")
        return Result(
            tally.verdict(self.best), tally, regime, Label(evidence), shortest, data=census
        )

    def replay(self, given: Space, implementation: str | None = None) -> Inequality | None:
        return search(given, [self]).claims[self.id].tightest

    def describe(self, given: Space) -> str:
        return f"all paths with {given}"


def unbiased(
    id: str, place: str, *, conditional: bool = False, **about: Unpack[About]
) -> Callable[[Estimates], Exhaustive]:
    """Declare that estimates, one entry a step, have the same expectation as their targets."""
    return lambda estimates: Exhaustive(
        id, place, statement_of(estimates), (), estimates, conditional, **about
    )


def search(
    space: Space, claims: Sequence[Exhaustive], policy_class: type[ArmSwitch] = ArmSwitch
) -> Searched:
    """Each claim's tally over the paths of `space`, and counts of those paths."""
    judged: dict[str, list[Tally]] = {claim.id: [] for claim in claims}
    means: dict[str, dict[tuple[str, int], Floats]] = defaultdict(dict)
    given: dict[str, dict[tuple[str, int, int, bytes], Any]] = defaultdict(dict)
    counts = Counter[str]()
    total = 0.0
    edition = claims[0].edition if claims else Edition.PREPRINT
    for run, probability, merged in every_path(space, policy_class, edition):
        premise = E1.holds(run) and E2_REPAIRED.holds(run)
        counts.update(
            paths=1,
            draws=merged,
            premise=int(premise),
            restarted=int(a_restart(run)),
            both=int(premise and a_restart(run)),
            eliminated=int(an_elimination(run)),
            excess=int(run.episodes > run.environment.switches + 1),
        )
        total += probability
        for claim in claims:
            if claim.parts:
                judged[claim.id].append(claim.judge(run))
            for what, arm, *sides in claim.estimates(run):
                sums = means[claim.id].setdefault((what, arm), np.zeros((2, space.horizon)))
                sums += probability * np.array(sides)
                for step in range(space.horizon if claim.conditional else 0):
                    key = what, arm, step, _history(run, step)
                    given[claim.id][key] = (
                        given[claim.id].get(key, 0) + probability * np.array(sides)[:, step]
                    )
    tallies = {id: Tally.total(own) for id, own in judged.items()}
    steps = np.arange(space.horizon)
    for id, sums_of in means.items():
        found = [
            equal(estimate, target, what, arm=arm, step=steps)
            for (what, arm), (estimate, target) in sums_of.items()
        ]
        found += [
            equal(estimate, target, f"{what}, given a history", arm=arm, step=step)
            for (what, arm, step, _), (estimate, target) in given[id].items()
        ]
        decisive = tightest([*found, equal(total, 1, "the paths' probabilities sum to 1")])
        tallies[id] = replace(
            Tally.of(decisive), cases=counts["paths"], exercised=counts["eliminated"]
        )
    return Searched(tallies, counts)


def _history(run: Run, step: int) -> bytes:
    """What is known when the arm is drawn."""
    trace = run.trace
    known = trace.arm[:step], trace.uniform[:step], trace.reward[:step], trace.active[: step + 1]
    return b"".join(array.tobytes() for array in known)


def _search(options: Options, space: Space) -> Searched:
    return search(space, list(chosen(options, Exhaustive).values()))
