"""The displays of the journal's Lemmas 6 to 11 that are new. In Z3's claims `c` is C_N ≥ 1."""

from collections.abc import Callable
from math import log, log1p, log2, sqrt
from typing import Any

import numpy as np

from armswitch import Edition
from armswitch.radii import confidence
from armswitch.settings import Settings
from properties.claim import Finding, Severity
from properties.claims._formulas import BY_STEPS, further_root, positive
from properties.inequality import Checked, Checks, at_most, chain, equal
from properties.inputs.domains import ARMS, HORIZONS, LENGTHS, SPARE, SWITCHES, lists, whole
from properties.measures.bounds import lemma_bounds
from properties.measures.events import E1, E2_REPAIRED
from properties.measures.run import Run
from properties.measures.segments import first_crossing, segments
from properties.methods import solver
from properties.methods.for_all import for_all
from properties.methods.pathwise import a_restart, pathwise
from properties.methods.solver import Goal, Solved, Term, maximum

JOURNAL = Edition.JOURNAL


def proved(id: str, place: str, **about: Any) -> Callable[[Any], Solved]:
    """A claim of the journal's, for Z3."""
    return solver.solved(id, place, bounds=BY_STEPS, only=JOURNAL, **about)


def _c(arms: int, horizon: int) -> float:
    return Settings.checked(arms, horizon, edition=JOURNAL).c_n


@for_all("step-radii", "Section 4.1", only=JOURNAL, arms=ARMS, length=LENGTHS, spare=SPARE)
def radii(arms: int, length: int, spare: int) -> Checked:
    """C'_{n',n} ≤ 2C_{n',n} ≤ 2C_N, and C_N² = log(2K^{1.5}N^{3.5}(log N + 2)) at Theorem 1's δ."""
    horizon = max(length + spare, 2)
    delta = JOURNAL.delta(arms, horizon)
    c, pairs = (confidence(length, union, horizon, delta) for union in (arms, arms**2))
    stated = log(2 * arms**1.5 * horizon**3.5 * (log(horizon) + 2))
    return [
        *chain(pairs, 2 * c, 2 * _c(arms, horizon)),
        equal(_c(arms, horizon) ** 2, stated, "C_N²"),
    ]


def _grid_cost(arms: int, horizon: int) -> tuple[float, float]:
    """The first line of the display on page 17, and the bracket of its second."""
    c = _c(arms, horizon)
    grid = 0.5 ** np.arange(1, (horizon - 1).bit_length() + 1)
    cost = (34 * c * np.maximum(1, grid * c) + grid * (20 * c**2 + 1)).sum()
    return cost, 54 * c**2 + 34 * c * (log2(horizon) + 1) + 1


@for_all(
    "step-lemma-6-bracket",
    "Lemma 6, proof",
    only=JOURNAL,
    horizon=whole(64, 1e12, most=1e15),
    finding=Finding(
        fault="In the second line on page 17 the bracket has slipped into the denominator.",
        repair="Put it in the numerator.",
        repaired="step-grid-sum",
        severity=Severity.SLIP,
        cause="typography",
    ),
)
def bracket(horizon: int) -> Checked:
    """Σ_ε (34C_N(1 ∨ εC_N) + ε(20C_N² + 1)) ≤ 1/(54C_N² + 34C_N(log₂N + 1) + 1)."""
    cost, bracketed = _grid_cost(2, horizon)
    return at_most(cost, 1 / bracketed, "line 1 ≤ line 2")


