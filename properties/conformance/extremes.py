"""Cases for a Python class at sizes where an implementer's shortcuts stop being right."""

from dataclasses import replace

import numpy as np

from armswitch import Environment
from armswitch.edition import Edition
from properties.measures.case import Case


def _many_arms(arms: int, horizon: int) -> Case:
    """Two rewards eliminate. The lead passes from the last arm to the first, and to the middle."""
    return Case(Environment.segments(np.eye(arms)[[-1, 0, arms // 2]], horizon), 1 / 200)


def _settings() -> list[Case]:
    """Each argument by itself decides when an arm is eliminated. The first two differ in seed."""
    swap = Environment.segments([[0.9, 0.2, 0.3], [0.2, 0.3, 0.9]], 1024, noise="uniform")
    return [
        *[Case(Environment.segments([1, 0], 200))] * 2,
        *(Case(swap, 1 / 16, delta=delta) for delta in (None, 0.5, 1e-12)),
        Case(replace(swap, noise="none"), 1 / 30),
    ]


# The first elimination rests on an interval of about 38,000 steps, and N is past 2¹⁶.
_LONG_INTERVAL = Case(
    Environment.segments([[0.8, 0.25], [0.0, 1.0]], 70_000, [0, 45_000]), delta=1 / 70_000
)
# The BAD arm ties with the GOOD one, so that no obligation is cancelled.
_LONG_OBLIGATIONS = Case(Environment.segments([[1.0, 0.0], [0.5, 0.5]], 30_000, [0, 500]), 1 / 6)
# Nothing happens for 33,000 steps, and then the arms part.
_LONG_EPISODE = Case(
    Environment.segments(
        [[0.6, 0.6], [0.1, 0.9], [0.9, 0.1]], 40_000, [0, 33_000, 35_000], "uniform"
    ),
    1 / 4,
)


def extremes(depth: int, seed: int, edition: Edition) -> dict[str, list[Case]]:
    """Series of cases by name, the cheapest first. Each case has a seed of its own."""
    sizes = (6, 600), (11, 400), (18, 300), (34, 150)
    series = {
        "settings": _settings(),
        "many arms": [_many_arms(arms, horizon) for arms, horizon in sizes],
        "long obligations": [_LONG_OBLIGATIONS],
        "a long interval": [_LONG_INTERVAL],
    }
    if depth:
        series["more arms"] = [_many_arms(70, 200)]
        series["a long episode"] = [_LONG_EPISODE]
        series["more long obligations"] = [_LONG_OBLIGATIONS] * 2 * depth
    return {
        name: [replace(c, seed=seed + 100 * i + j, edition=edition) for j, c in enumerate(cases)]
        for i, (name, cases) in enumerate(series.items())
    }
