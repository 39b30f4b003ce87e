"""How near Elim came to eliminating an arm. This guides the search for claims that only count."""

import numpy as np

from properties.measures.run import Run, remembered
from properties.measures.stints import all_stints, joint_spans
from properties.measures.sums import IntervalSearch, tightest_interval


def threat(run: Run, arm: int, first: int, last: int) -> float:
    """The largest estimated lead over `arm` that (4) saw within [first:last], in 12 radii."""

    def against(rival: int) -> IntervalSearch:
        joint = joint_spans(run, rival, arm, False)
        within = np.column_stack([np.maximum(joint[:, 0], first), np.minimum(joint[:, 1], last)])
        return IntervalSearch(run.radii(12, True), run.lead(rival, arm, True), within, "lead")

    found = tightest_interval(against(rival) for rival in range(run.arms) if rival != arm)
    return 0.0 if found is None else max(0.0, found.left / found.right)


@remembered
def threat_to_the_optimal(run: Run) -> float:
    """The largest threat to a GOOD arm that has been optimal since its episode began."""
    threats = [0.0]
    for arm, first, last, good, _ in all_stints(run):
        if good and run.mean(arm)[first] == run.best_mean[first]:
            is_best = run.mean(arm)[first : last + 1] == run.best_mean[first : last + 1]
            steps_as_best = int(np.append(is_best, False).argmin())
            threats.append(threat(run, arm, first, first + steps_as_best - 1))
    return max(threats)
