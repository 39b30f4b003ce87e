"""Lemma 3, the preprint's Lemma 4.1. It prints ℰ₂, ℰ₄ and their proofs in their repaired forms."""

from math import log

from armswitch import Edition
from armswitch.radii import confidence
from properties import (
    E2_REPAIRED,
    E4_REPAIRED,
    Checked,
    chain,
    equal,
    for_all,
    frequency,
    pathwise,
    solved,
)
from properties.claims.domains import ARMS, LENGTHS, SPARE
from properties.claims.formulas import c_n
from properties.claims.preprint.lemma_4_1 import proof, statement

frequency(
    "lemma-4.1-E2",
    "Lemma 3, (5)",
    statement.e2_repaired.statement,
    E2_REPAIRED,
    numbered=True,
    uses=["corollary-A.2-repaired", "step-increment-E2", "step-unbiased", "step-constants-6-and-5"],
)

frequency(
    "lemma-4.1-E4",
    "Lemma 3",
    f"{statement.e4_repaired.statement} The journal asks this only where a' is active too.",
    E4_REPAIRED,
    numbered=True,
    uses=["corollary-A.2-repaired", "step-increment-E4", "step-constants-6-and-5"],
)

# These three have the statement and the check of the preprint's repair.
pathwise("eq-7", "(10)", given=[E2_REPAIRED], uses=["lemma-4.1-E2"])(
    statement.active_lead_is_accurate.check
)
solved("step-increment-E2", "Lemma 3, proof", bounds=proof.second_repaired.bounds)(
    proof.second_repaired.encode
)
solved("step-increment-E4", "Lemma 3, proof", bounds=proof.fourth_repaired.bounds)(
    proof.fourth_repaired.encode
)


@for_all("step-radii", "Section 4.1", arms=ARMS, length=LENGTHS, spare=SPARE)
def radii(arms: int, length: int, spare: int) -> Checked:
    """C'_{n',n} ≤ 2C_{n',n} ≤ 2C_N, and C_N² = log(2K^{1.5}N^{3.5}(log N + 2)) at Theorem 1's δ."""
    horizon = max(length + spare, 2)
    delta = Edition.JOURNAL.delta(arms, horizon)
    c, pairs = (confidence(length, union, horizon, delta) for union in (arms, arms**2))
    stated = log(2 * arms**1.5 * horizon**3.5 * (log(horizon) + 2))
    return [
        *chain(pairs, 2 * c, 2 * c_n(arms, horizon, Edition.JOURNAL)),
        equal(c_n(arms, horizon, Edition.JOURNAL) ** 2, stated, "C_N²"),
    ]
