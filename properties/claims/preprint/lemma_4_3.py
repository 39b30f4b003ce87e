"""Lemma 4.3: the optimal arm survives, and so there are at most S + 1 episodes."""

from dataclasses import replace

import numpy as np

from properties import (
    E1,
    E2_REPAIRED,
    Checked,
    Checks,
    Exhaustive,
    Run,
    a_restart,
    an_elimination,
    at_most,
    below,
    pathwise,
)
from properties.claims.directed import late_reversals
from properties.measures.stints import all_stints
from properties.measures.threats import threat_to_the_optimal
from properties.methods.induction import Inductive

ONLY_A_MODEL = "Z3 never sees the reference: only a test compares the model's step with it."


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


Exhaustive(
    "lemma-4.3-exhaustive",
    "Lemma 4.3",
    "Lemma 4.3 holds on every path in a few tiny environments. Only those with S = 0 have room "
    "for too many episodes, so this shows only that no episode ends without a switch.",
    # With S = 0 a restart is itself the violation, so an elimination makes a path count.
    parts=[replace(episodes_at_most_switches_plus_one, exercised_by=an_elimination)],
    premise_must_matter=True,
)

Inductive(
    "lemma-4.3-induction",
    "Lemma 4.3",
    "In a model of one step, under the good events there are at most S + 1 episodes, at every "
    f"horizon and for all means. {ONLY_A_MODEL}",
    consequence="episodes",
    numbered=True,
)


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


Exhaustive(
    "optimal-arm-survives-exhaustive",
    "Lemma 4.3, proof",
    "On every path, an arm that has been optimal since it became active is not eliminated.",
    parts=[optimal_arm_survives],
)

Inductive(
    "optimal-arm-survives-induction",
    "Lemma 4.3, proof",
    "In a model of one step, under the good events no arm that has been optimal since it became "
    f"active is eliminated, at every horizon and for all means. {ONLY_A_MODEL}",
    consequence="survival",
    numbered=True,
)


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


# False, and not the paper's claim: see findings.toml.
@pathwise(
    "optimal-arm-survives-naive",
    "Not in the paper: a misreading of Lemma 4.3's proof",
    given=[E1, E2_REPAIRED],
    directed=late_reversals(exploring=False),
    numbered=True,
    in_paper=False,
)
def optimal_arm_is_never_eliminated(run: Run) -> Checks:
    """The arm that is optimal now is never eliminated."""
    for arm, first, last, _, eliminated in all_stints(run):
        if eliminated:
            others = run.trace.means[last].tolist()
            own = others.pop(arm)
            what = "the eliminated arm's mean ≤ the best other mean"
            yield at_most(own, max(others), what, arm=arm, interval=(first, last))
