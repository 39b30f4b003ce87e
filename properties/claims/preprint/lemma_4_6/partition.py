"""The segments that the τ_i cut, and the regret (14) while the optimal arm is GOOD."""

from dataclasses import replace

import numpy as np

from armswitch import engine
from properties import (
    E1,
    E2_REPAIRED,
    Checked,
    Checks,
    Goal,
    Inequality,
    Run,
    a_restart,
    at_most,
    equal,
    pathwise,
    solved,
)
from properties.claims.directed import first_steps, late_reversals
from properties.claims.formulas import BY_STEPS, further_root
from properties.measures.segments import optimal, segments
from properties.measures.sums import over
from properties.measures.threats import threat_to_the_optimal
from properties.methods.solver import Term, maximum


def absorbs_one(run: Run) -> bool:
    """Whether the radii are wide enough for the paper to fold a "+ 1" into a constant.

    At radius scale σ the step from 24 to 25 needs σ·K·C_N² ≥ 1, and a full candidate interval has
    K steps only if 24·σ·C_N² ≥ 1.
    """
    return run.scale * min(run.arms, 24) * run.c_n**2 >= 1


def _good_steps(run: Run, extra: int) -> Inequality | None:
    """The intervals [τ_i : τ'_i − 1 + `extra`] hold as many steps as N^G does."""
    parts = segments(run)
    listed = np.maximum(parts.last_good - parts.first + extra, 0).sum()
    return equal(listed, parts.optimal_is_good.sum(), "steps in the intervals = |N^G|")


# False as printed: see findings.toml.
@pathwise("step-partition", "Section 4.4, partition", directed=first_steps())
def partition(run: Run) -> Checked:
    """The steps at which the optimal arm is GOOD are the union of the [τ_i : τ'_i − 1]."""
    return _good_steps(run, extra=0)


@pathwise("step-partition-repaired", "Section 4.4, partition")
def partition_repaired(run: Run) -> Checked:
    """The steps at which the optimal arm is GOOD are the union of the [τ_i : τ'_i]. With
    τ_{M+1} = N + 1, the others are the union of the [τ'_i + 1 : τ_{i+1} − 1]."""
    parts = segments(run)
    bad = over(~parts.optimal_is_good, parts.last_good + 1, parts.end - 1)
    others = (parts.end - parts.last_good - 1).sum()
    return [
        _good_steps(run, extra=1),
        equal(bad.sum(), others, "steps of the other intervals at which it is BAD = all of them"),
        equal(others, (~parts.optimal_is_good).sum(), "steps in the other intervals = |N^B|"),
    ]


@pathwise(
    "step-segments",
    "Section 4.4, partition",
    given=[E1, E2_REPAIRED],
    exercised_by=a_restart,
    towards=threat_to_the_optimal,
    uses=["lemma-4.3"],
)
def few_segments(run: Run) -> Checked:
    """Restarts and changes of the optimal arm cut the horizon into at most 2S + 1 segments."""
    return at_most(len(segments(run).first), 2 * run.environment.switches + 1, "segments ≤ 2S + 1")


def _known_in_time(run: Run, later: int) -> Checks:
    """Replay with no reward from `later` steps after the optimal arm's last step in GOOD."""
    parts = segments(run)
    turns_bad = (parts.first <= parts.last_good) & (parts.last_good < parts.end - 1)
    for last in parts.last_good[turns_bad][:2]:  # two are enough, as each takes a replay
        reward = run.trace.reward * (np.arange(run.horizon) < last + later)
        other = engine.replay(replace(run.trace, reward=reward))
        arm = optimal(run)[last]
        what = "1{it is GOOD at the next step, with other rewards from then on} = 0"
        yield equal(int(other.good[last + 1, arm]), 0, what, arm=arm, step=last + later)


# False as printed: see findings.toml.
@pathwise("step-stopping-time", "Section 4.4, partition", directed=late_reversals(exploring=False))
def stopping_time(run: Run) -> Checked:
    """τ'_i is known from the history before it, on which the proof conditions."""
    return _known_in_time(run, later=0)


@pathwise(
    "step-stopping-time-repaired",
    "Section 4.4, partition",
    directed=late_reversals(exploring=False),
)
def stopping_time_repaired(run: Run) -> Checked:
    """The first step at which the optimal arm is BAD is known from the history before it."""
    return _known_in_time(run, later=1)


@pathwise(
    "eq-14",
    "(14)",
    given=[E1, E2_REPAIRED],
    uses=["lemma-4.2-ii", "step-partition", "step-segments", "step-good-segments"],
)
def regret_while_optimal_is_good(run: Run) -> Checks:
    """While the optimal arm is GOOD, a_s^g loses at most 24 C_N √(K(τ'_i − τ_i)) + 25 K C_N² in a
    segment, and 24 C_N √(K(2S + 1)N) + 25 K (2S + 1) C_N² in all."""
    if not absorbs_one(run):
        return

    def bound(steps: np.ndarray | int, count: int) -> np.ndarray:
        root = 24 * run.c_n * np.sqrt(run.arms * count * steps)
        return np.asarray(run.scale * (root + 25 * run.arms * count * run.c_n**2))

    first = segments(run).first
    last = segments(run).last_good
    lost = over(run.best_mean - run.survivor_mean, first, last)
    length = last - first + 1
    each = bound(np.maximum(last - first, 0), 1)
    yield at_most(lost, each, "regret ≤ its bound", trivial=length, interval=(first, last))
    whole = bound(run.horizon, 2 * run.environment.switches + 1)
    yield at_most(lost.sum(), whole, "total regret ≤ its bound", trivial=length.sum())


@solved("step-good-segments", "(14)", bounds=BY_STEPS)
def good_segments(
    c: Term, arms: Term, root: Term, total: Term, count: Term, squares: Term
) -> list[Goal]:
    """Over m ≤ 2S+1 intervals of total length at most N, Σ_i (24C_N(√(KL_i) ∨ KC_N) + 1) ≤
    Σ_i (24C_N √(KL_i) + 25KC_N²) ≤ 24C_N √(mKN) + 25mKC_N² ≤ 24C_N √(K(2S+1)N) + 25K(2S+1)C_N².
    """
    known = [(1, "≤", c), (1, "≤", arms), (0, "≤", root)]
    each = 24 * c * maximum(root, arms * c) + 1
    return [
        Goal("one interval", known, (each, "≤", 24 * c * root + 25 * arms * c**2)),
        further_root(total, count, squares, root),
    ]
