"""The klUCB family, MASTER and META, against their rules in plain Python and published figures."""

import math
from contextlib import suppress

import numpy as np
import pytest
from scipy import optimize, special

from armswitch import Environment, Part
from armswitch.baselines import driver, glr_klucb, master, meta
from armswitch.policies import run_policy
from armswitch.trace import reward_generator

ROWS = [[0.3, 0.55, 0.95], [0.9, 0.2, 0.05], [0.1, 0.85, 0.13]]
ENVIRONMENTS = {
    "segments": Environment.segments(ROWS, 1200),
    "periodic": Environment.from_parts([Part(0, ROWS, 7), Part(300, ROWS[::-1], 300)], 1200),
    "beta": Environment.segments(ROWS, 1200, noise="beta"),
}


def kl(x, y):
    return special.rel_entr(x, y) + special.rel_entr(1 - x, 1 - y)


def kl_index(rewards, steps):
    mean, level = np.mean(rewards or [1]), math.log(max(steps, 1))
    if mean == 1 or len(rewards) * kl(mean, 1 - 1e-15) <= level:
        return 1.0
    return optimize.brentq(lambda q: len(rewards) * kl(mean, q) - level, mean, 1 - 1e-15)


def plain_klucb(environment, rng, log, oracle=False, split_every=None):
    """`split_every` is 5 for global restarts, and 10 for local ones."""
    k, n, means = environment.arms, environment.horizon, environment.means()
    seen, reset = [[] for _ in range(k)], [0] * k
    for t in range(n):
        if oracle and t and (means[t] != means[t - 1]).any():
            seen, reset = [[] for _ in range(k)], [t] * k
            log.append(t)
        alpha = math.sqrt((1 + len(log)) * k * math.log(n) / n)
        forced = split_every and (arm := t % math.floor(k / alpha)) < k
        if not forced:
            index = np.array([kl_index(seen[a], t - reset[a]) for a in range(k)])
            tied = np.flatnonzero(index > index.max() - 1e-9)
            arm = tied[int(rng.random() * len(tied))]
        x = seen[arm]
        x.append((yield arm))
        if (split_every and (t + 1 - reset[arm]) % 10 == 1) or (forced and len(x) % 10 == 0):
            gains = (
                s * kl(np.mean(x[:s]), np.mean(x)) + len(x[s:]) * kl(np.mean(x[s:]), np.mean(x))
                for s in range(1, len(x), split_every)
            )
            if any(gain >= math.log(len(x) ** 1.5 * math.sqrt(n)) for gain in gains):
                log.append(t)
                for a in range(k) if split_every == 5 else [arm]:
                    seen[a], reset[a] = [], t + 1


def masters_radii(k, n, tests=1.0):
    """ρ and ρ̂."""

    def rho(t):
        return math.sqrt(k * math.log(n * n) / t) + k * math.log(n * n) / t

    return rho, lambda t: tests * 6 * (math.log2(n) + 1) * math.log(n * n) * rho(t)


def plain_master(environment, rng, log, tests=1.0, second=3):
    k, n = environment.arms, environment.horizon
    log_term = math.log(n * n)
    rho, rho_hat = masters_radii(k, n, tests)

    def block(order):
        instances, hopes, paid = {}, [], []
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


def plain_meta(environment, rng, log, c0):
    """Algorithms 1 and 2 of Suk and Kpotufe, with recursion, on the intervals that are tested."""
    k, n = environment.arms, environment.horizon
    levels = math.ceil(math.log2(n))

    def tested(first, end):
        """Counted from the episode's start."""
        strides = (2**j for j in range(levels + 1))
        return any(first % s == end % s == 0 and 1 < end - first <= 8 * s for s in strides)

    def evicted(since):
        return {a for a, first in failures if first >= since}

    def instance(length):
        start, arms = len(sums) - 1, list(range(k))
        while True:
            arm = arms[int(rng.random() * len(arms))]
            sums.append(sums[-1] + np.eye(k)[arm] * len(arms) * (yield arm))
            t = len(sums) - 1
            for first in (t - (count << j) for j in range(levels) for count in range(1, 9)):
                if first >= 0 and tested(first, t):
                    x = sums[t] - sums[first]
                    limit = math.log(n) * math.sqrt(c0 * max(k * (t - 1 - first), k * k))
                    failures.update((a, first) for a in np.flatnonzero(x.max() - x > limit))
            if replay := meta.longest_replay(levels, t, rng.random()):
                yield from instance(replay)
            if len(sums) - 1 > start + length:
                return
            arms = [a for a in arms if a not in evicted(start)]
            if len(evicted(0)) == k:
                return

    while True:
        sums, failures = [np.zeros(k)], set()
        yield from instance(n)
        log.append(len(sums))


