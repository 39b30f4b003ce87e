"""What every path of the reference shows at tiny sizes."""

from collections.abc import Iterator

from properties.claim import Finding, JournalStatus, Severity
from properties.claims import section3_1_algorithm as algorithm
from properties.claims import section4_1_lemma_2 as lemma_2
from properties.claims import section4_2_episodes as episodes
from properties.measures.run import Run
from properties.methods.exhaustive import Estimator, Exhaustive, unbiased

invariants = Exhaustive(
    "step-invariants-exhaustive",
    "Section 3.1",
    "On every path the sampler keeps to its sets, GOOD only shrinks and is never empty, "
    "and only Elim eliminates.",
    [
        algorithm.good_only_shrinks,
        algorithm.sampler_keeps_to_its_sets,
        algorithm.only_elim_eliminates,
    ],
)
lemma_4_2 = Exhaustive(
    "lemma-4.2-exhaustive",
    "Lemma 4.2",
    "Both parts of Lemma 4.2, as repaired, hold on every path.",
    [lemma_2.part_i_repaired, lemma_2.part_ii_repaired],
)
lemma_4_3 = Exhaustive(
    "lemma-4.3-exhaustive",
    "Lemma 4.3",
    "Lemma 4.3 holds on every path.",
    [episodes.episodes_at_most_switches_plus_one],
)
survives = Exhaustive(
    "optimal-arm-survives-exhaustive",
    "Lemma 4.3, proof",
    "On every path, an arm that has been optimal since it became active is not eliminated.",
    [episodes.optimal_arm_survives],
)


def _uniform_estimates(run: Run, while_active: bool) -> Iterator[Estimator]:
    for arm in range(run.arms):
        target = run.mean(arm) / run.arms * (run.trace.active[:, arm] if while_active else 1)
        estimate = run.played(arm, True) * run.trace.reward
        yield Estimator("E[1{Ã = a} r] = E[G̃(a)]", arm, estimate, target)


@unbiased(
    "step-unbiased",
    "Section 3.2",
    finding=Finding(
        fault="While a is inactive, 1{Ã_n = a} r_n is 0 and its target g_n(a)/K is not.",
        repair="Say that it is unbiased while a is active.",
        repaired="step-unbiased-repaired",
        consequence="Algorithm 2 compares active arms only.",
        severity=Severity.PROOF,
        cause="inactive-arms",
        journal=JournalStatus.FIXED,
    ),
)
def uniform_estimate_is_unbiased(run: Run) -> Iterator[Estimator]:
    """1{Ã_n = a} r_n is an unbiased estimate of G̃_n(a) = g_n(a)/K."""
    return _uniform_estimates(run, while_active=False)


@unbiased("step-unbiased-repaired", "Section 3.2", conditional=True)
def estimates_are_unbiased(run: Run) -> Iterator[Estimator]:
    """A_n = a has probability P_n(a), and 1{A_n = a} r_n has mean G_n(a). While a is active,
    Ã_n = a has probability 1/K, and 1{Ã_n = a} r_n has mean G̃_n(a)."""
    yield from _uniform_estimates(run, while_active=True)
    for arm in range(run.arms):
        played = run.played(arm)
        share = run.probability(arm)
        yield Estimator("P(A = a) = E[P(a)]", arm, played, share)
        yield Estimator("E[Ĝ(a)] = E[G(a)]", arm, played * run.trace.reward, share * run.mean(arm))
        active = run.trace.active[:, arm] / run.arms
        yield Estimator("P(Ã = a) = P(a is active)/K", arm, run.played(arm, True), active)
