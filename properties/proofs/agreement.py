"""Whether the algorithm of `Statement.v` and the Python reference agree, on the same draws.

After every step they must have the same state. They must also have given each draw the same
probability, and have the same thresholds and leads, since a state alone can miss a wrong number.
"""

import math
import subprocess
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from hypothesis import strategies as st

from adversaries.support.pieces import magnitudes, noises, reals
from adversaries.support.sampling import examples
from armswitch import ArmSwitch, Edition, Environment, SeededDraws
from armswitch.trace import reward_generator
from properties.measures.case import Case

COIN_BOOST = 4  # coins come up this many times too often, so that short runs explore
MILESTONES = "coins", "eliminations", "cancelled obligations", "restarts"


@dataclass(frozen=True)
class Agreement:
    """What the runs showed."""

    runs: int
    steps: int
    reached: dict[str, int]  # how often each of `MILESTONES` happened
    difference: str = ""  # the first, if there was one


class _Step(NamedTuple):
    """One step of the reference, as the driver reads and prints it."""

    script: str
    reals: list[float]
    state: list[int]


class _Flips(SeededDraws):
    """It writes each draw down as the flips of biased coins that `Statement.v` makes."""

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.flips: list[tuple[bool, float]] = []

    def coin(self, step: int, arm: int, level: int, probability: float) -> bool:
        heads = super().coin(step, arm, level, COIN_BOOST * probability)
        self.flips.append((heads, probability))
        return heads

    def uniform(self, step: int, probability: float) -> bool:
        heads = super().uniform(step, probability)
        self.flips.append((heads, probability))
        return heads

    def arm(self, step: int, options: Sequence[int]) -> int:
        chosen = super().arm(step, options)
        for index in range(options.index(chosen) + 1):
            self.flips.append((options[index] == chosen, 1 / (len(options) - index)))
        return chosen


@st.composite
def _cases(draw: st.DrawFn) -> Case:
    """Short runs with radii so small that much happens. The extracted program takes N³ time."""
    arms = draw(st.integers(2, 5))
    row = st.lists(st.sampled_from([0.0, 1.0]) | reals(0, 1), min_size=arms, max_size=arms)
    rows = draw(st.lists(row, min_size=2, max_size=5))
    environment = Environment.segments(rows, draw(st.integers(60, 150)), noise=draw(noises()))
    return Case(
        environment,
        radius_scale=draw(magnitudes(0.002, 0.02)),
        seed=draw(st.integers(0, 10**6)),
        delta=draw(st.none() | magnitudes(0.5, 1e-9)),
        edition=draw(st.sampled_from(list(Edition))),
    )


def agreement(driver: Path, count: int, seed: int, cls: type[ArmSwitch] = ArmSwitch) -> Agreement:
    """Play `count` generated cases on both, up to the first difference."""
    reached = Counter(dict.fromkeys(MILESTONES, 0))
    runs = 0
    steps = 0
    difference = ""
    for case in examples(_cases(), count, seed):
        runs += 1
        steps += case.environment.horizon
        if difference := _difference(driver, case, _reference_steps(case, cls, reached)):
            break
    return Agreement(runs, steps, dict(reached), difference)


def _reference_steps(case: Case, cls: type[ArmSwitch], reached: Counter[str]) -> list[_Step]:
    environment = case.environment
    draws = _Flips(case.seed)
    sizes = environment.arms, environment.horizon
    policy = cls(*sizes, case.delta, case.radius_scale, draws=draws, edition=case.edition)
    steps = []
    uniforms = reward_generator(case.seed).random(environment.horizon).tolist()
    for means, u in zip(environment.means().tolist(), uniforms, strict=True):
        draws.flips = []
        arm = policy.select()
        reward = environment.law.reward(means[arm], u)
        good = set(policy.good)
        owing = [a for a in range(policy.arms) if policy.obligation[a] > 1]
        policy.update(reward)
        restarted = policy.episode_start == policy.step
        reached["coins"] += len(policy.prescriptions)
        reached["eliminations"] += len(good - policy.good)
        reached["restarts"] += restarted
        if not restarted:
            reached["cancelled obligations"] += sum(not policy.obligation[a] for a in owing)
        script = "".join(str(int(heads)) for heads, _ in draws.flips) + f" {reward.hex()}"
        biases = [bias for _, bias in draws.flips]
        steps.append(_Step(script, biases + _tests(policy, arm), _state(policy, arm)))
    return steps


def _tests(policy: ArmSwitch, arm: int) -> list[float]:
    """For each test, its threshold and this arm's lead over the next, on all steps so far."""
    n = policy.step
    other = (arm + 1) % policy.arms
    length = np.array([n])
    return [
        float(policy.threshold(length)[0]),
        float(policy.paid_uniform[n, arm] - policy.paid_uniform[n, other]),
        float(policy.threshold(length, policy.good_share[length])[0]),
        float(policy.paid[n, arm] - policy.paid[n, other]),
    ]


def _state(policy: ArmSwitch, arm: int) -> list[int]:
    state = [arm, policy.episode, policy.episode_start]
    for a in range(policy.arms):
        state += [int(a in policy.good), policy.active_since[a], policy.obligation[a]]
    return state


def _difference(driver: Path, case: Case, steps: list[_Step]) -> str:
    """Where the driver first prints something else, or nothing if it never does."""
    arms, horizon, _, scale = case.settings
    settings = f"{case.edition} {arms} {horizon} {float(case.delta or 0).hex()} {scale.hex()}"
    script = "\n".join([settings, *(step.script for step in steps)])
    done = subprocess.run([driver], input=script, capture_output=True, text=True, check=False)
    lines = done.stdout.splitlines()
    for index, step in enumerate(steps):
        if index >= len(lines) or not _agrees(lines[index], step):
            return f"at step {index} of the case {case}"
    return ""


def _agrees(line: str, step: _Step) -> bool:
    left, _, right = line.partition("|")
    numbers = [float.fromhex(word) for word in left.split()]
    if [int(word) for word in right.split()] != step.state or len(numbers) != len(step.reals):
        return False
    pairs = zip(numbers, step.reals, strict=True)
    return all(math.isclose(theirs, ours, rel_tol=1e-12, abs_tol=1e-11) for theirs, ours in pairs)
