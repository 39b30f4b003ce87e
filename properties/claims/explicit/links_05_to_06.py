"""Links 5 and 6: the cost R₂ of the GOOD arms, and the cost R₁ of exploring."""

import math
from typing import Any

import numpy as np

from armswitch import Edition
from properties import (
    E1,
    E2_REPAIRED,
    Argued,
    Checks,
    Goal,
    Run,
    an_exploration,
    at_most,
    equal,
    pathwise,
    solved,
)
from properties.claims.explicit.constants import ALL_REALS, PROOF, lead_per_root, link
from properties.claims.formulas import all_positive
from properties.measures.stints import obligations, stints
from properties.measures.sums import over
from properties.methods.solver import Term, sqrt


@solved("link-cauchy-schwarz", link(5), bounds=ALL_REALS)
def cauchy_schwarz(total: Term, left: Term, right: Term, a: Term, b: Term) -> list[Goal]:
    """(Σ ab)² ≤ Σ a² · Σ b² passes from a sum to one with a further term."""
    known = [(0, "≤", left), (0, "≤", right), (total**2, "≤", left * right)]
    return [Goal("the step", known, ((total + a * b) ** 2, "≤", (left + a**2) * (right + b**2)))]


@pathwise(
    "link-5-good-arms",
    link(5),
    given=[E1, E2_REPAIRED],
    uses=["link-3-tests", "link-3-lead", "link-4-any-arms", "link-cauchy-schwarz"],
)
def good_arms(run: Run) -> Checks:
    """A stay in GOOD of weight w costs at most 25C√w against z_s, and so R₂ ≤ 25·C·W."""
    total = 0.0
    weights = 0.0
    for arm in range(run.arms):
        stays = [(s.first, s.last) for s in stints(run, arm) if s.good]
        first, last = np.array(stays, np.int64).reshape(-1, 2).T
        cost = over(run.good_share * (run.survivor_mean - run.mean(arm)), first, last)
        weight = over(run.good_share, first, last)
        where: dict[str, Any] = {"trivial": weight, "arm": arm, "interval": (first, last)}
        yield at_most(cost, lead_per_root(run) * np.sqrt(weight), "cost ≤ 25C√w", **where)
        total += cost.sum()
        weights += weight.sum()
    yield at_most(weights, run.horizon, "the weights sum to at most N", trivial=run.horizon)
    w = math.sqrt(run.arms * (run.environment.switches + 1) * run.horizon)
    yield at_most(total, lead_per_root(run) * w, "R₂ ≤ 25·C·W", trivial=run.horizon)


@pathwise(
    "link-6-spells",
    link(6),
    given=[E1, E2_REPAIRED],
    exercised_by=an_exploration,
    uses=["link-3-tests", "link-3-lead"],
)
def spells(run: Run) -> Checks:
    """Spells cover the explored steps. One that a coin of ε starts has weight w ≤ 1/ε², and costs
    at most 25C√w against z_s."""
    covered = 0
    for arm in range(run.arms):
        own = [(c.step, last, min(c.steps, 2**62)) for c, last in obligations(run) if c.arm == arm]
        first, last, asked = np.array(own, np.int64).reshape(-1, 3).T
        weight = (last - first + 1) / run.arms
        cost = over(run.survivor_mean - run.mean(arm), first, last) / run.arms
        where: dict[str, Any] = {"arm": arm, "interval": (first, last)}
        yield at_most(weight, asked / run.arms, "w ≤ 1/ε²", **where)
        yield at_most(
            cost, lead_per_root(run) * np.sqrt(weight), "cost ≤ 25C√w", trivial=weight, **where
        )
        covered += (last - first + 1).sum()
    yield equal(covered, (run.active_count - run.good_count).sum(), "covered = explored steps")


@solved("link-6-sum", link(6), bounds=ALL_REALS, uses=["link-cauchy-schwarz"])
def spells_in_all(root_k: Term, root_n: Term, root_s: Term, eps: Term, count: Term) -> list[Goal]:
    """A coin's probability times its spell's cost, over NKL coins, gives 25·L·C·W. With the
    journal's rate Σ_{n≤T} 1/√n ≤ 2√T gives twice that."""
    known = all_positive(root_k, root_n, root_s, eps)
    each = eps * root_s / (root_k * root_n) * PROOF.lead / eps
    w = root_k * root_s * root_n
    falling = root_k**2 * eps / root_k * PROOF.lead / eps * 2 * root_s * root_n
    return [
        Goal(
            "the preprint",
            known,
            (root_n**2 * root_k**2 * each, "≤", PROOF.exploring(Edition.PREPRINT) * w),
        ),
        Goal("the journal", known, (falling, "≤", PROOF.exploring(Edition.JOURNAL) * w)),
        Goal(
            "Σ 1/√n, the step",
            [(1, "≤", count)],
            (2 * sqrt(count - 1) + 1 / sqrt(count), "≤", 2 * sqrt(count)),
        ),
    ]


Argued(
    "link-6-tower",
    link(6),
    "E[𝕀{ℰ}R₁] ≤ 25·L·C·W, or twice that with the journal's line 6.",
    why="Each spell is charged to the coin that starts it, and the coin is replaced by its "
    "conditional probability, in the episodes up to S + 1.",
    uses=["link-6-spells", "link-6-sum", "link-4-any-arms"],
)
