"""Corners of GLR-klUCB's change test. `test_klucb.py` compares it with its rules."""

import math

import numpy as np

from armswitch import Environment
from armswitch.baselines import glr_klucb
from armswitch.policies import run_policy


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
    assert played.episodes == 2
    assert played.regret < 500
