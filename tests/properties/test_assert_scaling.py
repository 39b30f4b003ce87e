"""On short ladders. `tests/slow/test_worst_regret.py` uses the default ones."""

import random
from functools import partial

import numpy as np
import pytest
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from armswitch import Environment
from armswitch.policies import run_policy
from properties import assert_regret_scales
from properties.methods import hardest
from tests.policies import Exp3S, MissesARise

SHORT = 200, 600, 1800


class Oracle:
    """It knows the means, but plays the worst arm at a `rate`."""

    def __init__(self, horizon, environment, seed):
        self.horizon = horizon
        self.means = iter(environment.means().tolist())
        self.random = random.Random(seed)

    def select(self):
        means = next(self.means)
        return means.index(min(means) if self.random.random() < self.rate() else max(means))

    def update(self, reward):
        pass

    def rate(self):
        return 4 * self.horizon**-0.5


def failure(policy, **keywords):
    with pytest.raises(AssertionError) as raised:
        assert_regret_scales(policy, **{"horizons": SHORT, "adversary": "sleeper", **keywords})
    return str(raised.value)


def test_a_failure_shows_the_exponent_its_limit_and_an_environment_to_paste():
    message = failure(MissesARise, power=0.5, log_power=0.5)
    assert message.startswith("refuted")
    assert "limit 0.58" in message
    assert "hardest adversary is sleeper" in message
    worst = eval(message.splitlines()[-1], {"Environment": Environment})
    assert run_policy(MissesARise, worst, seed=0).regret > 0.15 * worst.horizon
    assert failure(MissesARise, power=0.5, log_power=0.5) == message
    assert failure(MissesARise, power=0.5, log_power=0.5, seed=1) != message


def test_a_bound_that_is_attained_holds_and_a_smaller_one_does_not():
    found = assert_regret_scales(Oracle, power=0.5, horizons=[200, 5000], adversary="stationary")
    assert found.exponent.value == pytest.approx(0.5, abs=0.04)
    assert failure(Oracle, power=0.25, adversary="stationary").startswith("refuted")


def test_the_users_own_logarithms_set_the_limit():
    found = assert_regret_scales(Oracle, power=0.3, log_power=2, horizons=SHORT, adversary="ties")
    assert found.limit == pytest.approx(0.3 + 2 * np.log(np.log(1800) / np.log(200)) / np.log(9))


def test_a_gap_too_small_to_detect_refutes_nothing():
    tiny = Environment.segments([[0.5, 0.501]], 1000)
    found = assert_regret_scales(Exp3S, power=0.5, log_power=1, horizons=SHORT, adversary=tiny)
    assert [family.adversary for family in found.families] == ["rotation", "given"]
    assert found.families[1].share < 0.1


def test_an_excess_that_has_ended_by_the_top_step_refutes_nothing():
    class SlowToStart(Oracle):
        def rate(self):
            return 0.3 * min(1, (600 / self.horizon) ** 0.6)

    message = failure(SlowToStart, power=0.5, adversary="stationary")
    assert message.startswith("inconclusive")
    assert "not clear between the two largest horizons" in message


def test_an_excess_that_begins_at_the_top_step_does_not_hold():
    class BreaksLate(Oracle):
        def rate(self):
            return 0.3 * (200 / self.horizon if self.horizon < 1000 else 1 / 3)

    assert "too fast between the two largest" in failure(BreaksLate, power=0.6)


@pytest.mark.parametrize("policy", ["uniform", "armswitch"])
def test_a_policy_that_has_not_begun_to_learn_is_inconclusive(policy):
    message = failure(policy, power=0.5, log_power=2)
    assert message.startswith("inconclusive")
    assert "raise the horizons" in message


def test_a_bound_that_uniform_play_meets_does_not_hold():
    assert "could not have rejected its control" in failure(Oracle, power=1)


def test_the_built_in_armswitch_is_not_refuted_where_it_is_slow_to_start():
    sizes = {"horizons": [2000, 6000, 18_000], "radius_scale": 1 / 8}
    message = failure("armswitch", power=0.3, **sizes)
    assert message.startswith("inconclusive")
    assert "built-in ArmSwitch is above the limit" in message


def test_no_run_that_chose_an_environment_measures_it(monkeypatch):
    seeds = {}
    measuring_seeds = hardest.measuring_seeds

    def noted(count, seed, purpose, *labels):
        chosen = measuring_seeds(count, seed, purpose, *labels)
        seeds.setdefault(purpose, set()).update(chosen)
        return chosen

    monkeypatch.setattr(hardest, "measuring_seeds", noted)
    monkeypatch.setattr("properties.methods.worst_case.measuring_seeds", noted)
    found = assert_regret_scales("exp3s", power=0.5, log_power=2, horizons=SHORT, adversary="ties")
    assert len(seeds["measure"]) == sum(point.runs for point in found.worst)
    assert not seeds["measure"] & (seeds["draw"] | seeds["pilot"])


RISE = [[0.5, 0.0]] * 100 + [[0.5, 1.0]] * 200


@pytest.mark.parametrize(
    "adversary",
    [np.array(RISE), st.just(Environment.of(RISE)), ["stationary", st.just(np.array(RISE))]],
    ids=["array", "strategy", "list"],
)
def test_an_adversary_in_plain_python_joins_the_candidates(adversary):
    message = failure(MissesARise, power=0.5, adversary=adversary, horizons=[200, 1000])
    assert message.startswith("refuted")
    assert "hardest adversary is given" in message


@pytest.mark.parametrize(
    ("policy", "keywords", "cause"),
    [
        ("nobody", {}, "unknown policy"),
        (Exp3S(2, 10, 0), {}, "not an instance of Exp3S"),
        (dict, {}, "no method select"),
        (partial(Exp3S, colour=1), {}, "colour"),
        (Exp3S, {"horizons": [1000]}, "at least twice"),
        (Exp3S, {"horizons": 1000}, "must be a list"),
        (Exp3S, {"power": "half"}, "power must be a number"),
        (Exp3S, {"adversary": "nobody"}, "unknown adversary"),
        (Exp3S, {"adversary": 3}, "not a int"),
    ],
)
def test_bad_input_is_refused_with_its_cause(policy, keywords, cause):
    with pytest.raises(InvalidArgument, match=cause):
        assert_regret_scales(policy, **{"power": 0.5, **keywords})
