"""The proof of Lemma 4.1: each event's martingale differences, and the constants 6 and 5."""

from math import e, log, sqrt

from armswitch.radii import confidence, radius
from properties import Checks, Goal, at_most, equal, for_all, records, solved, whole
from properties.claims.domains import ARMS, DELTAS, LENGTHS, SPARE, UNIT
from properties.methods.solver import Term, between

PLACE = "Lemma 4.1, proof"
SETS = records(good=whole(1, 5), explored=whole(0, 5), idle=whole(0, 5))  # how many arms are each


def _moments(chance: Term, mean: Term, square: Term, centre: Term) -> tuple[Term, Term]:
    """E[X] and E[X²] for X = 𝕀·Y − `centre`, where Y has the moments `mean` and `square`."""
    first = chance * (mean - centre) - (1 - chance) * centre
    hit = square - 2 * centre * mean + centre * centre
    return first, chance * hit + (1 - chance) * centre * centre


@solved(
    "step-increments-E1-E3",
    PLACE,
    bounds="for every P_t(a) in [0, 1] and every law of rewards in [0, 1], by its two moments",
)
def first_and_third(chance: Term, mean: Term, square: Term) -> list[Goal]:
    """For ℰ_1, X_t = 𝕀{A_t = a}r_t − P_t(a)g_t(a) has E[X_t²|H_t] ≤ P_t(a)/4 +
    P_t(a)(1 − P_t(a))g_t(a)² ≤ 5P_t(a)/4. For ℰ_3, X_t = (𝕀{A_t = a} − P_t(a))g_t(a') has
    E[X_t²|H_t] ≤ P_t(a).
    """
    law = [*between(0, chance, 1), *between(mean * mean, square, mean)]
    centre = chance * mean
    choice = chance * (1 - chance) * mean * mean
    drift, first = _moments(chance, mean, square, centre)
    third_drift, third = _moments(chance, mean, mean * mean, centre)
    return [
        Goal(
            "the two sources of variance",
            law,
            (first, "=", chance * (square - mean * mean) + choice),
        ),
        Goal("E[X] = 0 for ℰ_1", law, (drift, "=", 0)),
        Goal("E[X] = 0 for ℰ_3", law, (third_drift, "=", 0)),
        Goal("a reward's variance is at most ¼", law, (first, "≤", chance / 4 + choice)),
        Goal("E[X²] ≤ 5P/4 for ℰ_1", law, (chance / 4 + choice, "≤", 5 * chance / 4)),
        Goal("E[X²] ≤ P for ℰ_3", law, (third, "≤", chance)),
    ]


def _chances(good: int, explored: int, idle: int) -> dict[str, tuple[float, float]]:
    """P(Ã_t = a) and P_t(a) under the two-step sampler, for each kind of arm that there is."""
    arms = good + explored + idle
    active = good + explored
    first = active / arms / active
    kinds = {
        "GOOD": (good, first, first + idle / arms / good),
        "active BAD": (explored, first, first),
        "inactive": (idle, 0.0, 0.0),
    }
    return {kind: (tilde, p) for kind, (count, tilde, p) in kinds.items() if count and arms >= 2}


def _increment(chance: float, value: float, centre: float, most: float, arm: str) -> Checks:
    """X is `value` with probability `chance` and otherwise 0, less `centre`."""
    variance = chance * (value - centre) ** 2 + (1 - chance) * centre**2
    yield equal(chance * value, centre, "E[X_t|H_t] = 0, as mean = centre", arm=arm)
    yield at_most(variance, most, "the bound on E[X_t²|H_t]", arm=arm)


# False as printed: see findings.toml.
@for_all("step-increment-E2", PLACE, sets=SETS, mean=UNIT)
def second(sets: dict[str, int], mean: float) -> Checks:
    """For ℰ_2, X_t = 𝕀{Ã_t = a}r_t − P_t(a)g_t(a) has E[X_t|H_t] = 0 and E[X_t²|H_t] ≤ 5/(4K)."""
    for kind, (tilde, chance) in _chances(**sets).items():
        yield from _increment(tilde * mean, 1, chance * mean, 5 / (4 * sum(sets.values())), kind)