@proved("step-grid-sum", "Lemma 6, proof")
def grid_sum(c: Term, eps: Term, levels: Term, total: Term, count: Term) -> list[Goal]:
    """Σ_ε (34C_N(1 ∨ εC_N) + ε(20C_N² + 1)) ≤ 54C_N² + 34C_N(log₂N + 1) + 1, as Σ ε < 1; and
    Σ_{x≤X} 1/√x ≤ 2√X."""
    each = 34 * c * maximum(1, eps * c) + eps * (20 * c**2 + 1)
    summed = 34 * c * levels + total * (54 * c**2 + 1)
    step = 2 * solver.sqrt(count - 1) + 1 / solver.sqrt(count)
    return [
        Goal("one ε", positive(c, eps), (each, "≤", 34 * c + eps * (54 * c**2 + 1))),
        Goal("all ε", [(total, "<", 1)], (summed, "≤", 54 * c**2 + 34 * c * levels + 1)),
        Goal("Σ 1/√x, the step", [(1, "≤", count)], (step, "≤", 2 * solver.sqrt(count))),
    ]


@for_all(
    "step-lemma-6-constants", "Lemma 6, proof", only=JOURNAL, arms=whole(2, 1e18), horizon=HORIZONS
)
def lemma_6_constants(arms: int, horizon: int) -> Checked:
    """For K ≤ N² and N ≥ 64, 54C_N² + 1 ≤ 46C_N(log₂N + 1). Otherwise Lemma 6's bound exceeds N."""
    delta = JOURNAL.delta(arms, horizon)
    c = confidence(float(horizon), arms, horizon, delta)
    if arms <= horizon**2 and horizon >= 64:
        return at_most(54 * c**2 + 1, 46 * c * (log2(horizon) + 1), "the third inequality")
    least = 160 * c * (log2(horizon) + 1) * (1 - 2 * delta) * sqrt(arms * horizon)
    return at_most(horizon, least, "N ≤ the bound")


@for_all(
    "step-exploration-total",
    "Lemma 6, proof",
    only=JOURNAL,
    arms=ARMS,
    lengths=lists(LENGTHS, 1, 6),
)
def exploration_total(arms: int, lengths: list[int]) -> Checked:
    """Over S+1 episodes, A = Σ_s √(K|𝒩_s|) ≤ √(K(S+1)N). With B = N√K·2δ, 160C_N(log₂N + 1)(A + B)
    + 2δN is at most the bound of Lemma 6."""
    if (horizon := sum(lengths)) < 2:
        return None
    failure = 2 * JOURNAL.delta(arms, horizon)
    both = sum(sqrt(arms * length) for length in lengths) + horizon * sqrt(arms) * failure
    total = 160 * _c(arms, horizon) * (log2(horizon) + 1) * both + failure * horizon
    return at_most(
        total, lemma_bounds(arms, horizon, len(lengths) - 1, JOURNAL).exploring, "the total"
    )


@proved("step-cauchy-schwarz", "Lemma 7, proof")
def cauchy_schwarz(c: Term, root: Term, total: Term, count: Term, squares: Term) -> list[Goal]:
    """44C_N(√P ∨ 2C_N) + 1 ≤ 45C_N√(4C_N² + P), and Σ_a √(4C_N² + P(a)) ≤ √(4C_N²K² + K Σ_a
    P(a))."""
    each = 44 * c * maximum(root, 2 * c) + 1
    return [
        Goal(
            "one arm",
            [(1, "≤", c), (0, "≤", root)],
            (each, "≤", 45 * c * solver.sqrt(4 * c**2 + root**2)),
        ),
        further_root(total, count, squares, root),
    ]


@proved("eq-12", "(17), (18)", uses=["step-cauchy-schwarz"])
def sum_over_episodes(c: Term, arms: Term, horizon: Term, episodes: Term, most: Term) -> list[Goal]:
    """Over at most S+1 episodes, Cauchy–Schwarz bounds (17) by 45C_N√(4C_N²K²(S+1)² + K(S+1)N) +
    3."""
    known = [*positive(c, arms, horizon, episodes), (episodes, "≤", most)]
    squared = episodes * (episodes * 4 * c**2 * arms**2 + arms * horizon)
    return [
        Goal(
            "under the root",
            known,
            (squared, "≤", 4 * c**2 * arms**2 * most**2 + arms * most * horizon),
        )
    ]


