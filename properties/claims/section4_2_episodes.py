"""Lemma 4.3, the argument of its proof, and the decomposition of the regret."""

import numpy as np

from armswitch import Edition
from armswitch.arrays import Floats
from properties.claim import Finding, JournalStatus, Severity
from properties.claims._directed import first_steps, late_reversals
from properties.inequality import Checked, Checks, at_most, below, equal
from properties.measures.events import E1, E2_REPAIRED
from properties.measures.run import Run, remembered
from properties.measures.stints import all_stints
from properties.measures.threats import threat_to_the_optimal
from properties.methods.pathwise import a_restart, pathwise


@pathwise(
    "lemma-4.3",
    "Lemma 4.3",
    given=[E1, E2_REPAIRED],
    exercised_by=a_restart,
    towards=threat_to_the_optimal,
    numbered=True,
    uses=["step-episode-has-switch"],
)
def episodes_at_most_switches_plus_one(run: Run) -> Checked:
    """ArmSwitch has at most S + 1 episodes."""
    return at_most(run.episodes, run.environment.switches + 1, "episodes ≤ S + 1")


@pathwise(
    "optimal-arm-survives",
    "Lemma 4.3, proof",
    given=[E1, E2_REPAIRED],
    towards=threat_to_the_optimal,
    numbered=True,
    uses=["eq-4", "eq-5", "step-elim-only"],
)
def optimal_arm_survives(run: Run) -> Checks:
    """An arm that has been optimal at every step since it last became active is not eliminated."""
    for arm, first, last, _, eliminated in all_stints(run):
        if eliminated:
            steps = slice(first, last + 1)
            optimal = (run.mean(arm)[steps] == run.best_mean[steps]).sum()
            what = "steps at which the eliminated arm was optimal < steps since it became active"
            yield below(optimal, last - first + 1, what, arm=arm, interval=(first, last))


@pathwise(
    "optimal-arm-survives-naive",
    "Not in the paper: a misreading of Lemma 4.3's proof",
    given=[E1, E2_REPAIRED],
    directed=late_reversals(exploring=False),
    numbered=True,
    in_paper=False,
    finding=Finding(
        fault="An arm that has only just become optimal can be eliminated on older evidence. (Not "
        "the paper's claim.)",
        repair="Require the arm to have been optimal at every step since it last became active.",
        repaired="optimal-arm-survives",
        consequence="The proof of Lemma 4.3 uses the true form.",
        severity=Severity.MISREADING,
        cause="not-claimed",
        journal=JournalStatus.REMAINS,
    ),
)
def optimal_arm_is_never_eliminated(run: Run) -> Checks:
    """The arm that is optimal now is never eliminated."""
    for arm, first, last, _, eliminated in all_stints(run):
        if eliminated:
            others = run.trace.means[last].tolist()
            own = others.pop(arm)
            what = "the eliminated arm's mean ≤ the best other mean"
            yield at_most(own, max(others), what, arm=arm, interval=(first, last))


@pathwise(
    "step-episode-has-switch",
    "Lemma 4.3, proof",
    given=[E1, E2_REPAIRED],
    exercised_by=a_restart,
    towards=threat_to_the_optimal,
    uses=["optimal-arm-survives", "step-good-shrinks"],
)
def completed_episodes_hold_a_switch(run: Run) -> Checks:
    """No arm is optimal throughout an episode that ends in a restart."""
    first = run.episode_starts[:-2]
    length = np.diff(run.episode_starts[:-1])
    for arm in range(run.arms):
        optimal = np.add.reduceat(
            run.mean(arm) == run.best_mean, run.episode_starts[:-1], dtype=int
        )
        what = "steps at which the arm is optimal < the episode's length"
        yield below(optimal[:-1], length, what, arm=arm, interval=(first, first + length - 1))


@remembered
def regret_parts(run: Run) -> Floats:
    """R⁽¹⁾, R⁽²⁾ and R⁽³⁾, one row an episode."""
    trace = run.trace
    lost = run.survivor_mean - run.at(trace.means, trace.arm)
    good = run.at(trace.good, trace.arm)
    bad = run.at(trace.active & ~trace.good, trace.arm)
    terms = lost * bad, lost * good, run.best_mean - run.survivor_mean
    return np.stack([np.add.reduceat(term, run.episode_starts[:-1]) for term in terms], axis=1)


@pathwise(
    "step-decomposition",
    "Section 4.2",
    directed=first_steps(),
    finding=Finding(
        fault="The sums stop at episode S, and there can be S + 1 episodes; at S = 0 they are "
        "empty.",
        repair="Sum over all episodes.",
        repaired="step-decomposition-repaired",
        consequence="Lemmas 4.4 to 4.6 bound the sums over all episodes.",
        severity=Severity.SLIP,
        cause="index",
        journal=JournalStatus.FIXED,
    ),
)
def decomposition(run: Run) -> Checked:
    """R_N = R⁽¹⁾ + R⁽²⁾ + R⁽³⁾, each summed over the episodes s = 1 … S."""
    parts = regret_parts(run)[: run.environment.switches]
    return equal(run.regret, parts.sum(), "R_N = R⁽¹⁾ + R⁽²⁾ + R⁽³⁾")


@pathwise("step-decomposition-repaired", "Section 4.2", only=Edition.PREPRINT)
def decomposition_repaired(run: Run) -> Checked:
    """R_N = R⁽¹⁾ + R⁽²⁾ + R⁽³⁾, each summed over all episodes."""
    return parts_add_up(run, run.episodes)


def parts_add_up(run: Run, episodes: int) -> Checked:
    """Both sides gain N, so that rounding is measured against the size of the terms."""
    total = regret_parts(run)[:episodes].sum()
    return equal(run.horizon + run.regret, run.horizon + total, "N + R_N = N + R⁽¹⁾ + R⁽²⁾ + R⁽³⁾")
