"""Every policy by name: ArmSwitch, the baselines, and a user's `module:Class`.

Numba is loaded only when a compiled policy is run.
"""

import importlib
import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from armswitch import progress
from armswitch.arrays import Floats
from armswitch.edition import Edition
from armswitch.environment import Environment
from armswitch.limits import MAX_HORIZON, InputError, note, whole_number
from armswitch.loading import (
    Factory,
    asks_for,
    build,
    default_of,
    load_factory,
    name_for_arms,
    name_of,
    users_code,
)
from armswitch.settings import Settings
from armswitch.trace import marks, reward_generator

POLICIES: dict[str, str] = {
    "armswitch": "the paper's algorithm, told neither S nor M",
    "tight": "TightArmSwitch, this project's variant, which eliminates an arm by betting",
    "uniform": "a uniformly random arm at every step",
    "ucb1": "UCB1, which assumes that the means never change",
    "klucb": "klUCB, which assumes the same",
    "exp3s": "EXP3.S, tuned with S, the number of changes of the best arm",
    "sw-ucb": "sliding-window UCB, tuned with M, the number of changes of any mean",
    "oracle-klucb": "klUCB, restarted at each change of any mean",
    "glr-klucb": "klUCB, restarted when a likelihood-ratio test sees any mean change",
    "glr-klucb-local": "the same, restarting only the arm that changed",
    "adswitch": "AdSwitch on windows of doubling length, which restarts when any mean changes",
    "master": "MASTER, which runs UCB1 at many time scales",
    "meta": "META, which restarts only after a significant shift",
}
# A baseline is the function `play` in the module of its name, unless it is listed here.
_ELSEWHERE = {
    "oracle-klucb": ("klucb", "play_oracle"),
    "glr-klucb-local": ("glr_klucb", "play_local"),
}
# What may follow a name, as in `meta,c0=2`.
PARAMETERS: dict[str, dict[str, Callable[[str], object]]] = {
    "armswitch": {"edition": Edition.named, "radius_scale": float},
    "exp3s": {"switches": float},
    "master": {"tests": float},
    "meta": {"c0": float},
}
REFERENCE = "armswitch:ArmSwitch"
LONGEST_UNBOUNDED = 100_000  # the longest horizon at which the reference plays Gaussian rewards

_MEANS_PER_CHUNK = 2**16


class Policy(Protocol):
    """A policy in Python. The two methods are called in turn, once a step."""

    def select(self) -> int:
        """The arm to play, counted from 0."""

    def update(self, reward: float, /) -> None:
        """Learn from that arm's reward."""


class RunTotals(NamedTuple):
    """The totals of one run."""

    regret: float  # the sum of the gaps of the played arms
    episodes: int  # 1 for a policy that never restarts
    eliminations: int | None  # for `armswitch` only


class BuiltInPolicy(NamedTuple):
    """A built-in policy with its parameters."""

    name: str
    parameters: dict[str, Any]


def built_in(text: str | Factory) -> BuiltInPolicy | None:
    """Parse a name such as `meta,c0=2`. The result is None if it is not one of `POLICIES`."""
    if not isinstance(text, str):
        return None
    name, *given = (word.strip() for word in text.split(","))
    if name not in POLICIES:
        return None
    known = PARAMETERS.get(name, {})
    parameters = {}
    for key, _, value in (word.partition("=") for word in given):
        if key not in known:
            raise InputError(
                f"{name} has no parameter {key!r}: it takes {', '.join(known) or 'none'}"
            )
        if key in parameters:
            raise InputError(f"{key} of {name} is given twice")
        try:
            parameters[key] = known[key](value)
        except ValueError as error:
            raise InputError(f"{key} of {name} cannot be {value!r:.40}: {error}") from None
    return BuiltInPolicy(name, parameters)


def build_with(cls: Factory, settings: Settings, seed: int, edition: str, **more: object) -> Any:
    """Build a user's class. It is given the edition only if that is not the preprint."""
    named = {} if edition == Edition.PREPRINT else {"edition": str(edition)}
    return build(cls, seed=seed, **settings._asdict(), **named, **more)


def told_of(environment: Environment) -> dict[str, object]:
    """The keywords that describe the rewards to a class: `bounded=False` if they are Gaussian."""
    return {} if environment.law.bounded else {"bounded": False}


def seed_globals(seed: int) -> None:
    """Seed the global generators of Python and of NumPy, which a user's code may draw from."""
    random.seed(seed)
    np.random.seed(seed % 2**32)  # noqa: NPY002


@contextmanager
def seeded_globals(seed: int) -> Iterator[None]:
    """Seed them within the block, and put back their states after it."""
    python_state = random.getstate()
    numpy_state = np.random.get_state()  # noqa: NPY002
    seed_globals(seed)
    try:
        yield
    finally:
        random.setstate(python_state)
        np.random.set_state(numpy_state)  # noqa: NPY002


def is_traceable(policy: str | Factory, environment: Environment) -> bool:
    """Whether the class shows its GOOD set and its coins."""
    with seeded_globals(0):
        settings = Settings.checked(environment.arms, environment.horizon)
        instance = _instance(policy, environment, settings, 0, Edition.PREPRINT)
        with users_code(f"policy {name_of(policy)}"):
            instance.select()
            return hasattr(instance, "good") and hasattr(instance, "prescriptions")


def is_armswitch(policy: str | Factory, environment: Environment) -> bool:
    """Whether it eliminates by the paper's radii, and so learns as slowly as the engine does.

    A traceable class is taken to do so, unless it sets `has_radii = False`.
    """
    if named := built_in(policy):
        return named.name == "armswitch"
    factory = _policy_class(policy)
    cls = getattr(factory, "func", factory)
    return getattr(cls, "has_radii", True) and is_traceable(policy, environment)


