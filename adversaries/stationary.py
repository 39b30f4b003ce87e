from hypothesis import strategies as st

from adversaries import Size, adversary, gaps, noises
from armswitch import Environment


@adversary(switches=0)
def stationary(draw: st.DrawFn, size: Size) -> Environment:
    """Means that never change, with gaps that are soon detected."""
    worse = [round(1 - draw(gaps(size, within=size.horizon / 2)), 6) for _ in range(size.arms - 1)]
    means = draw(st.permutations([1.0, *worse]))
    return Environment.segments([means], size.horizon, noise=draw(noises()))