@proved("eq-13", "(19)")
def two_cases(c: Term, pairs: Term, steps: Term) -> list[Goal]:
    """If 180C_N²K(S+1) ≤ N, (18) is at most 46C_N√(K(S+1)N). Otherwise that exceeds N.

    `pairs` and `steps` are the roots of K(S+1) and N.
    """
    bound = 46 * c * pairs * steps
    squared = 45**2 * c**2 * pairs**2 * (4 * c**2 * pairs**2 + steps**2)
    known = [(1, "≤", c), (1, "≤", pairs), (1, "≤", steps)]
    long = [*known, (180 * c**2 * pairs**2, "≤", steps**2)]
    return [
        Goal("(18) less 3, squared", long, (squared, "≤", 45 * 46 * (c * pairs * steps) ** 2)),
        Goal("the 3", long, (45.5 * c * pairs * steps + 3, "≤", bound)),
        Goal("√(45·46) ≤ 45.5", [], (45 * 46, "≤", 45.5**2)),
        Goal("N < (19)", [*known, (steps**2, "<", 180 * c**2 * pairs**2)], (steps**2, "<", bound)),
    ]


@for_all(
    "journal-eq-14",
    "(14)",
    only=JOURNAL,
    arms=ARMS,
    horizon=HORIZONS,
    finding=Finding(
        fault="Where both exceed N, the first bound can exceed the second.",
        repair="Read (14) and (15) as two bounds on E[R⁽²⁾], which is what the proof shows.",
        repaired="eq-13",
        severity=Severity.MISREADING,
        cause="trivial-range",
    ),
)
def first_below_second(arms: int, horizon: int) -> Checked:
    """Read as a chain, Lemma 7 says that (14) is at most (15). It is tried at S = 0."""
    c = _c(arms, horizon)
    least = (
        45 * c * (1 - 3 * JOURNAL.delta(arms, horizon)) * sqrt(4 * c**2 * arms**2 + arms * horizon)
    )
    return at_most(least, 46 * c * sqrt(arms * horizon), "(14) ≤ (15)")


@pathwise(
    "step-next-switch",
    "Section 4.4, partition",
    only=JOURNAL,
    given=[E1, E2_REPAIRED],
    exercised_by=a_restart,
)
def next_switch_is_near(run: Run) -> Checked:
    """τ''_i is τ_{i+1} if τ_i starts an episode, and at most τ_{i+2} otherwise."""
    parts = segments(run)
    ahead = parts.end.searchsorted(parts.next_switch) - np.arange(len(parts.end)) + 1
    allowed = 2 - np.isin(parts.first, run.episode_starts)
    return at_most(ahead, allowed, "segments up to τ''_i ≤ their limit", step=parts.first)


@proved("step-short-candidate", "(22)")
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


_NEW_EVENT = (
    "Let E_n be the event that an obligation of length at least |I_n|/K is prescribed at step n."
)
_FAR = whole(10**6, 1e9, least=2)


