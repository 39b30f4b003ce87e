import numpy as np
from hypothesis import strategies as st

from adversaries import Size, adversary, noises, reals
from armswitch import Environment, Part


@adversary(switches=(1, None))
def sinusoid(draw: st.DrawFn, size: Size) -> Environment:
    """Sine waves, in 48 stairs a period, with their phases spread evenly over the arms."""
    amplitude = draw(reals(0.5, 0.3))
    hold = max(1, size.horizon // (48 * draw(st.integers(1, 3))))
    turns = np.arange(48)[:, None] / 48 - np.arange(size.arms) / size.arms
    rows = np.round(0.5 + amplitude * np.sin(2 * np.pi * turns), 3)
    return Environment.from_parts([Part(0, rows, hold)], size.horizon, draw(noises()))
