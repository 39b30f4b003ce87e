"""Who eliminated whom, and on what evidence."""

from collections.abc import Iterator
from typing import NamedTuple

from armswitch.arrays import Floats
from properties.inequality import Inequality
from properties.measures.run import Run, remembered
from properties.measures.stints import Stint, all_stints, stint_at


class Tested(NamedTuple):
    """One test of Algorithm 2, on its tightest interval."""

    rival: Stint
    uniform: bool  # (4), or else (5)
    result: Inequality  # false if it fires

    @property
    def steps(self) -> slice:
        """That interval."""
        first, last = self.result.where["interval"]
        return slice(first, last + 1)


class Elimination(NamedTuple):
    """A stint that line 20 or 21 ended, and the tests at its last step."""

    stint: Stint
    tests: list[Tested]

    @property
    def fired(self) -> list[Tested]:
        """Those that are true."""
        return [test for test in self.tests if not test.result.holds]

    def gaps(self, run: Run, test: Tested) -> Floats:
        """The rival's mean less the arm's, at each step of the run."""
        return run.mean(test.rival.arm) - run.mean(self.stint.arm)


@remembered
def eliminations(run: Run) -> list[Elimination]:
    """Every arm's, in turn."""
    found = []
    for stint in all_stints(run):
        if stint.eliminated:
            others = (stint_at(run, a, stint.last) for a in range(run.arms) if a != stint.arm)
            tests = [
                Tested(rival, index == 0, result)
                for rival in filter(None, others)
                for index, result in enumerate(
                    run.elim(rival.arm, stint.arm, max(rival.first, stint.first), stint.last)
                )
            ]
            found.append(Elimination(stint, tests))
    return found


def cycles(run: Run, first: int) -> Iterator[list[Elimination]]:
    """Of arms that took each other out of GOOD in the episode that starts at `first`."""
    left = {
        each.stint.arm: each
        for each in eliminations(run)
        if each.stint.good and each.stint.first == first and each.fired
    }
    while left:
        arm = min(left)
        path = []
        while arm in left:
            path.append(left.pop(arm))
            arm = path[-1].fired[0].rival.arm
        if arm in (arms := [each.stint.arm for each in path]):
            yield path[arms.index(arm) :]