@for_all(
    "journal-eq-23",
    "(23), (25)",
    only=JOURNAL,
    horizon=_FAR,
    finding=Finding(
        fault="E_n is nearly certain while a long obligation runs, and needs a new coin otherwise, "
        "so its probability depends on the history after τ'_i.",
        repair=_NEW_EVENT,
        repaired="eq-18-repaired",
        consequence="Such an E_n eliminates a only after J_1, as for step-long-obligation.",
        cause="elimination-events",
    ),
)
def history_does_not_matter(horizon: int) -> Checked:
    """P(Ē_n | a*_n is BAD, H'_n) = P(Ē_n | a*_n is BAD, H'_{τ'_i}), and so is the same for every
    H'_n.

    Take K = 2, and n at half the horizon. For an idle optimal arm E_n needs a coin at n. After a
    long coin at n − 1 it fails only with ℰ₁ or ℰ₂, which have probability 1 − 2δ.
    """
    rate = 1 / sqrt(2 * (horizon // 2))
    idle = -np.expm1(sum(log1p(-rate / 2**j) for j in range(1, (horizon - 1).bit_length() + 1)))
    what = "the least P(E_n) after a long coin ≤ the most for an idle arm"
    return at_most(1 - 2 * JOURNAL.delta(2, horizon), idle, what)


@for_all(
    "step-chain-rule",
    "(26)",
    only=JOURNAL,
    horizon=whole(10**6, 3e6, least=2, most=1e7),
    tied=whole(0, 5, most=1000),
    uses=["journal-eq-23", "step-long-coin", "step-short-coin", "step-candidate-nesting"],
    finding=Finding(
        fault="The factors are conditional on the earlier Ē, and (25) does not bound those. Where "
        "two candidate intervals end together while an obligation runs, a factor is 1.",
        repair=_NEW_EVENT,
        repaired="eq-18-repaired",
        consequence="No counterexample to Lemma 10 itself is known.",
        cause="elimination-events",
    ),
)
def chain_rule(horizon: int, tied: int) -> Checks:
    """Each factor P(Ē_n | H'_{τ'_i}, Ē_{τ'_i}, …, Ē_{n−1}) is at most 1 − Q_{I_n}.

    Take K = 2, a short obligation that runs at τ'_i, and a gap that is 0 for `tied` steps and then
    1. If I_{τ'_i} and the next interval end together, their two events are the same.
    """
    c = _c(2, horizon)
    total = np.maximum(np.arange(horizon // 2 + 1.0) - tied, 0)
    ends = [first_crossing(total, n, horizon // 2, 24 * c * sqrt(2), 48 * c**2) for n in (0, 1)]
    if ends[0] == ends[1] > 0:
        q = 1 / (2 * sqrt((ends[1] - 1) * horizon))
        yield at_most(q, 0, "Q ≤ 1 − the second factor", interval_length=ends[1] - 1)


@proved("step-bad-segments", "Lemma 8, proof")
def bad_segments(c: Term, q: Term, k: Term, this: Term, following: Term, n: Term) -> list[Goal]:
    """√(τ''_i − τ_i) is at most the roots of two segments, 16D_N·δ·N^{1.5} = 400C_N, and adding
    (20) to twice Lemma 11's term gives Lemma 8's.

    `k`, `n`, `this` and `following` are the roots of K, N and two segments' lengths.
    """
    known = positive(c, q, k, this, following, n)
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


@proved("lemma-4.6-second", "(30)", numbered=True)
def second_bound(c: Term, q: Term, pairs: Term, steps: Term) -> list[Goal]:
    """If N ≥ 9C_N²K(2S+1), (30) is at most Lemma 8's second bound. Otherwise that exceeds N.

    `pairs` and `steps` are the roots of K(2S+1) and N, and `q` that of log₂N + 1.
    """
    known = positive(c, q, pairs, steps)
    bound = 25 * c * (22 + 2 * q) * pairs * steps
    first = 25 * c * (21 + 2 * q) * pairs * steps + 75 * c**2 * pairs**2
    return [
        Goal("(30) ≤ the bound", [*known, (3 * c * pairs, "≤", steps)], (first, "≤", bound)),
        Goal("N < the bound", [*known, (steps, "<", 3 * c * pairs)], (steps**2, "<", bound)),
    ]


@for_all(
    "step-three-lemmas",
    "Theorem 1, proof",
    only=JOURNAL,
    arms=ARMS,
    horizon=HORIZONS,
    switches=SWITCHES,
)
def three_lemmas(arms: int, horizon: int, switches: int) -> Checked:
    """The bounds of Lemmas 6, 7 and 8 sum to at most 3200·√(K(S+1)N)·(log(KN log N))^{1.5}."""
    theorem = (
        3200 * sqrt(arms * (switches + 1) * horizon) * log(arms * horizon * log(horizon)) ** 1.5
    )
    return at_most(sum(lemma_bounds(arms, horizon, switches, JOURNAL)), theorem, "the sum")