def require_policy(name: str | Factory, environment: Environment | None = None) -> None:
    """Refuse an unknown name, or a policy that cannot play, before any work is spent."""
    if not (named := built_in(name)):
        factory = _policy_class(name)
        is_told = name_for_arms(factory) or asks_for(factory, "environment")
        if environment and environment.arms > 2 and not is_told:
            note(f"{name_of(name)} takes no `arms`, so it is not told of all {environment.arms}")
    elif environment and not environment.law.bounded:
        if named.name != "armswitch":
            raise InputError(f"{named.name} needs rewards in [0, 1], so not {environment.noise}")
        require_reference(environment)


def run_policy(
    name: str | Factory,
    environment: Environment | ArrayLike,
    *,
    seed: int,
    delta: float | None = None,
    radius_scale: float = 1.0,
    edition: str = Edition.PREPRINT,
    curve: Floats | None = None,
) -> RunTotals:
    """Play one run of a class or a named policy.

    `curve` is filled with the regret at evenly spaced steps. The baselines have no use for `delta`,
    `radius_scale` and `edition`.
    """
    environment = Environment.of(environment)
    name, parameters = built_in(name) or (name, {})
    radius_scale = parameters.get("radius_scale", radius_scale)
    edition = parameters.get("edition", edition)
    settings = Settings.checked(environment.arms, environment.horizon, delta, radius_scale, edition)
    seed = whole_number("the seed", seed, 0, 2**128)
    if name == "armswitch" and environment.law.bounded:
        keywords = {"delta": delta, "radius_scale": radius_scale, "seed": seed, "edition": edition}
        return _on_the_engine(environment, keywords, curve)
    reference_stands_in = name == "armswitch"  # because the engine needs rewards in [0, 1]
    if reference_stands_in:
        require_reference(environment)
        name = REFERENCE
    if isinstance(name, str) and name in POLICIES:
        module, function = _ELSEWHERE.get(name, (name.replace("-", "_"), "play"))
        play = getattr(importlib.import_module(f"armswitch.baselines.{module}"), function)
        regret, episodes = play(environment, seed=seed, curve=curve, **parameters)
        return RunTotals(regret, episodes, None)
    shown = name_of(name)
    if delta is None:
        settings = _with_own_default(name, settings, "delta")
    if radius_scale == 1:
        settings = _with_own_default(name, settings, "radius_scale")
    with seeded_globals(seed):
        policy = _instance(name, environment, settings, seed, edition)
        with users_code(f"policy {shown}"):
            regret = _play(shown, policy, environment, seed, curve)
            episode = getattr(policy, "episode", 1)
    episode = whole_number(f"the episode of {shown}", episode, 0, MAX_HORIZON)
    if reference_stands_in:
        return RunTotals(regret, episode, episode * settings.arms - len(policy.good))
    return RunTotals(regret, episode, None)


def require_reference(environment: Environment) -> None:
    """Refuse a run that the engine cannot play and the reference would take hours over."""
    if environment.horizon > LONGEST_UNBOUNDED:
        raise InputError(
            f"only the reference plays {environment.noise} rewards, and its time grows with N²: "
            f"lower the horizon to {LONGEST_UNBOUNDED:,}"
        )


def _on_the_engine(environment: Environment, keywords: Any, curve: Floats | None) -> RunTotals:
    from armswitch import engine

    outcome = engine.simulate(environment, **keywords)
    if curve is not None:
        outline = engine.timeline(environment, **keywords)
        curve[:] = np.interp(marks(environment.horizon, len(curve)), outline.step, outline.regret)
    return RunTotals(outcome.regret, outcome.episodes, outcome.eliminations)


def _policy_class(name: str | Factory) -> Factory:
    if isinstance(name, str) and ":" not in name:
        raise InputError(
            f"unknown policy {name!r}: choose from {', '.join(POLICIES)}, or give module:Class"
        )
    factory = load_factory(name)
    cls = getattr(factory, "func", factory)
    for method in ("select", "update"):
        if isinstance(cls, type) and not callable(getattr(cls, method, None)):
            raise InputError(f"policy {name_of(name)} has no method {method}()")
    return factory


def _with_own_default(name: str | Factory, settings: Settings, keyword: str) -> Settings:
    """A class keeps its own default for a setting that nobody asked to change."""
    default = default_of(_policy_class(name), keyword)
    return settings if default is None else settings._replace(**{keyword: default})


def _instance(
    name: str | Factory, environment: Environment, settings: Settings, seed: int, edition: str
) -> Any:
    factory = _policy_class(name)
    more = told_of(environment)
    if asks_for(factory, "environment"):
        more["environment"] = environment
    return build_with(factory, settings, seed, edition, **more)


def _play(
    name: str, policy: Policy, environment: Environment, seed: int, curve: Floats | None
) -> float:
    """The regret of a Python policy, in memory that does not grow with the horizon."""
    arms = environment.arms
    reward = environment.law.reward
    marked = marks(environment.horizon, 0 if curve is None else len(curve))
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
            policy.update(reward(row[arm], u))
        gaps = means.max(axis=1) - means[steps - start, np.array(played, int)]
        within = (start < marked) & (marked <= steps[-1] + 1)
        if curve is not None:
            curve[within] = regret + gaps.cumsum()[marked[within] - start - 1]
        regret += float(gaps.sum())
    return regret
