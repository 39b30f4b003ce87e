"""MASTER against its rules in plain Python."""

import math

import numpy as np
import pytest
from scipy import optimize

from armswitch import Environment
from armswitch.baselines import driver, master
from armswitch.policies import run_policy
from tests.armswitch.baselines.transcription import ENVIRONMENTS, transcribed


def masters_radii(k, n, tests=1.0):
    """ρ and ρ̂."""

    def rho(t):
        return math.sqrt(k * math.log(n * n) / t) + k * math.log(n * n) / t

    return rho, lambda t: tests * 6 * (math.log2(n) + 1) * math.log(n * n) * rho(t)


def plain_master(environment, rng, log, tests=1.0, second=3):
    k = environment.arms
    n = environment.horizon
    log_term = math.log(n * n)
    rho, rho_hat = masters_radii(k, n, tests)

    def block(order):
        instances = {}
        hopes = []
        paid = []
        for t in range(2**order):
            for m in range(order + 1):
                if t % 2**m == 0:
                    instances.pop(m, None)
                    if rng.random() < rho(2**order) / rho(2**m):
                        instances[m] = [[] for _ in range(k)]
            seen = instances[min(instances)]
            index = [sum(x) / (len(x) or 1) + 2 * math.sqrt(log_term / (len(x) or 1)) for x in seen]
            arm = index.index(max(index))
            hopes.append(max(index))
            paid.append((yield arm))
            seen[arm].append(paid[-1])
            ending = [2**m for m in instances if (t + 1) % 2**m == 0]
            if any(np.mean(paid[-size:]) >= min(hopes) + 9 * rho_hat(size) for size in ending):
                return 1
            if np.mean(hopes) - np.mean(paid) >= second * rho_hat(t + 1):
                return 2
        return 0

    order = 0
    while True:
        test = yield from block(order)
        log += [test] * bool(test)
        order = 0 if test else order + 1


@pytest.mark.parametrize("kind", ENVIRONMENTS)
@pytest.mark.parametrize(
    ("name", "keywords"), [("master", {}), ("master,tests=0.0009", {"tests": 0.0009})]
)
def test_regret_and_restarts_equal_the_transcriptions(name, keywords, kind, monkeypatch):
    monkeypatch.setattr(driver, "WORK_PER_CALL", 3 * 170)
    regret, restarts = transcribed(plain_master, ENVIRONMENTS[kind], **keywords)
    played = run_policy(name, ENVIRONMENTS[kind], seed=3)
    assert played == (pytest.approx(regret), 1 + len(restarts), None)
    assert restarts or name == "master"


def test_masters_first_test_fires_as_in_the_transcription(monkeypatch):
    """In so short a run the second would always fire first, so it is switched off."""
    monkeypatch.setattr(master, "SECOND", math.inf)
    rising = Environment.segments([[0, 0.01], [1, 0.99]], 4000, [0, 3000], "none")
    regret, restarts = transcribed(plain_master, rising, tests=0.00005, second=math.inf)
    assert restarts == [1]
    assert run_policy("master,tests=0.00005", rising, seed=3) == (pytest.approx(regret), 2, None)


@pytest.mark.parametrize(
    ("times", "gap", "horizon"),
    [
        (9, lambda n: 1, 1.8e12),
        (3, lambda n: 1, 1.2e11),
        (3, lambda n: 1 + 2 * (2 * math.log(n)) ** 0.5, 1.6e8),
    ],
    ids=["test 1", "test 2, index clipped", "test 2"],
)
def test_where_masters_tests_can_first_fire_with_two_arms(times, gap, horizon):
    def room(n):
        return times * masters_radii(2, n)[1](n) - gap(n)

    assert optimize.brentq(room, 1e4, 1e15) == pytest.approx(horizon, rel=0.05)
