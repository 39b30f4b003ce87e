"""Corollary 2 and Section 4.5 of the journal version. The runs have 13 for 12.

At radius scale σ an elimination by (8) implies significant regret only if σ·C_{n,n} ≥ 1.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from math import sqrt
from typing import Any, NamedTuple

import numpy as np

from armswitch import Edition
from armswitch.radii import confidence
from properties.claim import Finding, Severity
from properties.claims._directed import four_cycles, more_arms_than_steps, variant_swaps
from properties.claims._formulas import positive
from properties.claims.journal_lemmas_6_to_11 import proved
from properties.inequality import Checked, Checks, at_most, below
from properties.inputs import domains
from properties.measures.eliminations import Elimination, cycles, eliminations
from properties.measures.events import E1, E2_REPAIRED
from properties.measures.milestones import a_restart
from properties.measures.run import Run, remembered
from properties.measures.sums import running
from properties.methods.for_all import for_all
from properties.methods.pathwise import Pathwise, pathwise
from properties.methods.solver import Goal, Term, between, maximum

JOURNAL = Edition.JOURNAL
PROOF = "Lemma 12, proof"


def _on_runs(id: str, place: str, **more: Any) -> Callable[[Any], Pathwise]:
    more.setdefault("given", [E1, E2_REPAIRED])
    return pathwise(id, place, only=JOURNAL, variant=True, **more)


def _wide_enough(run: Run) -> bool:
    return bool(run.scale * confidence(1, run.arms, run.settings.horizon, run.delta) >= 1)


@remembered
def _variation(run: Run) -> np.ndarray:
    """V_{0:n−1} for each n."""
    return running(np.abs(np.diff(run.trace.means, axis=0)).max(axis=1))


def against_variation(lengths: Any, arms: int, variation: float, first: float = 1) -> Checked:
    """(32), with `first` times its term √(KN)."""
    horizon = np.sum(lengths)
    if arms * variation > horizon:
        return None
    left = np.maximum(np.sqrt(arms * np.asarray(lengths)), arms).sum()
    right = first * sqrt(arms * horizon) + (1 + 2 ** (1 / 3)) * np.cbrt(
        arms * variation * horizon**2
    )
    return at_most(left, right, "Σ (√(K·length) ∨ K) ≤ its bound", K=arms, N=horizon, V=variation)


def _lemma_12(run: Run, first: float = 1) -> Checked:
    if not _wide_enough(run):
        return None
    return against_variation(np.diff(run.episode_starts), run.arms, _variation(run)[-1], first)


_NEEDS_K_BELOW_N: dict[str, Any] = {
    "fault": "The last stretch adds K to the left side, which for K > N and V = 0 exceeds √(KN).",
    "repair": "Assume K ≤ N.",
    "consequence": "For K > N Corollary 2 is trivial, so it loses nothing.",
    "cause": "more-arms-than-steps",
}


@_on_runs(
    "journal-lemma-12",
    "Lemma 12",
    numbered=True,
    directed=more_arms_than_steps(),
    uses=[
        "step-cycle",
        "step-cycle-variation",
        "step-hoelder",
        "step-short-episodes",
        "step-lemma-12-end",
    ],
    finding=Finding(
        **_NEEDS_K_BELOW_N, repaired="journal-lemma-12-repaired", severity=Severity.STATEMENT
    ),
)
def lemma_12(run: Run) -> Checked:
    """If KV ≤ N, then Σ_s (√(K(t_{s+1} − t_s)) ∨ K) ≤ √(KN) + (1 + ∛2)(KV)^{1/3}N^{2/3}."""
    return _lemma_12(run)


@_on_runs(
    "journal-lemma-12-repaired",
    "Lemma 12",
    numbered=True,
    exercised_by=a_restart,
    directed=variant_swaps(),
)
def lemma_12_repaired(run: Run) -> Checked:
    """Lemma 12 holds if also K ≤ N."""
    return _lemma_12(run) if run.arms <= run.horizon else None


@_on_runs(
    "step-lemma-12-end",
    PROOF,
    directed=variant_swaps(stationary=True),
    finding=Finding(
        fault="The closing sentence leaves out the term √(KN) that (32) has.",
        repair="Keep it.",
        repaired="journal-lemma-12-repaired",
        severity=Severity.SLIP,
        cause="typography",
    ),
)
def closing_sentence(run: Run) -> Checked:
    """Σ_s (√(K(t_{s+1} − t_s)) ∨ K) ≤ (1 + ∛2)(KV)^{1/3}N^{2/3}."""
    return _lemma_12(run, first=0)


@_on_runs("journal-eq-8", "(8)", uses=["eq-7"])
def significant_lead(run: Run) -> Checks:
    """If (8) holds on [n':n], then K·Δ̃_{n':n}(a', a) > √(K(n − n' + 1))."""
    for each in eliminations(run) if _wide_enough(run) else ():
        for test in (test for test in each.fired if test.uniform):
            gaps = each.gaps(run, test)[test.steps]
            yield below(
                sqrt(run.arms * len(gaps)), gaps.sum(), "√(K|I|) < K·Δ̃", **test.result.where
            )


class Cycle(NamedTuple):
    """Arms that eliminate each other in a finished episode, with that episode's figures."""

    links: list[Elimination]
    least_gap: float  # √(K/length)
    variation: float
    where: dict[str, Any]


