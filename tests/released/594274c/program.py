"""A program written against this release. It prints what `program.out` holds."""

import numpy as np
from hypothesis import find

from armswitch import ArmSwitch, Edition, Environment, engine, record
from armswitch.policies import run_policy
from properties import (
    E1,
    GOOD_EVENTS,
    Case,
    Train,
    a_restart,
    assert_holds,
    binomial_bounds,
    cases,
    exponent_of,
    mean_of,
)

swap = Environment.segments([[1, 0], [0, 1]], 2000, [0, 300], "beta")
run = Case(swap, 1 / 8, seed=1, coins=(Train(1, 6, 1500),), edition=Edition.JOURNAL).play()
assert_holds("lemma-4.3", run)
print(run.episodes, run.episode_of(1999), run.regret, a_restart(run), f"{E1.ratio(run):.9f}")
print([event.holds(run) for event in GOOD_EVENTS], swap.variation, swap.significant_shifts)

lead = run.lead(0, 1, True)
worst = run.radii(12, True).worst(lead, [[0, 299]], "lead", rival_arm=np.int64(0), trivial=1)
print(worst, worst.where, worst.trivial, worst.holds, f"{worst.margin:.9f}")
print([str(test) for test in run.elim(0, 1, 0, 50)])

print(find(cases(adversary="abrupt", arms=3, horizon=900), lambda case: True).environment.arms)

means = [mean_of([size, 1.1 * size, 0.9 * size]) for size in (10, 100)]
print(f"{exponent_of([1, 100], means).value:.6f} {binomial_bounds(0, 90, 0.01).high:.6f}")

print(engine.simulate(swap, radius_scale=1 / 8, seed=2, edition="journal").regret)
print([run_policy(name, swap, seed=3).regret for name in ("klucb", "glr-klucb", "meta,c0=2")])

noisy = Environment.segments([1, 0], 200, noise="gaussian:0.3")
print(f"{record(ArmSwitch(2, 200, seed=4, bounded=False), noisy, seed=4).reward.sum():.6f}")
