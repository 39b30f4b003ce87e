"""The baselines succeed and fail where their theory says that they do."""

import numpy as np
import pytest

from armswitch import Environment, InputError
from armswitch.baselines import exp3s
from armswitch.policies import POLICIES, run_policy

SWAP = Environment.segments([[0.9, 0.1], [0.1, 0.9]], 100_000)
PROBLEM_1 = [(0.3, 0.5, 0.9), (0.3, 0.2, 0.9), (0.3, 0.2, 0.1), (0.7, 0.2, 0.1), (0.7, 0.5, 0.1)]
PROBLEM_2 = [(0.4, 0.5, 0.9), (0.5, 0.4, 0.7), (0.6, 0.3, 0.5), (0.7, 0.2, 0.3), (0.8, 0.1, 0.1)]
BASELINES = [name for name in POLICIES if name != "armswitch"]


def mean_regret(name, environment, runs=5):
    return np.mean([run_policy(name, environment, seed=seed).regret for seed in range(runs)])


def test_uniform_pays_the_average_gap():
    assert mean_regret("uniform", SWAP) == pytest.approx(40_000, rel=0.02)


def test_ucb1_regret_is_logarithmic_when_stationary():
    short, long = (mean_regret("ucb1", Environment.segments([0.7, 0.3], n)) for n in (3000, 300000))
    assert short < long < 4 * short  # √N would give 10 times


def test_ucb1_clings_to_an_old_best_arm_and_sw_ucb_does_not():
    environment = Environment.segments([[0.1, 0.9], [0.6, 0.4]], 100_000)
    assert mean_regret("ucb1", environment) > 5000  # never switching costs 10,000
    assert mean_regret("sw-ucb", environment) < 2000


@pytest.mark.parametrize("name", ["exp3s", "sw-ucb"])
def test_tuned_policies_follow_a_swap(name):
    assert mean_regret(name, SWAP) < 4000  # a tenth of uniform play


@pytest.mark.parametrize(("rows", "published"), [(PROBLEM_1, 352), (PROBLEM_2, 310)])
def test_exp3s_matches_the_published_table(rows, published):
    """With 400 runs the 10% limit is over ten standard errors from the true mean."""
    environment = Environment.segments(rows, 5000)
    regrets = [exp3s.play(environment, seed=seed, switches=4).regret for seed in range(400)]
    assert np.mean(regrets) == pytest.approx(published, rel=0.1)


def test_exp3s_tuned_for_no_switch_is_slow_to_follow_many():
    environment = Environment.segments([[0.9, 0.1], [0.1, 0.9]] * 20, 100_000)
    untuned = exp3s.play(environment, seed=0, switches=0).regret
    assert untuned > 2 * exp3s.play(environment, seed=0).regret


def test_exp3s_refuses_a_negative_tuning():
    with pytest.raises(InputError, match="switches"):
        exp3s.play(SWAP, seed=0, switches=-1)


def test_exp3s_outlives_the_overflow_of_unscaled_weights():
    """The best arm's unscaled weight would pass the largest float by step 15,000."""
    environment = Environment.segments([[1, 0], [0, 1], [1, 0]], 100_000)
    gamma = exp3s.exploration_rate(2, 100_000, 100)
    assert gamma / 2 * 15_000 > np.log(np.finfo(float).max)
    regret = exp3s.play(environment, seed=0, switches=100).regret
    assert regret == pytest.approx(gamma / 2 * 100_000, rel=0.2)  # exploration and little else


@pytest.mark.parametrize("name", BASELINES)
@pytest.mark.parametrize(("arms", "horizon"), [(2, 2), (1000, 2), (1000, 1500)])
def test_extreme_shapes(name, arms, horizon):
    environment = Environment.segments([np.eye(arms)[-1], np.eye(arms)[0]], horizon)
    played = run_policy(name, environment, seed=0)
    assert 0 <= played.regret <= horizon
    assert played.episodes == 1 + (name == "oracle-klucb")


@pytest.mark.parametrize("name", BASELINES)
def test_the_seed_decides_the_run(name):
    regrets = [run_policy(name, SWAP, seed=seed).regret for seed in (0, 0, 1, 2, 3)]
    assert regrets[0] == regrets[1]
    assert len(set(regrets)) > 1
