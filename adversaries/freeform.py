from hypothesis import strategies as st

from adversaries import Size, adversary, noises, reals
from armswitch import Environment


@adversary()
def freeform(draw: st.DrawFn, size: Size) -> Environment:
    """Up to four segments, with any means, that start at any steps."""
    later = [int(draw(reals(1, size.horizon - 1))) for _ in range(draw(st.integers(0, 3)))]
    starts = sorted({0, *later})
    # The plainest mean is 1 for the arms in turn, and 0 for the rest.
    rows = [
        [draw(reals(1, 0) if arm == i % size.arms else reals(0, 1)) for arm in range(size.arms)]
        for i in range(len(starts))
    ]
    return Environment.segments(rows, size.horizon, starts, draw(noises()))
