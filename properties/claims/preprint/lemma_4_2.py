"""Lemma 4.2: a true lead of 24 radii forces an elimination, so survivors stay below it.

Part (i) is about Δ, for two GOOD arms. Part (ii) is about Δ̃, which the uniform draws Ã estimate,
for two active arms. The keyword `uniform` chooses between them.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import permutations

import numpy as np

from armswitch.arrays import Floats, Ints
from properties import (
    E1,
    E2,
    E2_REPAIRED,
    Checked,
    Checks,
    Exhaustive,
    Goal,
    Inequality,
    Run,
    pathwise,
    solved,
)
from properties.claims.directed import endless_renewals, restarts
from properties.measures.run import remembered, spans
from properties.measures.stints import joint_spans
from properties.measures.sums import IntervalSearch, tightest_interval
from properties.methods.solver import Term, between

TRUE_LEAD = "true lead ≤ 24 radii"
NO_ELIM = "Elim is false: estimated lead ≤ 12 radii"


def _pairs(run: Run, uniform: bool) -> Iterator[tuple[dict[str, int], Ints]]:
    """Each rival a' and arm a, with the longest [n':n] on which the part applies to both."""
    for rival, arm in permutations(range(run.arms), 2):
        joint = joint_spans(run, rival, arm, not uniform)
        if len(joint):
            yield {"rival": rival, "arm": arm}, joint


def _before_the_last_step(intervals: Ints) -> Ints:
    """The steps n of each interval for which n + 1 lies in it too."""
    return np.asarray(intervals - [0, 1])


@remembered
def _a_large_lead_eliminates(run: Run, uniform: bool) -> Sequence[Inequality]:
    """At the last step that two arms share, the true lead exceeds 24 radii only if Elim is true.

    The earlier steps are those of `_survivors_are_close`.
    """
    radii = run.radii(24, uniform)
    found = []
    for pair, joint in _pairs(run, uniform):
        rival, arm = pair.values()
        firsts, lasts = joint.T
        long_enough = lasts - firsts + 1 > radii.of(lasts, lasts)  # a step adds at most 1 to a lead
        for first, last in joint[long_enough].tolist():
            terms = run.true_lead(rival, arm, uniform, slice(first, last + 1))
            close = radii.worst_ending(terms, first, TRUE_LEAD, **pair)
            if close.holds or all(test.holds for test in run.elim(rival, arm, first, last)):
                found.append(close)
    return found


@remembered
def _survivors_are_close(run: Run, uniform: bool) -> Sequence[Inequality | None]:
    """If both arms carry on at n + 1 in the same episode, Elim is false and the lead is small."""

    def searches(lead: Callable[..., Floats], constant: int, what: str) -> Iterator[IntervalSearch]:
        radii = run.radii(constant, uniform)
        for pair, joint in _pairs(run, uniform):
            terms = lead(**pair, uniform=uniform, steps=slice(joint.max() + 1))
            yield IntervalSearch(radii, terms, _before_the_last_step(joint), what, pair)

    return [
        tightest_interval(searches(run.lead, 12, NO_ELIM)),
        tightest_interval(searches(run.true_lead, 24, TRUE_LEAD)),
    ]


def _within_episodes(run: Run, uniform: bool) -> Checks:
    yield from _survivors_are_close(run, uniform)
    yield from _a_large_lead_eliminates(run, uniform)


def _at_restarts(run: Run) -> Checks:
    """GOOD_{n+1} holds every arm after a restart, so as printed Elim is false for every pair."""
    for last in (run.episode_starts[1:-1] - 1).tolist():
        for pair, joint in _pairs(run, uniform=True):
            for first, _ in joint[joint[:, 1] == last].tolist():
                yield from run.elim(**pair, first=first, step=last)


# False only on an uncharitable reading: see findings.toml.
@pathwise(
    "lemma-4.2-i",
    "Lemma 4.2(i)",
    given=[E1],
    directed=restarts(),
    numbered=True,
    uses=["eq-6", "step-lemma-4.2-core"],
)
def part_i(run: Run) -> Checked:
    """If Δ_{n':n}(a', a) > 24 C_{n',n} (√P_{n':n} ∨ C_{n',n}) for a, a' ∈ GOOD_n, then
    Elim_n(a', a) is true. If a, a' ∈ GOOD_{n+1}, it is false and Δ is within that bound."""
    return [*_within_episodes(run, uniform=False), *_at_restarts(run)]


@pathwise(
    "lemma-4.2-i-repaired",
    "Lemma 4.2(i)",
    given=[E1],
    numbered=True,
    uses=["eq-6", "step-lemma-4.2-core"],
)
def part_i_repaired(run: Run) -> Checked:
    """Lemma 4.2(i), with n + 1 in the same episode as n."""
    return _within_episodes(run, uniform=False)


# False as printed: see findings.toml.
@pathwise(
    "lemma-4.2-ii",
    "Lemma 4.2(ii)",
    given=[E2],
    directed=restarts(),
    numbered=True,
    uses=["eq-7", "step-lemma-4.2-core"],
)
def part_ii(run: Run) -> Checked:
    """For a, a' active on [n':n]: if Δ̃_{n':n}(a', a) > 24 C_{n',n} (√((n − n' + 1)/K) ∨ C_{n',n}),
    then Elim_n(a', a) is true. If a' ∈ GOOD_{n+1}, and a is GOOD or still explored at n + 1, it is
    false and Δ̃ is within that bound."""
    return [*_within_episodes(run, uniform=True), *_at_restarts(run)]


@pathwise(
    "lemma-4.2-ii-repaired",
    "Lemma 4.2(ii)",
    given=[E2_REPAIRED],
    numbered=True,
    uses=["eq-7-repaired", "step-lemma-4.2-core"],
)
def part_ii_repaired(run: Run) -> Checked:
    """Lemma 4.2(ii), with n + 1 in the same episode as n, and with "active on [n':n]" meaning
    Active_n ≤ n'."""
    return _within_episodes(run, uniform=True)


# False as printed: see findings.toml.
@pathwise("step-active-on", "Lemma 4.2(ii)", given=[E2], directed=endless_renewals())
def part_ii_read_literally(run: Run) -> Checked:
    """Within an episode, Δ̃_{n':n}(a', a) stays within 24 radii while a is GOOD and a' is active
    at every step of [n':n], whatever Active_n(a') is."""
    radii = run.radii(24, uniform=True)

    def search(rival: int, arm: int) -> IntervalSearch:
        both = run.is_active(rival) & run.is_good(arm)
        both[run.episode_starts[1:] - 1] = False
        lead = run.true_lead(rival, arm, uniform=True)
        within = _before_the_last_step(spans(both))
        return IntervalSearch(radii, lead, within, TRUE_LEAD, {"rival": rival, "arm": arm})

    return tightest_interval(search(*pair) for pair in permutations(range(run.arms), 2))


Exhaustive(
    "lemma-4.2-exhaustive",
    "Lemma 4.2",
    "Both parts of Lemma 4.2, as repaired, hold on every path.",
    parts=[part_i_repaired, part_ii_repaired],
)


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