@solved(
    "step-increment-E2-repaired",
    PLACE,
    bounds="for all real K ≥ 1 and every law of rewards in [0, 1], by its two moments",
)
def second_repaired(arms: Term, mean: Term, square: Term) -> list[Goal]:
    """For an active arm, X_t = 𝕀{Ã_t = a}r_t − g_t(a)/K has E[X_t|H_t] = 0 and
    E[X_t²|H_t] ≤ 5/(4K).
    """
    law = [(1, "≤", arms), *between(mean * mean, square, mean)]
    first, second = _moments(1 / arms, mean, square, centre=mean / arms)
    return [
        Goal("E[X] = 0", law, (first, "=", 0)),
        Goal("E[X²] ≤ 5/(4K)", law, (second, "≤", 5 / (4 * arms))),
    ]


# False as printed: see findings.toml.
@for_all("step-increment-E4", PLACE, sets=SETS, mean=UNIT, other=UNIT)
def fourth(sets: dict[str, int], mean: float, other: float) -> Checks:
    """For ℰ_4, X_t = (g_t(a) − g_t(a'))(𝕀{Ã_t = a} − 1/K) has E[X_t|H_t] = 0 and
    E[X_t²|H_t] ≤ 1/K.
    """
    arms = sum(sets.values())
    gap = mean - other
    for kind, (tilde, _) in _chances(**sets).items():
        yield from _increment(tilde, gap, gap / arms, 1 / arms, kind)


@solved("step-increment-E4-repaired", PLACE, bounds="for all real K ≥ 1 and all gaps in [−1, 1]")
def fourth_repaired(arms: Term, gap: Term) -> list[Goal]:
    """The X_t printed for ℰ_4 has E[X_t|H_t] = 0 and E[X_t²|H_t] ≤ 1/K if a is active."""
    law = [(1, "≤", arms), *between(-1, gap, 1)]
    first, second = _moments(1 / arms, gap, gap * gap, centre=gap / arms)
    return [
        Goal("E[X] = 0", law, (first, "=", 0)),
        Goal("E[X²] ≤ 1/K", law, (second, "≤", 1 / arms)),
    ]


@for_all(
    "step-constants-6-and-5",
    PLACE,
    arms=ARMS,
    length=LENGTHS,
    spare=SPARE,
    share=UNIT,
    delta=DELTAS,
)
def constants(arms: int, length: int, spare: int, share: float, delta: float) -> Checks:
    """At δ' = δ/(2KN²), 2e√(1.25(e−2)ℓP) ∨ 2ℓ ≤ 6C_{n',n}(√P ∨ C_{n',n}), where ℓ is
    log((log(n−n'+1) + 2)/δ'). At δ' = δ/(2K²N²), 2e√((e−2)ℓP) ∨ 2ℓ ≤ 5C'_{n',n}(√P ∨ C'_{n',n}).
    Either δ' is at most 2/e, and sums to at most δ over the intervals and the arms or pairs.
    """
    horizon = max(length + spare, 2)
    weight = share * length
    for union, variance, constant in ((arms, 1.25, 6), (arms**2, 1, 5)):
        each = delta / (2 * union * horizon**2)
        log_term = log((log(length) + 2) / each)
        corollary = max(2 * e * sqrt(variance * (e - 2) * log_term * weight), 2 * log_term)
        printed = constant * radius(confidence(length, union, horizon, delta), weight)
        yield at_most(corollary, printed, f"the constant {constant}")
        yield at_most(each * union * horizon * (horizon + 1) / 2, delta, "the union bound")
        yield at_most(each, 2 / e, "δ' ≤ 2/e")
