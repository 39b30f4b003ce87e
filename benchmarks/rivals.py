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
from properties.cli.shared import carry_out
from properties.experiments.compare import Comparison, Performance, Setting, compare
from properties.report.comparison_plot import plot_comparison

RUNS = {10**4: 20, 10**5: 20, 10**6: 20, 10**7: 8, 10**8: 4}  # by horizon
EDITIONS = "armswitch", "armswitch,edition=journal"
RIVALS = [name for name in POLICIES if name != "armswitch"]
LEVEL = 0.01  # of Welch's test, one-sided


def problems() -> list[Scenario]:
    """Each has one switch."""
    restless = np.tile([[0.6, 0.1, 0.1], [1.0, 0.5, 0.5]], (1000, 1))
    restless[1000:] = restless[1000:, ::-1]
    sleeper = np.array([[0.6, 0.1], [0.6, 1.0]])
    own = {"sleeper": sleeper, "restless": restless}
    made = [Scenario(name, numbered_arms(means.shape[1]), means) for name, means in own.items()]
    return [load_scenario("besson-kaufmann-1"), *made]


def beats(one: Performance, other: Performance) -> bool:
    """Whether its mean regret is the lower, beyond doubt."""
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
    """Print the table, and draw the last problem at the last horizon."""
    scenarios = problems()
    policies = [*EDITIONS, *RIVALS]
    settings = {
        (scenario.name, horizon): Setting.of(scenario.environment(horizon), None, 1.0)
        for scenario, horizon in product(scenarios, RUNS)
    }
    keys = list(product(settings, policies))
    plans = [compare(settings[at], policy, RUNS[at[1]], 0, True) for at, policy in keys]
    found = dict(zip(keys, carry_out(plans, None, None, None), strict=True))
    last = max(RUNS)
    rows = [["Policy"], ["---"], *([f"`{policy}`"] for policy in policies)]
    for scenario in scenarios:
        along = {p: [found[(scenario.name, horizon), p] for horizon in RUNS] for p in policies}
        ends = [along[policy][-1] for policy in policies]
        result = Comparison.of(scenario, settings[scenario.name, last], 0, ends)
        rows[0] += [scenario.name, "P", "J"]
        rows[1] += ["---"] * 3
        for row, end in zip(rows[2:], ends, strict=True):
            share = 100 * end.mean_regret / result.uniform_regret
            row.append(f"{share:.2g}%" if 0.01 <= share < 10 else f"{share:.0f}%")
            row += [outcome(along[e], along[end.policy]) * (end.policy in RIVALS) for e in EDITIONS]
    print("\n".join(f"| {' | '.join(row)} |" for row in rows))
    plot_comparison(figure, result)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
