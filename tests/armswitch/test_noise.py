"""Each law of noise, and what may play the unbounded one."""

from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from armswitch import Environment, InputError
from armswitch.noise import NOISES, Noise, reward

GRID = (np.arange(200) + 0.5) / 200


@pytest.mark.parametrize("noise", range(len(NOISES)))
@pytest.mark.parametrize("mean", [0, 0.2, 0.9, 1])
def test_rewards_lie_in_the_unit_interval_and_have_their_mean(noise, mean):
    rewards = [reward(noise, mean, (i + 0.5) / 1000) for i in range(1000)]
    assert 0 <= min(rewards) <= max(rewards) <= 1
    curved = NOISES[noise] == "beta"  # so that the midpoint rule is not exact
    assert np.mean(rewards) == pytest.approx(mean, abs=1e-4 if curved else None)


@pytest.mark.parametrize(
    ("name", "law"),
    [
        ("beta", stats.beta(0.3 / 0.7, 1)),
        ("gaussian", stats.norm(0.3, 0.5)),
        ("gaussian:2", stats.norm(0.3, 2)),
    ],
)
def test_a_reward_is_its_laws_quantile(name, law):
    assert [Noise.named(name).reward(0.3, u) for u in GRID] == pytest.approx(law.ppf(GRID))
    assert np.isfinite(Noise.named(name).reward(0.3, 0.0))


@pytest.mark.parametrize("name", ["gaussian:0", "gaussian:x", "gaussian:nan", "beta:2", 3])
def test_a_bad_law_is_refused(name):
    with pytest.raises(InputError, match=r"σ must be|unknown noise"):
        Environment.segments([1, 0], 10, noise=name)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--horizon 1e5 --policy armswitch --policy ucb1", "ucb1 needs rewards in [0, 1]"),
        ("--horizon 1e6", "lower the horizon"),
        ("--trace a.npz", "a trace holds rewards in [0, 1]"),
    ],
)
def test_what_cannot_play_gaussian_rewards_says_so(cli, words, cause):
    said = cli("run", "besson-kaufmann-1", "--noise=gaussian", "--jobs=1", *words.split())
    assert said.refused(cause)


def test_gaussian_rewards_never_count_against_the_lemmas_as_printed(cli):
    Path("loud.csv").write_text("# noise: gaussian:30\n# horizon: 5000\n0.9,0.1\n")
    assert cli("audit", "--scenario=loud.csv", "--jobs=1").refused("must lie in [0, 1]")
    assert cli("run", "loud.csv", "--horizon=300", "--json").json["noise"] == "gaussian:30"
