"""The two designs that the paper turns down behave as it says."""

import pytest

from armswitch import ArmSwitch, Environment, Part, record
from armswitch.variants import RoundRobin, UniformSampling
from properties.measures.case import Case
from properties.measures.events import E1
from properties.measures.run import Run


def test_round_robin_throws_out_an_arm_that_is_best_at_every_step():
    alternating = Environment.from_parts([Part(0, [[0.05, 0], [1, 0.95]])], 12_000, "none")
    run = Run(record(RoundRobin(2, 12_000), alternating), alternating)
    assert alternating.switches == 0
    assert run.trace.good[-1].tolist() == [False, True]
    assert not E1.holds(run)
    usual = Case(alternating).play()
    assert E1.holds(usual)
    assert usual.trace.good.all()


def test_uniform_sampling_plays_an_explored_arm_as_often_as_a_good_one():
    environment = Environment.segments([1, 0, 0, 0, 0, 0], 4000, noise="none")
    shares = []
    for design in (UniformSampling, ArmSwitch):
        trace = record(design(6, 4000, radius_scale=0.03), environment)
        pair = (trace.active.sum(axis=1) == 2) & (trace.good.sum(axis=1) == 1)
        assert pair.sum() > 500
        shares.append((trace.arm[pair] > 0).mean())
    assert shares == pytest.approx([1 / 2, 1 / 6], abs=0.07)
