"""The picture of an event's witness: a deviation that outgrows its radius."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from armswitch.arrays import Floats, Ints
from properties.inequality import Inequality
from properties.measures.events import Event
from properties.measures.run import Run, spans
from properties.measures.sums import Radii, running
from properties.report.drawing import BLUE, INK, PALE, RED, integer_ticks

POINTS = 400


class EventSides(NamedTuple):
    """An event's two sides on [n':n], for one n' and each n of `steps`."""

    steps: Ints
    deviation: Floats
    radius: Floats


def event_sides(run: Run, event: Event, worst: Inequality) -> EventSides:
    """Follow the interval of `worst` from its start to its end, with the paper's own radius."""
    arm = worst.where["arm"]
    first, last = worst.where["interval"]
    terms = next(
        terms
        for where, terms in event.deviations(run, arm)
        if where.get("other arm") == worst.where.get("other arm")
    )
    weight = run.radii(1, True).weight if event.uniform else running(run.probability(arm))
    radii = Radii(run.settings, event.constant, weight, event.primed)
    steps = np.unique(np.linspace(first, last, POINTS).astype(np.int64))
    sums = running(terms)
    return EventSides(steps, np.abs(sums[steps + 1] - sums[first]), radii.of(first, steps))


def draw_deviation(axes: Axes, run: Run, event: Event, worst: Inequality) -> None:
    """Draw the deviation and its radius, and shade the steps at which the arm is inactive."""
    arm = worst.where["arm"]
    first = worst.where["interval"][0]
    steps, deviation, radius = event_sides(run, event, worst)
    axes.plot(steps, deviation, color=RED, label=f"deviation on [{first:,} : n]")
    axes.plot(steps, radius, color=BLUE, linestyle="--", label=f"{event.constant} radii")
    if len(idle := spans(~run.trace.active[:, arm])):
        axes.broken_barh(
            [(start, end - start + 1) for start, end in idle],
            (0, 1),
            transform=axes.get_xaxis_transform(),
            facecolor=PALE,
            label=f"arm {arm} is inactive",
        )
    if np.any(deviation > radius):
        index = np.argmax(deviation > radius)
        axes.plot(steps[index], deviation[index], "o", color=INK, markersize=4, label="crossing")
    axes.set(xlim=(0, run.horizon), ylim=(0, 1.08 * max(deviation.max(), radius.max())))
    integer_ticks(axes.xaxis)
    integer_ticks(axes.yaxis)
