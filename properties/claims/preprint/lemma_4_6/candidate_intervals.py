"""The candidate intervals (15), and the regret (16) on each."""

from collections.abc import Iterator
from itertools import pairwise
from math import sqrt
from typing import Any

import numpy as np

from properties import Checked, Checks, Goal, Run, at_most, for_all, pathwise, solved, whole
from properties.claims.directed import late_coins
from properties.claims.domains import ARMS, HORIZONS
from properties.claims.formulas import c_n
from properties.claims.preprint.lemma_4_6.partition import absorbs_one
from properties.measures.segments import Candidates, candidates
from properties.methods.solver import Term, between, maximum


def partitions(run: Run) -> Iterator[tuple[Candidates, list[int]]]:
    """Each arm's intervals J_k as their first steps, where a stretch is long enough for (15)."""
    if absorbs_one(run):
        for each in candidates(run, longer_than=24 * run.scale * run.arms * run.c_n**2):
            yield each, each.partition()


@pathwise("eq-15", "(15)", directed=late_coins())
def full_candidates_are_long(run: Run) -> Checks:
    """A candidate interval that meets (15) has at least K steps."""
    for each, cuts in partitions(run):
        for first, end in pairwise(cuts[:-1]):
            yield at_most(
                run.arms, end - first, "K ≤ |I_n|", arm=each.arm, interval=(first, end - 1)
            )


@pathwise("eq-16", "(16)", uses=["eq-15", "step-short-candidate"])
def candidates_are_cheap(run: Run) -> Checks:
    """On a candidate interval I an arm loses at most 25 C_N (√(K|I|) ∨ K C_N), and at most
    25 C_N² √(K|I|)."""
    c = run.c_n
    for each, cuts in partitions(run):
        for first, end in pairwise(cuts):
            root = sqrt(run.arms * (end - first))
            bounds = run.scale * np.array([25 * c * max(root, run.arms * c), 25 * c**2 * root])
            where: dict[str, Any] = {"arm": each.arm, "interval": (first, end - 1)}
            lost = each.regret(first, end)
            yield at_most(lost, bounds, "regret ≤ its bound", trivial=end - first, **where)


# False as printed: see findings.toml.
@for_all("step-short-candidate", "(16)", arms=ARMS, horizon=HORIZONS, length=whole(1, 100))
def short_candidate(arms: int, horizon: int, length: int) -> Checked:
    """25C_N(√(K|I_n|) ∨ KC_N) ≤ 25C_N²√(K|I_n|), also for a last interval that misses (15)."""
    if length > horizon:
        return None
    c = c_n(arms, horizon)
    left = 25 * c * max(sqrt(arms * length), arms * c)
    right = 25 * c**2 * sqrt(arms * length)
    return at_most(left, right, "25C_N(√(K|I|) ∨ KC_N) ≤ 25C_N²√(K|I|)")


@solved("step-short-candidate-repaired", "(16)", bounds="for all real C_N ≥ 1 and |I_n| ≥ K")
def long_candidate(c: Term, arms: Term, root: Term) -> list[Goal]:
    """That link holds if |I_n| ≥ K. For a shorter interval, eq-16 checks the outer bound itself."""
    known = [(1, "≤", c), *between(0, arms, root)]  # `root` is √(K|I_n|)
    return [Goal("the link", known, (25 * c * maximum(root, arms * c), "≤", 25 * c**2 * root))]


@pathwise("step-candidate-nesting", "Section 4.4.2", directed=late_coins())
def candidates_nest(run: Run) -> Checks:
    """If n ∈ J_k, then I_n lies within J_k ∪ J_{k+1}. Tried at five steps of each J_k."""
    for each, cuts in partitions(run):
        for first, second, end in zip(cuts, cuts[1:], cuts[2:-1], strict=False):
            for step in np.linspace(first, second - 1, 5).astype(int).tolist():
                reach = each.crossing(step, each.end) or each.end
                what = "|I_n| ≤ steps to the end of J_{k+1}"
                yield at_most(reach - step, end - step, what, arm=each.arm, step=step)
