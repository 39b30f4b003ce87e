"""Section 2's remark that sub-Gaussian noise would do as well as rewards in [0, 1].

The remark names no constants. With noise of parameter σ, every radius times 1 + σ is enough.
"""

from fractions import Fraction
from functools import partial

from hypothesis import strategies as st

from armswitch import Environment
from properties.claims import section4_1_events as events
from properties.claims import section4_1_lemma_2 as lemma_2
from properties.claims import section4_2_episodes as episodes
from properties.claims._constants import E
from properties.inequality import Checked, Checks
from properties.inputs.regimes import GAUSSIAN
from properties.inputs.source import Directed
from properties.measures.case import Case
from properties.measures.events import E1, E2_REPAIRED
from properties.measures.run import Run
from properties.methods.argued import Argued
from properties.methods.checking import comparisons
from properties.methods.frequency import frequency
from properties.methods.pathwise import a_restart, pathwise
from properties.methods.solver import Goal, Term, between, solved

PLACE = "Section 2, noise"
LEMMAS = (
    events.good_lead_is_accurate,
    events.active_lead_is_accurate,
    lemma_2.part_i_repaired,
    lemma_2.part_ii_repaired,
    episodes.optimal_arm_survives,
    episodes.episodes_at_most_switches_plus_one,
)


@solved("remark-gaussian-radii", PLACE, bounds="for every σ ≥ 0, mean and rate")
def wider_radii(c: Term, u: Term, rate: Term, mean: Term) -> list[Goal]:
    """For η, g and u = 1/(1 + σ) in [0, 1], y = ±ηug + η²(1 − u)²/2 has y ≤ 1 and
    (e − 2)y² + η²(1 − u)²/2 ≤ (e − 2)η²."""
    known = [
        *between(E[0] - 2, c, E[1] - 2),
        *(x for v in (u, rate, mean) for x in between(0, v, 1)),
    ]
    spread = (1 - u) ** 2 * Fraction(1, 2)
    tails = {"upper": rate * spread + u * mean, "lower": rate * spread - u * mean}  # y/η
    return [
        goal
        for tail, y in tails.items()
        for goal in (
            Goal(f"y ≤ 1, {tail} tail", known, (rate * y, "≤", 1)),
            Goal(f"the moment over η², {tail} tail", known, (c * y**2 + spread, "≤", c)),
        )
    ]


moment = Argued(
    "remark-gaussian-moment",
    PLACE,
    "With noise of parameter σ, a term X of Ĝ − G has E[exp(±ηX/(1 + σ))] ≤ exp((e − 2)η²P_t(a)) "
    "for η ≤ 1. Freedman's proof needs no more, so Lemma 4.1 holds with its radii times 1 + σ.",
    "A played arm's reward r has E[exp(±ηur)] ≤ e^y. Use e^y ≤ 1 + y + (e − 2)y² for y ≤ 1, and "
    "then 1 + x ≤ e^x. P_t(a) stands for the variance, as it does in the paper's proof.",
    uses=["remark-gaussian-radii"],
)


def loud(seed: int) -> Case:
    """Noise that the paper's own radii do not cover."""
    return Case(Environment.segments([0.9, 0.1], 600, noise="gaussian:30"), 1, seed)


def within_wider_radii(run: Run) -> Checked:
    """ℰ₃ and ℰ₄ do not involve the rewards."""
    return [event.worst(run, 1 + run.environment.law.sigma) for event in (E1, E2_REPAIRED)]


likely = frequency(
    "remark-gaussian-events",
    PLACE,
    "With Gaussian noise and every radius times 1 + σ, ℰ₁ and the repaired ℰ₂ each have "
    "probability at least 1 − δ. They are tested together.",
    within_wider_radii,
    Directed(st.integers(0, 255).map(loud), GAUSSIAN),
    gaussian=True,
    numbered=True,
    uses=["remark-gaussian-moment"],
)


def swap(seed: int) -> Case:
    """Long enough for a restart."""
    environment = Environment.segments([[1, 0], [0, 1]], 3000, [0, 500], "gaussian:0.25")
    return Case(environment, 1.25 / 8, seed)


@pathwise(
    "remark-gaussian-lemmas",
    PLACE,
    given=[E1, E2_REPAIRED],
    exercised_by=a_restart,
    directed=Directed(st.integers(0, 255).map(swap), GAUSSIAN, (4, 4, 60)),
    gaussian=True,
    numbered=True,
    uses=["remark-gaussian-events"],
)
def lemmas_still_hold(run: Run) -> Checks:
    """With Gaussian noise, (6), (7), Lemma 4.2 as repaired and Lemma 4.3 hold, and an arm that
    stays optimal survives."""
    for lemma in LEMMAS:
        yield from comparisons(lemma.id, partial(lemma.check, run))