def _episodes(run: Run) -> Iterator[list[Cycle]]:
    starts = run.episode_starts.tolist()
    for first, end in pairwise(starts[:-1]) if _wide_enough(run) else ():
        variation = float(_variation(run)[end] - _variation(run)[first])
        figures = sqrt(run.arms / (end - first)), variation, {"interval": (first, end - 1)}
        yield [Cycle(links, *figures) for links in cycles(run, first)]


def _largest_gaps(run: Run, cycle: Cycle) -> list[float]:
    return [each.gaps(run, each.fired[0])[each.fired[0].steps].max() for each in cycle.links]


@_on_runs(
    "step-cycle",
    PROOF,
    exercised_by=a_restart,
    directed=four_cycles(),
    uses=["journal-eq-8", "eq-5"],
)
def cycle_of_eliminations(run: Run) -> Checks:
    """In a finished episode some arms eliminate each other in a cycle, the last by a BAD arm. Each
    leads the next at some step, a BAD one by √(K/(t_{s+1} − t_s)), so the gaps sum to at least
    that."""
    for found in _episodes(run):
        yield at_most(1, len(found), "1 ≤ cycles")
        for cycle in found:
            gaps = _largest_gaps(run, cycle)
            bad = [not each.fired[0].rival.good for each in cycle.links]
            last = np.argmax([each.stint.last for each in cycle.links])
            yield at_most(1, int(bad[last]), "1 ≤ 1{the last arm's rival is BAD}", **cycle.where)
            yield below(
                cycle.least_gap * np.array(bad), gaps, "its least gap < a gap", **cycle.where
            )


@proved("step-cycle-terms", PROOF)
def regrouping(so_far: Term, bound: Term, when_leading: Term, when_trailing: Term) -> list[Goal]:
    """Regrouped by arm, the gaps' sum is at most Σ_k |g_{n_k}(a_k) − g_{n_{k−1}}(a_k)|."""
    term = when_leading - when_trailing
    return [Goal("a further arm", [(so_far, "≤", bound)], (so_far + term, "≤", bound + abs(term)))]


@_on_runs(
    "step-cycle-variation",
    PROOF,
    exercised_by=a_restart,
    directed=four_cycles(),
    uses=["step-cycle-terms"],
    finding=Finding(
        fault="The steps n_k need not be in order, so a cycle of four arms can cross one change of "
        "the means four times, not two.",
        repair="Bound the sum by m·V, where m ≤ K is the cycle's length.",
        repaired="step-cycle-variation-repaired",
        consequence="With only that repair, Lemma 12 and Corollary 2 gain a factor K^{1/3}. The "
        "display's outer inequality holds on every run tried (step-episode-variation).",
        cause="cycle-of-arms",
    ),
)
def gaps_against_variation(run: Run) -> Checks:
    """Σ_k (g_{n_k}(a_k) − g_{n_k}(a_{k+1})) ≤ 2V_{t_s:t_{s+1}−1}, for some cycle and some steps n_k
    at which a_k leads while both arms are active."""

    def least(cycle: Cycle) -> float:
        spans = (
            slice(max(e.stint.first, e.fired[0].rival.first), e.stint.last + 1) for e in cycle.links
        )
        gaps = (e.gaps(run, e.fired[0])[span] for e, span in zip(cycle.links, spans, strict=True))
        return float(sum(gap.min(initial=1, where=gap >= 0) for gap in gaps))

    for found in filter(None, _episodes(run)):
        cycle = min(found, key=least)
        yield at_most(
            least(cycle),
            2 * cycle.variation,
            "the gaps' sum ≤ 2V",
            arms=len(cycle.links),
            **cycle.where,
        )


@_on_runs("step-cycle-variation-repaired", PROOF, exercised_by=a_restart, directed=four_cycles())
def gaps_against_more_variation(run: Run) -> Checks:
    """For a cycle of m arms, the gaps sum to at most m·V_{t_s:t_{s+1}−1}."""
    for cycle in (cycle for found in _episodes(run) for cycle in found):
        most = len(cycle.links) * cycle.variation
        yield at_most(sum(_largest_gaps(run, cycle)), most, "the gaps' sum ≤ mV", **cycle.where)


