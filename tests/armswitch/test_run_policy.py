"""Playing a policy by name: its parameters, its regret curve, and what it may be told."""

from pathlib import Path

import numpy as np
import pytest

from armswitch import ArmSwitch, Environment, Part, engine, record
from armswitch.baselines import driver
from armswitch.policies import run_policy

SWAP = Environment.segments([[0.9, 0.1], [0.1, 0.9]], 3000)
POLICIES = """
from armswitch import ArmSwitch

class Knowing:
    def __init__(self, environment):
        self.switch, self.step = environment.breakpoints[0], 0

    def select(self):
        return int(self.step >= self.switch)

    def update(self, reward):
        self.step += 1

class Passing(ArmSwitch):
    def __init__(self, **keywords):
        super().__init__(**keywords)
"""


def test_only_a_policy_that_names_the_environment_is_told_it(cli):
    Path("mine.py").write_text(POLICIES)
    assert run_policy("mine.py:Knowing", SWAP, seed=0).regret == 0
    assert run_policy("mine.py:Passing", SWAP, seed=0).regret > 1000


def test_breakpoints_are_the_steps_at_which_a_mean_changes():
    parts = [Part(0, [[1, 0], [1, 0], [0.5, 0]], 3), Part(20, [1, 0]), Part(25, [0, 1])]
    environment = Environment.from_parts(parts, 30)
    assert environment.breakpoints.tolist() == [6, 9, 15, 18, 25]
    assert environment.changes == 5


def test_the_engines_curve_is_that_of_its_trace():
    played = run_policy("armswitch,radius_scale=0.1", SWAP, seed=1, curve=(curve := np.zeros(10)))
    arms = engine.play(SWAP, radius_scale=0.1, seed=1).arm
    gaps = 0.9 - SWAP.means()[np.arange(3000), arms]
    assert curve == pytest.approx(gaps.cumsum()[299::300])
    assert played.eliminations


def test_a_python_policys_curve_is_that_of_its_trace():
    run_policy("armswitch:ArmSwitch", SWAP, seed=1, radius_scale=0.1, curve=(curve := np.zeros(10)))
    arms = record(ArmSwitch(2, 3000, radius_scale=0.1, seed=1), SWAP, seed=1).arm
    assert curve == pytest.approx((0.9 - SWAP.means()[np.arange(3000), arms]).cumsum()[299::300])


def test_a_baselines_curve_is_the_regret_of_shorter_runs_and_changes_nothing(monkeypatch):
    monkeypatch.setattr(driver, "WORK_PER_CALL", 2 * 450)
    still = Environment.segments([0.6, 0.4], 3000)
    played = run_policy("ucb1", still, seed=1, curve=(curve := np.zeros(10)))
    shorter = [Environment.segments([0.6, 0.4], n) for n in range(300, 3001, 300)]
    assert curve == pytest.approx([run_policy("ucb1", each, seed=1).regret for each in shorter])
    assert played == run_policy("ucb1", still, seed=1)


def test_a_parameter_does_what_the_option_does():
    journal = run_policy("armswitch", SWAP, seed=0, radius_scale=0.1, edition="journal")
    assert run_policy("armswitch, edition=journal, radius_scale=0.1", SWAP, seed=0) == journal
    assert run_policy("armswitch", SWAP, seed=0, radius_scale=0.1) != journal
