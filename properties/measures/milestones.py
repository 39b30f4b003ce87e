"""What can happen in a run. A condition's docstring completes "A case counts only if"."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass

import numpy as np

from properties.measures.run import Run, remembered


@remembered
def an_elimination(run: Run) -> bool:
    """an arm is eliminated"""
    return not run.trace.good.all()


@remembered
def an_exploration(run: Run) -> bool:
    """a BAD arm is explored"""
    return bool((run.active_count > run.good_count).any())


def a_restart(run: Run) -> bool:
    """an episode ends"""
    return run.episodes > 1


def all_episodes(run: Run) -> bool:
    """S ≥ 1 and there are exactly S + 1 episodes"""
    return run.episodes == run.environment.switches + 1 > 1


def activity(run: Run) -> float:
    """A score that rises from 0 towards 1 as the GOOD and the active sets change more often."""
    good_changes = np.count_nonzero(np.diff(run.good_count))
    active_changes = np.count_nonzero(np.diff(run.active_count))
    score = good_changes + np.log1p(active_changes)
    return float(score / (score + 10))


@dataclass(frozen=True)
class Reach:
    """A number of runs, and in how many of them each milestone was reached."""

    runs: int = 0
    eliminations: int = 0
    restarts: int = 0
    all_episodes: int = 0

    @staticmethod
    def of(run: Run) -> "Reach":
        """The milestones of a single run."""
        return Reach(1, int(an_elimination(run)), int(a_restart(run)), int(all_episodes(run)))

    @staticmethod
    def total(parts: Iterable["Reach"]) -> "Reach":
        """The sum of `parts`, field by field."""
        return Reach(*map(sum, zip(*map(astuple, parts), strict=True)))
