"""Lemma 8, the preprint's Lemma 4.6: the cost R⁽³⁾ of the last GOOD arm.

The middle of its proof is in `lemmas_9_to_11.py`. In the claims for Z3, `c` is C_N.
"""

from itertools import pairwise
from math import log2, sqrt
from typing import Any

import numpy as np

from armswitch import Edition
from properties import (
    E1,
    E2_REPAIRED,
    Checked,
    Checks,
    Expectation,
    Goal,
    Run,
    a_restart,
    at_most,
    equal,
    pathwise,
    solved,
)
from properties.claims.designs import JOURNAL_FAR_HORIZONS
from properties.claims.directed import first_steps, late_coins, late_reversals
from properties.claims.formulas import BY_STEPS, all_positive, c_n
from properties.claims.preprint.lemma_4_6 import partition
from properties.claims.preprint.lemma_4_6.candidate_intervals import partitions
from properties.measures.segments import segments
from properties.methods import solver
from properties.methods.solver import Term, maximum

PARTITION = "Section 4.4, partition"


def bound(arms: int, horizon: int, switches: int, edition: Edition = Edition.JOURNAL) -> float:
    """The right side of the lemma's second inequality."""
    c = c_n(arms, horizon, edition)
    root = sqrt(arms * (2 * switches + 1) * horizon)
    return 25 * c * (22 + 2 * sqrt(log2(horizon) + 1)) * root + 400 * c


Expectation(
    "lemma-4.6",
    "Lemma 8",
    "E[R⁽³⁾] ≤ 25C_N(22 + 2√(log₂N + 1))√(K(2S + 1)N) + 400C_N.",
    part=2,  # R⁽³⁾
    bound=bound,
    designs=JOURNAL_FAR_HORIZONS,
    numbered=True,
    uses=[
        "eq-14",
        "eq-22",
        "step-random-arm",
        "step-bad-segments",
        "step-next-switch",
        "lemma-4.6-second",
    ],
)


# False as printed: see findings.toml.
@pathwise("step-partition", PARTITION, directed=first_steps())
def segments_cover(run: Run) -> Checked:
    """With τ_{M+1} = N, the intervals [τ_i : τ'_i − 1] and [τ'_i : τ_{i+1} − 1] partition the
    horizon."""
    ends = segments(run).end.clip(max=run.horizon - 1)
    return equal((ends - segments(run).first).sum(), run.horizon, "steps in the segments = N")


@pathwise("step-partition-repaired", PARTITION)
def segments_cover_repaired(run: Run) -> Checked:
    """With τ_{M+1} = N + 1, the optimal arm is GOOD on the [τ_i : τ'_i − 1], and BAD on the
    [τ'_i : τ_{i+1} − 1]."""
    return partition.partition_repaired.check(run)


# This has the statement and the check of the preprint's repair.
pathwise("step-stopping-time", PARTITION, directed=late_reversals(exploring=False))(
    partition.stopping_time_repaired.check
)


@pathwise("step-next-switch", PARTITION, given=[E1, E2_REPAIRED], exercised_by=a_restart)
def next_switch_is_near(run: Run) -> Checked:
    """τ''_i is τ_{i+1} if τ_i starts an episode, and at most τ_{i+2} otherwise."""
    parts = segments(run)
    ahead = parts.end.searchsorted(parts.next_switch) - np.arange(len(parts.end)) + 1
    allowed = np.where(np.isin(parts.first, run.episode_starts), 1, 2)
    return at_most(ahead, allowed, "segments up to τ''_i ≤ their limit", step=parts.first)


@pathwise("eq-15", "(21)", directed=late_coins())
def full_candidates_are_long(run: Run) -> Checks:
    """A candidate interval that meets (21) has at least KC_N² steps.

    At a radius scale σ below 1/24 that becomes 24σKC_N².
    """
    least = min(1, 24 * run.scale) * run.arms * run.c_n**2
    for each, cuts in partitions(run):
        for first, end in pairwise(cuts[:-1]):
            yield at_most(
                least, end - first, "KC_N² ≤ |I_n|", arm=each.arm, interval=(first, end - 1)
            )


