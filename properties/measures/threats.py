"""How near Elim came to striking an arm: a slope for the search where a claim only counts."""

import numpy as np

from properties.measures.run import Run, remembered
from properties.measures.stints import all_stints, together


def threat(run: Run, arm: int, first: int, last: int) -> float:
    """The largest estimated lead over `arm` that (4) saw within [first:last], in 12 radii."""
    ratios = [0.0]
    for rival in set(range(run.arms)) - {arm}:
        joints = together(run, rival, arm)
        spans = [(max(first, joint.first), min(last, joint.last)) for joint in joints]
        found = run.radii(12, True).worst(run.lead(rival, arm, True), spans, "lead")
        if found is not None:
            ratios.append(found.left / found.right)
    return max(ratios)


@remembered
def threat_to_the_optimal(run: Run) -> float:
    """The largest threat to a GOOD arm that has been optimal since its episode began."""
    threats = [0.0]
    for arm, first, last, good, _ in all_stints(run):
        if good and run.mean(arm)[first] == run.best_mean[first]:
            is_best = run.mean(arm)[first : last + 1] == run.best_mean[first : last + 1]
            steps = int(np.append(is_best, False).argmin())
            threats.append(threat(run, arm, first, first + steps - 1))
    return max(threats)