PLAIN = {
    "klucb": (plain_klucb, {}),
    "oracle-klucb": (plain_klucb, {"oracle": True}),
    "glr-klucb": (plain_klucb, {"split_every": 5}),
    "glr-klucb-local": (plain_klucb, {"split_every": 10}),
    "master": (plain_master, {}),
    "master,tests=0.0009": (plain_master, {"tests": 0.0009}),
    "meta,c0=0.1": (plain_meta, {"c0": 0.1}),
    "meta": (plain_meta, {"c0": meta.C0}),
}
NEVER_RESTART = "klucb", "master", "meta"


def transcribed(plain, environment, **keywords):
    """The regret, and a note of each restart."""
    policy = plain(environment, np.random.default_rng(3), log := [], **keywords)
    rewards = reward_generator(3)
    regret, paid = 0.0, None
    for means in environment.means():
        arm = policy.send(paid)
        paid = environment.law.reward(float(means[arm]), rewards.random())
        regret += means.max() - means[arm]
    with suppress(StopIteration):
        policy.send(paid)
    return regret, log


@pytest.mark.parametrize("kind", ENVIRONMENTS)
@pytest.mark.parametrize("name", PLAIN)
def test_regret_and_restarts_equal_the_transcriptions(name, kind, monkeypatch):
    monkeypatch.setattr(driver, "WORK_PER_CALL", 3 * 170)
    plain, keywords = PLAIN[name]
    regret, restarts = transcribed(plain, ENVIRONMENTS[kind], **keywords)
    played = run_policy(name, ENVIRONMENTS[kind], seed=3)
    assert played == (pytest.approx(regret), 1 + len(restarts), None)
    assert restarts or name in NEVER_RESTART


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


@pytest.mark.parametrize("age", [1, 50])
def test_the_longest_replay_has_the_law_of_independent_coins(age):
    draws = [meta.longest_replay(6, age, (i + 0.5) / 20_000) for i in range(20_000)]
    chances = {2**j: 1 / math.sqrt(age * 2**j) for j in range(1, 7)}
    for length, chance in chances.items():
        none_longer = math.prod(1 - p for m, p in chances.items() if m > length)
        assert draws.count(length) / 20_000 == pytest.approx(chance * none_longer, abs=1e-4)


@pytest.mark.parametrize("arms", [2, 5])
def test_metas_constant_is_the_least_power_of_two_that_tied_arms_seldom_restart(arms):
    def restarting(c0):
        tied = Environment.segments([1] * arms, 10_000)
        return sum(meta.play(tied, seed=seed, c0=c0).episodes > 1 for seed in range(100))

    assert restarting(meta.C0) <= 5 < 50 < restarting(meta.C0 / 2)


def test_an_arm_that_is_only_ever_forced_is_tested_at_any_period():
    horizon = 18_000
    assert math.floor(math.sqrt(2 * horizon / math.log(horizon))) % 10 == 0
    sleeper = Environment.segments([[0.9, 0], [0.9, 1]], horizon, noise="none")
    assert run_policy("glr-klucb", sleeper, seed=0).regret < 500  # or else 900


def test_a_hull_with_more_corners_than_there_is_room_for_still_sees_a_change():
    rows = np.linspace([0.9, 0], [0.899, 0], 30_000)
    rows[-3000:] = 0.1, 0.5
    assert glr_klucb.CORNERS < 27_000 / 5
    drifting = Environment.segments(rows, 30_000, noise="none")
    played = run_policy("glr-klucb", drifting, seed=0)
    assert (played.episodes, played.regret < 500) == (2, True)


# Besson, Kaufmann, Maillard and Seznec, JMLR 23 (2022), at N = 5,000.
PROBLEM_1 = [(0.9, 0.5, 0.3), (0.9, 0.2, 0.3), (0.1, 0.2, 0.3), (0.1, 0.7, 0.3), (0.1, 0.7, 0.5)]
PROBLEM_2 = [(0.9, 0.5, 0.4), (0.7, 0.4, 0.5), (0.5, 0.3, 0.6), (0.3, 0.2, 0.7), (0.1, 0.1, 0.8)]
PUBLISHED = {
    "klucb": (270, 162),
    "oracle-klucb": (59, 65),
    "glr-klucb": (199, 209),
    "glr-klucb-local": (200, 206),
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_published_table_is_matched(name):
    """With 400 runs the 10% limit is over six standard errors."""
    for rows, published in zip((PROBLEM_1, PROBLEM_2), PUBLISHED[name], strict=True):
        environment = Environment.segments(rows, 5000)
        regrets = [run_policy(name, environment, seed=seed).regret for seed in range(400)]
        assert np.mean(regrets) == pytest.approx(published, rel=0.1)
