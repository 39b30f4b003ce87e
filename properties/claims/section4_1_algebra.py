"""The arithmetic of the radii, and the core of Lemma 4.2."""

from math import log, sqrt

from armswitch import Edition
from armswitch.radii import confidence, radius
from properties.claims._formulas import c_n
from properties.inequality import Checked, at_most, chain, equal
from properties.inputs.domains import LENGTHS, SPARE, UNIT, whole
from properties.methods.for_all import for_all
from properties.methods.solver import Goal, Term, between, solved


@for_all(
    "step-radii",
    "Section 4.1",
    arms=whole(2, 1e12),
    length=LENGTHS,
    spare=SPARE,
    share=UNIT,
    only=Edition.PREPRINT,
)
def radii(arms: int, length: int, spare: int, share: float) -> Checked:
    """C'_{n',n} ≤ √2·C_{n',n} ≤ 2C_{n',n} ≤ 2C_N. The constants 10 in (8) and 32 in (11) need the
    √2: with it, 5C'_{n',n}(√x ∨ C'_{n',n}) ≤ 10C_N(√x ∨ C_N).
    """
    horizon = max(length + spare, 2)
    c, pairs = (confidence(length, union, horizon, 1 / horizon) for union in (arms, arms**2))
    widest = c_n(arms, horizon)
    weight = share * length
    of_pairs = 5 * radius(pairs, weight)
    of_arms = 6 * radius(c, weight)
    unit = radius(widest, weight)
    return [
        *chain(pairs, sqrt(2) * c, 2 * c, 2 * widest),
        equal(widest**2, log(2 * arms * horizon**3 * (log(horizon) + 2)), "C_N² at δ = 1/N"),
        at_most(of_pairs, 10 * unit, "the 10 of (8)"),
        at_most(2 * of_pairs + 2 * of_arms, 32 * unit, "the 32 of (11)"),
    ]


@solved(
    "step-lemma-4.2-core",
    "Lemma 4.2, proof",
    bounds="for all real sums and estimates, and every radius W ≥ 0 that the two arms share",
)
def triangle(own: Term, own_seen: Term, rival: Term, rival_seen: Term, width: Term) -> list[Goal]:
    """If two arms' estimates are each within 6W of their targets, then |Δ̂ − Δ| ≤ 12W. So Δ̂ > 12W
    implies Δ > 0, Δ > 24W implies Δ̂ > 12W, and Δ̂ ≤ 12W implies Δ ≤ 24W.
    """
    near = [
        *between(-6 * width, own_seen - own, 6 * width),
        *between(-6 * width, rival_seen - rival, 6 * width),
    ]
    lead = rival - own
    seen = rival_seen - own_seen
    return [
        Goal("Δ̂ ≤ Δ + 12W", near, (seen, "≤", lead + 12 * width)),
        Goal("Δ ≤ Δ̂ + 12W", near, (lead, "≤", seen + 12 * width)),
        Goal("Elim is sound", [*near, (12 * width, "<", seen)], (0, "<", lead)),
        Goal("Elim fires", [*near, (24 * width, "<", lead)], (12 * width, "<", seen)),
        Goal("survivors are close", [*near, (seen, "≤", 12 * width)], (lead, "≤", 24 * width)),
    ]
