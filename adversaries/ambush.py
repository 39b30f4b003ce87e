from hypothesis import strategies as st

from adversaries import Size, adversary, best_at, gaps, noises, reals
from armswitch import Environment


@adversary(switches=1)
def ambush(draw: st.DrawFn, size: Size) -> Environment:
    """The worst arm turns best, by a little, as its first or second elimination is due."""
    earlier = draw(st.integers(0, 1))
    gap = min(0.9, draw(gaps(size, within=size.horizon / (2 + 2 * earlier))))
    step = int(size.steps_to_detect(gap) * (1 + earlier) * draw(reals(0.95, 0.7)))
    before = best_at(0, arms=size.arms, gap=gap, best=0.9)
    after = [*before[:-1], draw(reals(0.91, 1))]
    starts = [0, min(max(step, 1), size.horizon - 1)]
    return Environment.segments([before, after], size.horizon, starts, draw(noises()))
