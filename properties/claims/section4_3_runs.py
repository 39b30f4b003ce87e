"""The steps of Lemmas 4.4 and 4.5 that speak of single runs."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from armswitch.arrays import Floats, Ints
from properties.claim import Finding, JournalStatus, Severity
from properties.claims._directed import coin_trains
from properties.inequality import Checked, Checks, Inequality, at_most, equal
from properties.measures.events import E1, E2_REPAIRED, E3, E4_REPAIRED
from properties.measures.run import Run, remembered
from properties.measures.stints import obligations, stints
from properties.measures.sums import over
from properties.methods.pathwise import an_exploration, pathwise


def _obligation_intervals(run: Run, printed: bool) -> Checks:
    rows = [
        (coin.arm, coin.step, last, min(coin.steps, 2**62))
        for coin, last in obligations(run, printed)
    ]
    arm, first, last, allowed = np.array(rows, np.int64).reshape(-1, 4).T
    length = last - first + 1
    yield at_most(length, allowed, "length ≤ K/ε²", arm=arm, interval=(first, last))
    explored = (run.active_count - run.good_count).sum()
    yield equal(length.sum(), explored, "steps that obligations cover = active BAD steps")


@pathwise(
    "step-obligations",
    "Lemma 4.4, proof",
    exercised_by=an_exploration,
    directed=coin_trains(1),
    finding=Finding(
        fault="B_{n−1} is recorded before its decrement, so EXP misses a renewal, and an interval "
        "outlasts K/ε².",
        repair="Compare 1/ε² with B(a) as it is just before line 4.",
        repaired="step-obligations-repaired",
        consequence="The repaired EXP is still no more likely than its coin.",
        severity=Severity.SLIP,
        cause="index",
        journal=JournalStatus.REMAINS,
    ),
)
def obligations_cover(run: Run) -> Checked:
    """With EXP(a, n, ε) defined by B_n(a) = 1/ε² > B_{n−1}(a), the obligations' intervals are
    disjoint, cover the active BAD steps, stay in one episode, and last at most K/ε² steps."""
    return _obligation_intervals(run, printed=True)


@pathwise("step-obligations-repaired", "Lemma 4.4, proof", exercised_by=an_exploration)
def obligations_cover_repaired(run: Run) -> Checked:
    """The same, with EXP comparing 1/ε² with B(a) just before line 4."""
    return _obligation_intervals(run, printed=False)


class Spells(NamedTuple):
    """Intervals of one arm, with what it lost against a_s^g on each."""

    arm: int
    first: Ints
    last: Ints
    cost: Floats  # Σ 1{A_t = a} (g_t(a_s^g) − g_t(a))

    @staticmethod
    def of(run: Run, arm: int, intervals: list[tuple[int, int]]) -> "Spells":
        first, last = np.array(intervals, np.int64).reshape(-1, 2).T
        lost = run.played(arm) * (run.survivor_mean - run.mean(arm))
        return Spells(arm, first, last, over(lost, first, last))

    def at_most(self, left: Floats, right: Floats, what: str) -> Inequality | None:
        """No step costs more than 1, so a bound above the interval's length is trivial."""
        interval = (self.first, self.last)
        length = self.last - self.first + 1
        return at_most(left, right, what, trivial=length, arm=self.arm, interval=interval)


def _floor(run: Run) -> int:
    """In the terms that come from ℰ₃ and ℰ₄, the journal has ∨ 2C_N for ∨ C_N."""
    return 2 if run.edition.published else 1


@remembered
def _explorations(run: Run) -> list[tuple[Spells, Floats, Floats, Floats]]:
    """Each arm's obligations, with Δ̃(a_s^g, a), length/K and 1/ε² of each."""
    found = []
    for arm, scheduled in groupby(obligations(run), key=lambda each: each.coin.arm):
        own = list(scheduled)
        spells = Spells.of(run, arm, [(coin.step, last) for coin, last in own])
        lead = over(run.survivor_mean - run.mean(arm), spells.first, spells.last) / run.arms
        weight = (spells.last - spells.first + 1) / run.arms
        found.append((spells, lead, weight, np.array([4.0**coin.level for coin, _ in own])))
    return found


@pathwise(
    "eq-8",
    "(8)",
    given=[E4_REPAIRED],
    exercised_by=an_exploration,
    uses=["lemma-4.1-E4", "step-radii", "step-sampler"],
)
def exploration_costs_about_its_lead(run: Run) -> Checks:
    """An obligation of L steps costs at most Δ̃(a_s^g, a) + 10 C_N (√(L/K) ∨ C_N)."""
    for spells, lead, weight, _ in _explorations(run):
        width = run.width(weight, _floor(run))
        yield spells.at_most(spells.cost, lead + 10 * width, "cost ≤ Δ̃ + 10 W")


@pathwise(
    "eq-9",
    "(9)",
    given=[E2_REPAIRED, E4_REPAIRED],
    exercised_by=an_exploration,
    uses=["eq-8", "lemma-4.2-ii"],
)
def exploration_is_cheap(run: Run) -> Checks:
    """That is at most 34 C_N (√(L/K) ∨ C_N) + 1, and so at most 34 C_N (1/ε ∨ C_N) + 1."""
    rest = 1 + 20 * run.scale * run.c_n**2 * run.edition.published
    for spells, lead, weight, asked in _explorations(run):
        before = lead + 10 * run.width(weight, _floor(run))
        yield spells.at_most(before, 34 * run.width(weight) + rest, "Δ̃ + 10 W ≤ 34 W + the rest")
        yield spells.at_most(
            spells.cost, 34 * run.width(asked) + rest, "cost ≤ 34 W(1/ε²) + the rest"
        )


@remembered
def _good_spells(run: Run) -> list[tuple[Spells, Floats, Floats]]:
    """Each arm's spell in GOOD in each episode, with the estimated Δ(a_s^g, a) and W(P)."""
    survivor_paid = run.trace.reward * (run.trace.arm == run.survivor)
    found = []
    for arm in range(run.arms):
        own = [s for s in stints(run, arm) if s.good and run.survivor[s.first] != arm]
        if not own:
            continue
        spells = Spells.of(run, arm, [(stint.first, stint.last) for stint in own])
        lead = over(survivor_paid - run.trace.reward * run.played(arm), spells.first, spells.last)
        weight = over(run.good_share, spells.first, spells.last)
        found.append((spells, lead, run.width(weight, _floor(run))))
    return found


@pathwise(
    "eq-11",
    "(11)",
    given=[E1, E3],
    uses=["step-five-terms", "lemma-4.1-E1", "lemma-4.1-E3", "step-radii"],
)
def good_arm_costs_about_its_lead(run: Run) -> Checks:
    """While a is GOOD it costs at most the estimated Δ(a_s^g, a) + 32 C_N (√P(a) ∨ C_N)."""
    for spells, lead, width in _good_spells(run):
        yield spells.at_most(spells.cost, lead + 32 * width, "cost ≤ estimated Δ + 32 W")


@pathwise("step-good-arm-cost", "Lemma 4.5, proof", given=[E1, E3], uses=["eq-11"])
def good_arm_is_cheap(run: Run) -> Checks:
    """That is at most 44 C_N (√P(a) ∨ C_N) + 1, as Elim was false one step before a left."""
    for spells, lead, width in _good_spells(run):
        yield spells.at_most(lead + 32 * width, 44 * width + 1, "estimated Δ + 32 W ≤ 44 W + 1")
        yield spells.at_most(spells.cost, 44 * width + 1, "cost ≤ 44 W + 1")
