"""The events of Lemma 4.1 against their definitions, spelled out."""

import itertools

import numpy as np
import pytest

from armswitch import Environment
from properties.measures import events
from properties.measures.case import Case
from properties.measures.sums import running


@pytest.mark.parametrize("event", events.EVENTS, ids=lambda event: event.name)
def test_each_event_is_the_papers_formula(busy, event):
    t = busy.trace
    first, last = np.triu_indices(600)
    exploring = t.active & ~t.good
    p = exploring / 3 + t.good * ((1 - exploring.sum(axis=1) / 3) / t.good.sum(axis=1))[:, None]

    def total(terms):
        return running(terms)[last + 1] - running(terms)[first]

    worst = 0
    for a, b in itertools.product(range(3), repeat=2):
        played = t.arm == a
        tilde = played & t.uniform
        g = t.means
        estimate, target, constant, weight, union = {
            "E1": (played * t.reward, p[:, a] * g[:, a], 6, total(p[:, a]), 3),
            "E2": (tilde * t.reward, g[:, a] / 3, 6, (last - first + 1) / 3, 3),
            "E3": (played * g[:, b], p[:, a] * g[:, b], 5, total(p[:, a]), 9),
            "E4": (
                tilde * (g[:, a] - g[:, b]),
                (g[:, a] - g[:, b]) / 3,
                5,
                (last - first + 1) / 3,
                9,
            ),
        }[event.name[:2]]
        c = np.sqrt(np.log(2 * union * 600**2 * (np.log(last - first + 1) + 2) / busy.delta))
        radius = constant * c * np.maximum(np.sqrt(weight), c)
        ratios = abs(total(estimate) - total(target)) / radius
        if "repaired" in event.name:
            ratios = ratios[total(~t.active[:, a]) == 0]
        worst = max(worst, ratios.max())
    assert event.ratio(busy, scale=1.0) == pytest.approx(worst)
    assert event.ratio(busy) == pytest.approx(40 * worst)


def test_a_repaired_event_is_the_printed_one_while_every_arm_is_active():
    run = Case(Environment.segments([0.5, 0.6], 600)).play()
    assert run.trace.active.all()
    assert events.E2_REPAIRED.worst(run) == events.E2.worst(run) != events.E4.worst(run)


def test_changing_an_events_comparison_does_not_change_the_next(busy):
    before = str(events.E3.worst(busy))
    where = events.E3.worst(busy).where
    where["interval"][0] = -1
    where.clear()
    assert str(events.E3.worst(busy)) == before
