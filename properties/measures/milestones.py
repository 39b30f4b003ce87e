"""What can happen in a run. Each docstring completes "A case counts only if"."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass

from properties.measures.run import Run


def an_elimination(run: Run) -> bool:
    """an arm is eliminated"""
    return not run.trace.good.all()


def an_exploration(run: Run) -> bool:
    """a BAD arm is explored"""
    return bool((run.active_count > run.good_count).any())


def a_restart(run: Run) -> bool:
    """an episode ends"""
    return run.episodes > 1


def all_episodes(run: Run) -> bool:
    """S ≥ 1 and there are exactly S + 1 episodes"""
    return run.episodes == run.environment.switches + 1 > 1


@dataclass(frozen=True)
class Reach:
    """A number of runs, and in how many of them each milestone was reached."""

    runs: int = 0
    eliminations: int = 0
    restarts: int = 0
    all_episodes: int = 0

    @staticmethod
    def of(run: Run) -> "Reach":
        """One run."""
        return Reach(1, int(an_elimination(run)), int(a_restart(run)), int(all_episodes(run)))

    @staticmethod
    def total(parts: Iterable["Reach"]) -> "Reach":
        """All of `parts` as one."""
        return Reach(*map(sum, zip(*map(astuple, parts), strict=True)))
