"""Links 1 to 4: the three parts of the regret, the good event, the tests, and the episodes."""

from collections.abc import Iterator

import numpy as np

from properties import (
    E1,
    E2_REPAIRED,
    Argued,
    Checked,
    Checks,
    Estimator,
    Goal,
    Run,
    a_restart,
    at_most,
    equal,
    pathwise,
    solved,
    unbiased,
)
from properties.claims.explicit.constants import ALL_REALS, PROOF, E, link
from properties.claims.formulas import all_positive
from properties.measures.segments import segments
from properties.methods.solver import Term, between, maximum


def _expected_regret(run: Run) -> np.ndarray:
    costs = (run.probability(a) * (run.best_mean - run.mean(a)) for a in range(run.arms))
    return np.asarray(sum(costs))


@unbiased("link-1-means", link(1), conditional=True)
def probabilities_replace_plays(run: Run) -> Iterator[Estimator]:
    """Given the past, a step's regret has mean Σ_a P_t(a)c_t(a)."""
    regret = run.best_mean - run.at(run.trace.means, run.trace.arm)
    yield Estimator("E[c(A)] = Σ P(a)c(a)", 0, regret, _expected_regret(run))


Argued(
    "link-1-tower",
    link(1),
    "E[R_N] = E[R], where R = Σ_t Σ_a P_t(a)c_t(a) ≤ N.",
    why="The tower rule, step by step, before the arm z_s, which depends on the future, comes in.",
    uses=["link-1-means"],
)


@pathwise("link-1-split", link(1))
def three_parts(run: Run) -> Checked:
    """R = R₁ + R₂ + R₃, where R₃ = Σ_t c_t(z_s), and R₁ and R₂ sum P_t(a)(g_t(z_s) − g_t(a)) over
    the BAD and the GOOD arms."""
    parts = (run.best_mean - run.survivor_mean).sum()
    for arm in range(run.arms):
        share = np.where(run.is_good(arm), run.good_share, run.is_active(arm) / run.arms)
        parts += share @ (run.survivor_mean - run.mean(arm))
    whole = _expected_regret(run).sum()
    return equal(run.horizon + whole, run.horizon + parts, "N + R = N + R₁ + R₂ + R₃")


Argued(
    "link-freedman",
    link(2),
    "For martingale differences |X_t| ≤ 1 and η ∈ (0, 1], with probability at least 1 − δ, "
    "Σ X_t ≤ η(e−2) Σ E[X_t²|H_t] + log(1/δ)/η.",
    why="Freedman's inequality, in the form that the paper cites from Agarwal et al. (2014).",
    standing="cited",
)


@solved("link-2-variance", link(2), bounds=ALL_REALS)
def variance(chance: Term, mean: Term, square: Term) -> list[Goal]:
    """1{A_t = a}r_t less its mean has variance at most P_t(a). The same holds for Ã_t, with 1/K."""
    law = [*between(0, chance, 1), *between(mean**2, square, mean)]
    return [Goal("variance ≤ weight", law, (chance * square - (chance * mean) ** 2, "≤", chance))]


@solved("link-2-rate", link(2), bounds=ALL_REALS)
def rate(c: Term, root: Term, eta: Term, e: Term, log_length: Term) -> list[Goal]:
    """A rate η within a factor e below C/(√w ∨ C) makes Freedman's bound at most 6 radii, and
    there are at most ln(length) + 2 rates to unite over."""
    wider = maximum(root, c)
    near = [*all_positive(c), (0, "≤", root), *between(E[0], e, E[1])]
    near += between(c / wider / e, eta, c / wider)
    return [
        Goal("η ≤ 1", near, (eta, "≤", 1)),
        Goal(
            "the bound", near, (eta * (e - 2) * root**2 + c**2 / eta, "≤", PROOF.radii * c * wider)
        ),
        Goal("the rates", [(0, "≤", log_length)], (2 + log_length / 2, "≤", log_length + 2)),
    ]


Argued(
    "link-2-union",
    link(2),
    "ℰ, which is ℰ₁ with ℰ₂ on the intervals where the arm is active, fails with probability at "
    "most 2δ.",
    why="A union of Freedman's inequality over arms, intervals, signs and the rates e^−i.",
    uses=["link-freedman", "link-2-variance", "link-2-rate", "link-logarithms", "link-calculus"],
)


@solved("link-3-tests", link(3), bounds=ALL_REALS, uses=["link-2-union"])
def tests(lead: Term, own_error: Term, rival_error: Term, radius: Term) -> list[Goal]:
    """Under ℰ a test fires only on a positive true lead, and always on one above 24 radii."""
    most = PROOF.radii * radius
    near = [*between(-most, own_error, most), *between(-most, rival_error, most)]
    seen = lead + rival_error - own_error
    return [
        Goal("it is sound", [*near, (12 * radius, "<", seen)], (0, "<", lead)),
        Goal("it fires", [*near, (PROOF.sure * radius, "<", lead)], (12 * radius, "<", seen)),
    ]


@solved("link-3-lead", link(3), bounds=ALL_REALS)
def one_step_more(lead: Term, c: Term, root: Term) -> list[Goal]:
    """A lead that is at most w, and at most 24C(√w ∨ C) + 1, is at most 25C√w."""
    known = [(1, "≤", c), (0, "≤", root), (lead, "≤", root**2)]
    known += [(lead, "≤", PROOF.sure * c * maximum(root, c) + 1)]
    return [Goal("lead ≤ 25C√w", known, (lead, "≤", PROOF.lead * c * root))]


@pathwise("link-4-counting", link(4), given=[E1, E2_REPAIRED], exercised_by=a_restart)
def counting(run: Run) -> Checks:
    """There are at most S + 1 episodes and 2S + 1 pieces."""
    switches = run.environment.switches
    yield at_most(run.episodes, switches + 1, "episodes ≤ S + 1")
    yield at_most(len(segments(run).first), 2 * switches + 1, "pieces ≤ 2S + 1")


Argued(
    "link-4-any-arms",
    link(4),
    "For every K, under ℰ an arm that has been optimal since it became active survives, and "
    "there are at most S + 1 episodes and 2S + 1 pieces.",
    why="An eliminated arm trailed at some step, so each finished episode holds a switch. Z3 "
    "proves this up to a number of arms; the argument is the same for more.",
    uses=[
        "link-3-tests",
        "link-4-counting",
        "lemma-4.3-induction",
        "optimal-arm-survives-induction",
    ],
)
