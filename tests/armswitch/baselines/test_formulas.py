"""The simple baselines have the regret of their formulas in plain Python, on the same draws."""

import math

import numpy as np
import pytest

from armswitch import Environment, Part
from armswitch.baselines import driver
from armswitch.environment import NOISES, reward
from armswitch.policies import run_policy
from armswitch.trace import reward_generator

ROWS = [[0.3, 0.55, 0.9], [0.35, 0.2, 0.1], [0.7, 0.85, 0.13]]
ENVIRONMENTS = {
    "segments": Environment.segments(ROWS, 900),
    "periodic": Environment.from_parts([Part(0, ROWS, 7), Part(400, ROWS[::-1], 90)], 900),
    "stationary": Environment.segments([0.2, 0.5, 0.6, 0.33], 900),
    "uniform-noise": Environment.segments(ROWS, 900, noise="uniform"),
}


def plain_uniform(environment, rng):
    while True:
        yield int(rng.random() * environment.arms)


def plain_ucb(arms, window, exploration):
    history = []
    while True:
        recent = history[-window:]
        seen = [[paid for played, paid in recent if played == a] for a in range(arms)]
        bonus = exploration * math.log(max(len(recent), 1))
        index = [sum(x) / len(x) + math.sqrt(bonus / len(x)) if x else math.inf for x in seen]
        arm = index.index(max(index))
        history.append((arm, (yield arm)))


def plain_ucb1(environment, rng):
    return plain_ucb(environment.arms, environment.horizon, 2)


def plain_sw_ucb(environment, rng):
    n = environment.horizon
    m = environment.changes
    return plain_ucb(environment.arms, math.ceil(2 * (n * math.log(n) / m) ** 0.5) if m else n, 0.6)


def plain_exp3s(environment, rng):
    k = environment.arms
    n = environment.horizon
    s = environment.switches
    gamma = min(1, math.sqrt(k * (s * math.log(k * n) + math.e) / ((math.e - 1) * n)))
    weights = np.ones(k)
    while True:
        p = (1 - gamma) * weights / weights.sum() + gamma / k
        arm = int(np.searchsorted(p.cumsum(), rng.random()))
        estimate = np.eye(k)[arm] * (yield arm) / p
        weights = weights * np.exp(gamma * estimate / k) + math.e / n / k * weights.sum()


PLAIN = {"uniform": plain_uniform, "ucb1": plain_ucb1, "sw-ucb": plain_sw_ucb, "exp3s": plain_exp3s}


@pytest.mark.parametrize("kind", ENVIRONMENTS)
@pytest.mark.parametrize("name", PLAIN)
def test_regret_equals_the_transcriptions(name, kind):
    environment = ENVIRONMENTS[kind]
    policy = PLAIN[name](environment, np.random.default_rng(3))
    rewards = reward_generator(3)
    regret = 0.0
    paid = None
    for means in environment.means():
        arm = policy.send(paid)
        paid = reward(NOISES.index(environment.noise), float(means[arm]), rewards.random())
        regret += means.max() - means[arm]
    assert run_policy(name, environment, seed=3) == (pytest.approx(regret), 1, None)


@pytest.mark.parametrize("name", [*PLAIN, "adswitch"])
def test_returning_to_python_changes_nothing(name, monkeypatch):
    parts = [Part(0, [[1, 0, 0.1], [0.9, 0, 0.1]], 7), Part(3000, ROWS, 1000)]
    environment = Environment.from_parts(parts, 6000)
    whole = run_policy(name, environment, seed=0)
    monkeypatch.setattr(driver, "WORK_PER_CALL", 3 * 50)
    assert run_policy(name, environment, seed=0) == pytest.approx(whole)
