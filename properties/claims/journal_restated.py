"""Claims that the journal version has in another form. Only what differs is written here."""

from dataclasses import replace
from typing import Any, TypeVar

from armswitch import Edition
from properties.catalogue import renumbered
from properties.claim import Claim, Finding, Severity
from properties.claims import section3_0_theorem as theorem
from properties.claims import section4_1_events as events
from properties.claims import section4_2_episodes as episodes
from properties.claims import section4_3_bounds as bounds
from properties.claims import section4_3_runs as costs
from properties.claims import section4_4_algebra as algebra
from properties.claims import section4_4_probability as coins
from properties.claims import section4_4_runs as runs
from properties.claims import section4_4_short_intervals as edges
from properties.claims import section_a_increments as increments
from properties.claims import tiny_sizes as tiny
from properties.inequality import Checked, equal
from properties.measures.events import E1, E2_REPAIRED
from properties.measures.run import Run
from properties.measures.segments import segments

C = TypeVar("C", bound=Claim[Any])


def restated(claim: C, statement: str = "", **changes: Any) -> C:
    """The journal's form of a claim. A new `id` is that of a fault which the journal has fixed."""
    claim = replace(renumbered(claim), adopts=claim.id if "id" in changes else "")
    return replace(claim, statement=statement or claim.statement, only=Edition.JOURNAL, **changes)


# The journal adopts these repairs.
e2 = restated(events.e2_repaired, id="lemma-4.1-E2", place="Lemma 3, (5)")
e4 = restated(
    events.e4_repaired,
    f"{events.e4_repaired.statement} The journal asks this only where a' is active too.",
    id="lemma-4.1-E4",
)
leads = restated(events.active_lead_is_accurate, id="eq-7")
unbiased = restated(tiny.estimates_are_unbiased, id="step-unbiased")
second = restated(increments.second_repaired, id="step-increment-E2")
fourth = restated(increments.fourth_repaired, id="step-increment-E4")
stopping = restated(edges.stopping_time_repaired, id="step-stopping-time")
decomposition = restated(
    episodes.decomposition_repaired,
    "Under ℰ₁ and ℰ₂, R_N = R⁽¹⁾ + R⁽²⁾ + R⁽³⁾, each summed over the episodes s = 1 … S + 1.",
    id="step-decomposition",
    given=[E1, E2_REPAIRED],
    check=lambda run: episodes.parts_add_up(run, run.environment.switches + 1),
)
lemma_10 = restated(
    coins.sum_to_k,
    "For J_k ∈ 𝒥', the bound (26) is at most exp(−Σ_{j≤k} √|J_j| / (8√(τ''_i − t_s))), and at most "
    "the same over the J_j ∈ 𝒥'.",
    id="eq-20",
    uses=["step-chain-rule", "lemma-4.7"],
)

_BOUND = "E[R_N] ≤ CONST·√(K(S + 1)N)·(log(KN log N))^{1.5} at δ = 1/(√K·N^{1.5})"
horizon = restated(theorem.horizon, f"{_BOUND}: the growth in N.", points=theorem.JOURNAL["N"])
switches = restated(
    theorem.switches, f"{_BOUND}: the growth in S + 1.", points=theorem.JOURNAL["S"]
)
arms = restated(theorem.arms, f"{_BOUND}: the growth in K.", points=theorem.JOURNAL["K"])

