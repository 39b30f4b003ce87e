"""Every policy by name: ArmSwitch, the baselines, and a user's `module:Class`.

Numba is loaded only when a compiled policy is run.
"""

import importlib
from typing import Any, NamedTuple, Protocol

import numpy as np

from armswitch import progress
from armswitch.edition import Edition
from armswitch.environment import NOISES, Environment, reward
from armswitch.limits import MAX_HORIZON, InputError, whole_number
from armswitch.loading import build, load_class, users_code
from armswitch.settings import Settings
from armswitch.trace import reward_generator

POLICIES: dict[str, str] = {
    "armswitch": "the paper's algorithm, told neither S nor M",
    "uniform": "a uniformly random arm at every step",
    "ucb1": "UCB1, which assumes that the means never change",
    "exp3s": "EXP3.S, tuned with S, the number of changes of the best arm",
    "sw-ucb": "sliding-window UCB, tuned with M, the number of changes of any mean",
    "adswitch": "AdSwitch on windows of doubling length, which restarts when any mean changes",
}

_MEANS_PER_CHUNK = 2**16


class Policy(Protocol):
    """A policy in Python. The two methods are called in turn, once a step."""

    def select(self) -> int:
        """The arm to play, counted from 0."""

    def update(self, reward: float, /) -> None:
        """Learn from that arm's reward, which lies in [0, 1]."""


class Played(NamedTuple):
    """The totals of one run."""

    regret: float  # the sum of the gaps of the played arms
    episodes: int  # 1 for a policy that never restarts
    eliminations: int | None  # for `armswitch` only


def build_with(cls: type, settings: Settings, seed: int, edition: str, **more: object) -> Any:
    """A user's class. It is told the edition only if that is not the default."""
    named = {} if edition == Edition.PREPRINT else {"edition": str(edition)}
    return build(cls, seed=seed, **settings._asdict(), **named, **more)


def require_policy(name: str) -> None:
    """Refuse an unknown name or an unusable class, before any work is spent."""
    if name not in POLICIES:
        _policy_class(name)


def run_policy(
    name: str,
    environment: Environment,
    *,
    seed: int,
    delta: float | None = None,
    radius_scale: float = 1.0,
    edition: str = Edition.PREPRINT,
) -> Played:
    """Play one run. The baselines have no use for the last three."""
    settings = Settings.checked(environment.arms, environment.horizon, delta, radius_scale, edition)
    seed = whole_number("the seed", seed, 0, 2**128)
    if name == "armswitch":
        from armswitch.engine import simulate

        outcome = simulate(
            environment, delta=delta, radius_scale=radius_scale, seed=seed, edition=edition
        )
        return Played(outcome.regret, outcome.episodes, outcome.eliminations)
    if name in POLICIES:
        baseline = importlib.import_module(f"armswitch.baselines.{name.replace('-', '_')}")
        regret, episodes = baseline.play(environment, seed=seed)
        return Played(regret, episodes, None)
    policy = build_with(_policy_class(name), settings, seed, edition)
    with users_code(f"policy {name}"):
        regret = _play(name, policy, environment, seed)
        episode = getattr(policy, "episode", 1)
    return Played(regret, whole_number(f"the episode of {name}", episode, 0, MAX_HORIZON), None)


def _policy_class(name: str) -> type:
    if ":" not in name:
        raise InputError(
            f"unknown policy {name!r}: choose from {', '.join(POLICIES)}, or give module:Class"
        )
    cls = load_class(name)
    for method in ("select", "update"):
        if not callable(getattr(cls, method, None)):
            raise InputError(f"policy {name} has no method {method}()")
    return cls


def _play(name: str, policy: Policy, environment: Environment, seed: int) -> float:
    """The regret of a Python policy, in memory that does not grow with the horizon."""
    arms = environment.arms
    noise = NOISES.index(environment.noise)
    rewards = reward_generator(seed)
    chunk = _MEANS_PER_CHUNK // arms
    regret = 0.0
    for start in range(0, environment.horizon, chunk):
        progress.tell(start / environment.horizon)
        steps = np.arange(start, min(start + chunk, environment.horizon))
        means = environment.table[environment.rows_at(steps)]
        played = list[int]()
        for row, u in zip(means.tolist(), rewards.random(len(steps)).tolist(), strict=True):
            arm = policy.select()
            if type(arm) is bool or not isinstance(arm, int | np.integer) or not 0 <= arm < arms:
                shown = " ".join(f"{arm!r:.40}".split())
                raise InputError(
                    f"policy {name} selected {shown} at step {start + len(played):,}: "
                    f"an arm is an integer from 0 to {arms - 1}"
                )
            played.append(arm)
            policy.update(reward(noise, row[arm], u))
        regret += float((means.max(axis=1) - means[steps - start, np.array(played, int)]).sum())
    return regret
