"""ArmSwitch against each rival: the table and the figure of `docs/results.md`.

`make rivals` runs it, which takes about ten minutes on two cores.
"""

import sys
from itertools import product
from pathlib import Path

import numpy as np
from scipy import stats

from adversaries.scenarios import Scenario, load_scenario
from adversaries.scenarios.scenario import numbered_arms
from armswitch.policies import POLICIES
from properties.commands.shared import execute_with_progress
from properties.experiments.compare import Comparison, Experiment, Performance, compare
from properties.report.comparison_plot import plot_comparison

RUNS = {10**4: 20, 10**5: 20, 10**6: 20, 10**7: 8, 10**8: 4}  # by horizon
EDITIONS = "armswitch", "armswitch,edition=journal"
RIVALS = [name for name in POLICIES if name != "armswitch"]
LEVEL = 0.01  # of Welch's test, one-sided


def scenarios_played() -> list[Scenario]:
    """The three scenarios of the table. In each, the best arm switches once."""
    restless = np.tile([[0.6, 0.1, 0.1], [1.0, 0.5, 0.5]], (1000, 1))
    restless[1000:] = restless[1000:, ::-1]
    sleeper = np.array([[0.6, 0.1], [0.6, 1.0]])
    own = {"sleeper": sleeper, "restless": restless}
    made = [Scenario(name, numbered_arms(means.shape[1]), means) for name, means in own.items()]
    return [load_scenario("besson-kaufmann-1"), *made]


def beats(one: Performance, other: Performance) -> bool:
    """Whether `one` has significantly less mean regret than `other`."""
    test = stats.ttest_ind(one.regret, other.regret, equal_var=False, alternative="less")
    return bool(test.pvalue < LEVEL)


def outcome(ours: list[Performance], theirs: list[Performance]) -> str:
    """The horizon from which ArmSwitch wins every time, or else how it ends."""
    since = None
    for horizon, one, other in zip(RUNS, ours, theirs, strict=True):
        since = (since or horizon) if beats(one, other) else None
    if since:
        return f"**10{'⁰¹²³⁴⁵⁶⁷⁸⁹'[len(str(since)) - 1]}**"
    return "loses" if beats(theirs[-1], ours[-1]) else "close"


def main(figure: Path) -> None:
    """Print the table, and draw the last scenario at the last horizon."""
    scenarios = scenarios_played()
    policies = [*EDITIONS, *RIVALS]
    experiments = {
        (scenario.name, horizon): Experiment.of(scenario.environment(horizon), None, 1.0)
        for scenario, horizon in product(scenarios, RUNS)
    }
    keys = list(product([scenario.name for scenario in scenarios], RUNS, policies))
    plans = [
        compare(experiments[name, horizon], policy, RUNS[horizon], seed=0, curve=True)
        for name, horizon, policy in keys
    ]
    found = dict(zip(keys, execute_with_progress(plans, jobs=None, scheduler=None), strict=True))
    last = max(RUNS)
    rows = [["Policy"], ["---"], *([f"`{policy}`"] for policy in policies)]
    for scenario in scenarios:
        along = {p: [found[scenario.name, horizon, p] for horizon in RUNS] for p in policies}
        ends = [along[policy][-1] for policy in policies]
        result = Comparison.of(scenario, experiments[scenario.name, last], 0, ends)
        rows[0] += [scenario.name, "P", "J"]
        rows[1] += ["---"] * 3
        for row, end in zip(rows[2:], ends, strict=True):
            share = 100 * end.mean_regret / result.uniform_regret
            row.append(f"{share:.2g}%" if 0.01 <= share < 10 else f"{share:.0f}%")
            for ours in EDITIONS:
                row.append(outcome(along[ours], along[end.policy]) if end.policy in RIVALS else "")
    print("\n".join(f"| {' | '.join(row)} |" for row in rows))
    plot_comparison(figure, result)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
