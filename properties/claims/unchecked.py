"""The steps of the paper's own proof that no program here can check."""

from armswitch import Edition
from properties.claim import Verdict
from properties.methods.argued import Argued

tower = Argued(
    "step-tower-rule",
    "Lemma 4.4, proof",
    "𝕀{EXP} may be replaced by its conditional probability.",
    "A use of the tower rule. Its pathwise parts and its result are checked.",
)
known_partition = Argued(
    "step-known-partition",
    "Section 4.4.2",
    "The partition 𝒥 is known at τ'_i.",
    "τ_{i+1} can be the random end of an episode, so 𝒥 can depend on later coins. No "
    "counterexample is known. The journal version closes this gap, by splitting up to τ''_i.",
    Verdict.OPEN,
    only=Edition.PREPRINT,
)
recursion = Argued(
    "eq-21",
    "(21)",
    "The regret of a fixed arm from τ_i on obeys the recursion (21).",
    "A rearrangement of nested conditional expectations. Its deterministic link is part of eq-19.",
    uses=["eq-17", "eq-19", "step-stopping-time", "step-known-partition"],
)
fixed_arm = Argued(
    "eq-22",
    "(22)",
    "Given the past at τ_i, a fixed arm's expected regret in the rest of the episode is bounded as "
    "in (22).",
    "A backward induction on conditional expectations, which runs do not sample. Its closing step "
    "and its consequence are checked.",
    uses=["eq-21", "step-induction-closes"],
)
random_arm = Argued(
    "step-random-arm",
    "Lemma 4.6, proof",
    "(22) may be applied to a_s^g.",
    "The bound is proved for a fixed arm, and a_s^g depends on later coins. No counterexample is "
    "known. Link 12 of the explicit proof covers a_s^g at the cost of a factor 1 + ln K.",
    Verdict.OPEN,
)
with_shifts = Argued(
    "journal-eq-33",
    "(33)",
    "The proof of Lemma 8 goes through with significant shifts and approximately optimal arms.",
    "The paper gives no details. The 13 protects an approximately optimal arm from the test (8), "
    "but not from (7). No counterexample is known; one would need some 288·C_N² arms.",
    Verdict.OPEN,
    only=Edition.JOURNAL,
    uses=["journal-eq-31", "journal-eq-8", "step-approximately-optimal", "step-25-for-24"],
)
