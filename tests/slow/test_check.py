"""Checking traces that are well formed but make no sense."""

from dataclasses import replace

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from armswitch import Environment, engine
from properties.conformance.check import check_trace


@settings(max_examples=40)
@given(
    st.sampled_from(["good", "active", "episode", "prescriptions"]),
    st.integers(0, 999),
    st.sampled_from([0.01, 0.5, 1]),
)
def test_any_well_formed_nonsense_is_judged_without_crashing(name, seed, share):
    rng = np.random.default_rng(seed)
    trace = engine.play(Environment.segments([0.9, 0.1, 0.2], 150), radius_scale=0.02)
    old = getattr(trace, name)
    if name == "prescriptions":
        new = np.stack(
            [np.sort(rng.integers(0, 150, 40)), rng.integers(0, 3, 40), rng.integers(-1, 11, 40)],
            axis=1,
        )
    else:
        new = np.where(rng.random(old.shape) < share, old == 0, old).astype(old.dtype)
    assert check_trace(replace(trace, **{name: new})).conforms == np.array_equal(old, new)