lemma_6 = restated(
    bounds.exploring,
    "With Λ = C_N(log₂N + 1), E[R⁽¹⁾] ≤ 160Λ√(K(S + 1)N) + 320Λ/√N + 2/√(KN).",
    uses=[*bounds.exploring.uses, "step-lemma-6-bracket", "step-lemma-6-constants"],
)
lemma_7 = restated(bounds.good_arms, "E[R⁽²⁾] ≤ 46C_N√(K(S + 1)N) + 3/√(KN).")
lemma_8 = restated(
    bounds.survivors,
    "E[R⁽³⁾] ≤ 25C_N(22 + 2√(log₂N + 1))√(K(2S + 1)N) + 400C_N.",
    place="Lemma 8",
    uses=[*bounds.survivors.uses, "lemma-4.6-second"],
)
eq_12 = restated(
    costs.exploration_costs_about_its_lead,
    "An obligation of L steps costs at most Δ̃(a_s^g, a) + 10C_N(√(L/K) ∨ 2C_N).",
)
eq_13 = restated(
    costs.exploration_is_cheap,
    "That is at most 34C_N(√(L/K) ∨ C_N) + 20C_N² + 1, and so at most 34C_N(1/ε ∨ C_N) + 20C_N² "
    "+ 1.",
)
eq_16 = restated(
    costs.good_arm_costs_about_its_lead,
    "While a is GOOD it costs at most the estimated Δ(a_s^g, a) + 32C_N(√P(a) ∨ 2C_N).",
)
good_arm = restated(costs.good_arm_is_cheap, "That is at most 44C_N(√P(a) ∨ 2C_N) + 1.")
eq_21 = restated(
    runs.full_candidates_are_long, "A candidate interval that meets (21) has at least KC_N² steps."
)
eq_22 = restated(
    runs.candidates_are_cheap,
    "On a candidate interval I an arm loses at most 25C_N√(K|I|) if I meets (21), and otherwise at "
    "most 24C_N√(K|I|) + 24C_N²K.",
)

# These take N/s for any length. In the journal it is τ''_i − t_s, at least the episode's age.
long_coin = restated(
    coins.long_coin,
    "For |I| ≥ K, an obligation of length at least |I|/K is prescribed at step n with probability "
    "at least 1/(2√(|I|(n + 1 − t_s))).",
)
product = restated(
    coins.product_bound_repaired,
    "If E_n is the event that a long enough obligation is prescribed at step n, then P(F̄^k) is a "
    "product, and at most exp(−Σ_{j≤k} |J_j|/√(|J_j| + |J_{j+1}|) / (2√(τ''_i − t_s))).",
)
closing = restated(
    coins.induction_closes,
    "With (26) for each probability, Σ_{J∈𝒥''} P(F̄^J)√|J| + 8P(F̄^{m−2})√(τ''_i − t_s) ≤ "
    "8√(τ''_i − t_s), which gives (29).",
)
lemma_9 = restated(
    algebra.rearrangement,
    "If F_k is the first of F_1, …, F_{m−1} to happen (k = m−1 if none does), then "
    "Σ_{j≤k+1} √(K|J_j|) ≤ 2√(K(τ''_i − τ_i)) + Σ_{j≤m−2} 𝕀{F̄^j} √(K|J_j|).",
)
eq_24 = restated(
    algebra.doubling_intervals,
    "|𝒥^d| ≤ log₂N + 1, and Σ_{J∈𝒥^d} √(K|J|) ≤ √(K(τ''_i − τ'_i)(log₂N + 1)). So Lemma 9 gives "
    "the first inequality of (28).",
)


def _segments_cover(run: Run) -> Checked:
    ends = segments(run).end.clip(max=run.horizon - 1)
    return equal((ends - segments(run).first).sum(), run.horizon, "steps in the segments = N")


partition = restated(
    runs.partition,
    "With τ_{M+1} = N, the intervals [τ_i : τ'_i − 1] and [τ'_i : τ_{i+1} − 1] partition the "
    "horizon.",
    check=_segments_cover,
    finding=Finding(
        fault="τ'_i is now right, but with τ_{M+1} = N no segment holds the last step.",
        repair="Let τ_{M+1} = N + 1.",
        repaired="step-partition-repaired",
        severity=Severity.SLIP,
        cause="index",
    ),
)
partition_repaired = restated(
    runs.partition_repaired,
    "With τ_{M+1} = N + 1, the optimal arm is GOOD on the [τ_i : τ'_i − 1], and BAD on the "
    "[τ'_i : τ_{i+1} − 1].",
)