@_on_runs("step-episode-variation", PROOF, exercised_by=a_restart, directed=variant_swaps())
def episode_against_variation(run: Run) -> Checks:
    """In a finished episode, √(K/(t_{s+1} − t_s)) ≤ 2V_{t_s:t_{s+1}−1}."""
    for cycle in (cycle for found in _episodes(run) for cycle in found[:1]):
        yield at_most(cycle.least_gap, 2 * cycle.variation, "√(K/length) ≤ 2V", **cycle.where)


@proved("step-hoelder", PROOF)
def hoelder(total: Term, first: Term, second: Term, a: Term, b: Term) -> list[Goal]:
    """Σ_s √(KT_s) ≤ (Σ_s √(K/T_s))^{1/3} (Σ_s T_s√K)^{2/3}, by a further term at a time.

    `first` and `second` are the cube roots of the two sums, and `a` and `b` those of their terms.
    """
    known = [*positive(first, second, a, b), (total, "=", first * second**2)]
    return [
        Goal(
            "cubed",
            known,
            ((total + a * b**2) ** 3, "≤", (first**3 + a**3) * (second**3 + b**3) ** 2),
        )
    ]


@proved(
    "step-short-episodes",
    PROOF,
    finding=Finding(
        fault="The display before gives √(K/T) ≤ 2V, so an episode of T ≤ K steps has V ≥ ½, not"
        " 1.",
        repair="Keep the 2, and bound the short episodes together with the others.",
        repaired="step-short-episodes-repaired",
        consequence="Lemma 12 keeps its constant.",
        severity=Severity.SLIP,
        cause="typography",
    ),
)
def short_episodes(ratio: Term, variation: Term) -> list[Goal]:
    """If √(K/T) ≤ 2V for an episode of T ≤ K steps, then V ≥ 1."""
    return [Goal("1 ≤ V", [(1, "≤", ratio), (ratio, "≤", 2 * variation)], (1, "≤", variation))]


@for_all(
    "step-short-episodes-repaired",
    PROOF,
    only=JOURNAL,
    arms=domains.ARMS,
    lengths=domains.lists(domains.whole(1, 1e5, most=1e12), 1, 4),
    times=domains.whole(1, 1000, most=10**4),
    last=domains.LENGTHS,
)
def from_episodes_to_the_lemma(arms: int, lengths: list[int], times: int, last: int) -> Checked:
    """If each finished episode has √(K/T) ≤ 2V, and K ≤ N and KV ≤ N, then (32) holds."""
    finished = np.repeat(lengths, times)
    variation = np.sqrt(arms / finished).sum() / 2
    every = np.append(finished, last).astype(float)
    return against_variation(every, arms, variation) if arms <= every.sum() else None


@proved(
    "step-25-for-24",
    "Section 4.5",
    finding=Finding(
        fault="Corollary 2's proof uses Lemma 4(ii) and (21) as they are, but a lead of 24 radii "
        "need not pass a test of 13.",
        repair="Write 25 for 24 there, and raise the constants that follow.",
        repaired="step-25-for-24-repaired",
        severity=Severity.SLIP,
        cause="thirteen",
    ),
)
def twenty_four(lead: Term, seen: Term) -> list[Goal]:
    """Under ℰ₂, a true lead above 24 radii makes (8) true."""
    return [Goal("(8)", [*between(lead - 12, seen, lead + 12), (24, "<", lead)], (13, "<", seen))]


@proved("step-25-for-24-repaired", "Section 4.5")
def twenty_five(lead: Term, seen: Term) -> list[Goal]:
    """Under ℰ₂, a true lead above 25 radii makes (8) true."""
    return [Goal("(8)", [*between(lead - 12, seen, lead + 12), (25, "<", lead)], (13, "<", seen))]


@proved("journal-eq-31", "(31)", uses=["lemma-4.4", "lemma-4.5", "lemma-4.6"])
def up_to_logarithms(c: Term, q: Term, arms: Term, root: Term) -> list[Goal]:
    """Each term of the first bounds of Lemmas 7 and 8 is at most a polylogarithm times √(K·length)
    ∨ K."""
    known = positive(c, q, arms, root)
    wider = maximum(root, arms)
    return [
        Goal(
            "Lemma 7, squared",
            known,
            (4 * c**2 * arms**2 + root**2, "≤", (4 * c**2 + 1) * wider**2),
        ),
        Goal(
            "Lemma 8",
            known,
            ((21 + 2 * q) * root + 3 * c * arms, "≤", (21 + 2 * q + 3 * c) * wider),
        ),
    ]
