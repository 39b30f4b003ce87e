"""Who eliminated whom, and on what evidence."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from armswitch.arrays import Floats
from properties.inequality import Inequality
from properties.measures.run import Run, remembered
from properties.measures.stints import Stint, all_stints, stint_at


class ElimTest(NamedTuple):
    """One test of Algorithm 2, on its tightest interval."""

    rival: Stint
    uniform: bool  # (4), or else (5)
    result: Inequality  # false if it fires

    @property
    def steps(self) -> slice:
        """The steps of the test's tightest interval."""
        first, last = self.result.where["interval"]
        return slice(first, last + 1)


class Elimination(NamedTuple):
    """A stint that line 20 or 21 ended, and the tests at its last step."""

    stint: Stint
    tests: Sequence[ElimTest]

    @property
    def fired(self) -> list[ElimTest]:
        """The tests that call for the elimination."""
        return [test for test in self.tests if not test.result.holds]

    def gaps(self, run: Run, test: ElimTest) -> Floats:
        """The rival's mean less the arm's, at each step of the run."""
        return run.mean(test.rival.arm) - run.mean(self.stint.arm)


@remembered
def eliminations(run: Run) -> Sequence[Elimination]:
    """All eliminations of the run, by arm and then by step."""
    eliminated = [stint for stint in all_stints(run) if stint.eliminated]
    return [Elimination(stint, tuple(_last_tests(run, stint))) for stint in eliminated]


def _last_tests(run: Run, stint: Stint) -> Iterator[ElimTest]:
    """Algorithm 2 at the stint's last step, against each other arm that is active then."""
    for other in range(run.arms):
        rival = stint_at(run, other, stint.last)
        if other == stint.arm or rival is None:
            continue
        first = max(rival.first, stint.first)
        for index, result in enumerate(run.elim(other, stint.arm, first, stint.last)):
            yield ElimTest(rival, uniform=index == 0, result=result)


def cycles(run: Run, first: int) -> Iterator[list[Elimination]]:
    """Each cycle of arms that took each other out of GOOD in the episode that starts at `first`."""
    unvisited = {
        each.stint.arm: each
        for each in eliminations(run)
        if each.stint.good and each.stint.first == first and each.fired
    }
    while unvisited:
        arm = min(unvisited)
        path = []
        while arm in unvisited:
            path.append(unvisited.pop(arm))
            arm = path[-1].fired[0].rival.arm
        visited = [each.stint.arm for each in path]
        if arm in visited:
            yield path[visited.index(arm) :]