@pathwise("eq-16", "(22)", uses=["eq-15", "step-short-candidate"])
def candidates_are_cheap(run: Run) -> Checks:
    """On a candidate interval I an arm loses at most 25C_N√(K|I|) if I meets (21), and otherwise at
    most 24C_N√(K|I|) + 24C_N²K."""
    c = run.c_n
    for each, cuts in partitions(run):
        for first, end in pairwise(cuts):
            root = sqrt(run.arms * (end - first))
            if not each.crossing(first, end):
                most = 24 * c * root + 24 * c**2 * run.arms
            elif 24 * run.scale >= 1:
                most = 25 * c * root
            else:  # (22) drops the ∨ KC_N since |I| ≥ 24KC_N², which so small a scale undoes
                most = 25 * c * max(root, run.arms * c)
            where: dict[str, Any] = {"arm": each.arm, "interval": (first, end - 1)}
            lost = each.regret(first, end)
            yield at_most(
                lost, run.scale * most, "regret ≤ its bound", trivial=end - first, **where
            )


@solved("step-short-candidate", "(22)", bounds=BY_STEPS)
def candidate_cases(c: Term, arms: Term, root: Term) -> list[Goal]:
    """One step before an interval meets (21) its regret is at most 24C_N(√(K|I|) ∨ KC_N). That
    gives both cases of (22), and (20)."""
    known = [(1, "≤", c), (1, "≤", arms), (0, "≤", root)]
    limit = 24 * c * maximum(root, arms * c)
    return [
        Goal("if it meets (21)", [*known, (arms * c, "≤", root)], (limit + 1, "≤", 25 * c * root)),
        Goal("otherwise", known, (limit, "≤", 24 * c * root + 24 * c**2 * arms)),
        Goal("(20)", known, (limit + 1, "≤", 24 * c * root + 25 * arms * c**2)),
    ]


@solved("step-bad-segments", "Lemma 8, proof", bounds=BY_STEPS)
def bad_segments(c: Term, q: Term, k: Term, this: Term, following: Term, n: Term) -> list[Goal]:
    """√(τ''_i − τ_i) is at most the roots of two segments, 16D_N·δ·N^{1.5} = 400C_N, and adding
    (20) to twice Lemma 11's term gives Lemma 8's.

    `k`, `n`, `this` and `following` are the roots of K, N and two segments' lengths.
    """
    known = all_positive(c, q, k, this, following, n)
    d = 25 * c * k
    term = d * (2 * (10 + q) * this + 2 * c * k) + 24 * c * k * this + 25 * k**2 * c**2
    return [
        Goal("two segments", known, (solver.sqrt(this**2 + following**2), "≤", this + following)),
        Goal("the failure of the events", known, (16 * d * n**3 / (k * n**3), "=", 400 * c)),
        Goal(
            "a segment's term",
            known,
            (term, "≤", 25 * c * ((21 + 2 * q) * k * this + 3 * c * k**2)),
        ),
    ]


@solved("lemma-4.6-second", "(30)", bounds=BY_STEPS, numbered=True)
def second_bound(c: Term, q: Term, pairs: Term, steps: Term) -> list[Goal]:
    """If N ≥ 9C_N²K(2S+1), (30) is at most Lemma 8's second bound. Otherwise that exceeds N.

    `pairs` and `steps` are the roots of K(2S+1) and N, and `q` that of log₂N + 1.
    """
    known = all_positive(c, q, pairs, steps)
    final = 25 * c * (22 + 2 * q) * pairs * steps
    first = 25 * c * (21 + 2 * q) * pairs * steps + 75 * c**2 * pairs**2
    return [
        Goal("(30) ≤ the bound", [*known, (3 * c * pairs, "≤", steps)], (first, "≤", final)),
        Goal("N < the bound", [*known, (steps, "<", 3 * c * pairs)], (steps**2, "<", final)),
    ]
