"""Section 4.4's partition against its definition."""

import numpy as np

from armswitch import Environment
from properties.measures.case import Case
from properties.measures.frozen import read_only
from properties.measures.kernels.segments import scan_for_crossing
from properties.measures.segments import candidates, first_crossing, optimal
from properties.measures.sums import running


def test_the_optimal_arm_is_optimal_and_switches_s_times(busy):
    assert (busy.at(busy.trace.means, optimal(busy)) == busy.best_mean).all()
    assert np.count_nonzero(np.diff(optimal(busy))) == busy.environment.switches == 1


def test_candidate_intervals_are_those_of_15():
    rows = [[1, 0]] * 100 + [[mean, 1] for mean in np.random.default_rng(0).random(500) * 0.6]
    run = Case(Environment.segments(rows, 600), radius_scale=1 / 40, coins=()).play()
    (each,) = candidates(run, longer_than=0)
    total = running(1 - run.mean(0))
    c = run.c_n
    cuts = [100]
    for end in range(101, 601):
        starts = np.arange(cuts[-1], end)
        threshold = 0.6 * c * np.maximum(np.sqrt(2 * (end - starts)), 2 * c)
        if end == 600 or (total[end] - total[starts] > threshold).any():
            cuts.append(end)
    assert len(cuts) > 5
    assert each.partition() == cuts


def test_one_compiled_scan_serves_writable_and_read_only_sums():
    total = np.arange(9.0)
    assert first_crossing(total, 0, 8, 2, 1) == 5
    assert first_crossing(read_only(total), 0, 4, 2.0, 1.0) == -1
    assert len(scan_for_crossing.signatures) == 1
