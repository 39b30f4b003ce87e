"""Where the journal's algorithm differs from the preprint's."""

import math

import numpy as np
import pytest

from armswitch import ArmSwitch, Environment, record
from properties.conformance.laws import laws_of, strongest_objection
from properties.measures.run import Run
from properties.statistics import ALARM


def test_the_journals_line_6_and_delta():
    policy = ArmSwitch(4, 100, edition="journal")
    for _ in range(8):
        policy.update(policy.select() * 0.0)
    assert (policy.delta, policy.coin_probability(0.5)) == pytest.approx((1 / 2000, 0.5 / 6))
    policy.start_episode()
    assert policy.coin_probability(0.5) == 0.25


def test_only_the_test_on_uniform_plays_has_13():
    usual, variant = (ArmSwitch(2, 100, edition=name) for name in ("journal", "journal-13"))
    length = np.array([50])
    assert variant.threshold(length) == pytest.approx(usual.threshold(length) * 13 / 12)
    assert variant.threshold(length, length / 2) == usual.threshold(length, length / 2)


def test_the_references_coins_have_the_journals_law():
    environment = Environment.segments([1, 0, 0, 0], 2500)
    trace = record(
        ArmSwitch(4, 2500, radius_scale=1 / 50, edition="journal"), environment, radius_scale=1 / 50
    )
    assert strongest_objection(laws_of(Run(trace, environment)), ALARM).holds
    assert len(trace.prescriptions) > 1.4 * 3 * math.sqrt(2500 / 4)  # the preprint's mean
