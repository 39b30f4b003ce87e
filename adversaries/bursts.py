from hypothesis import strategies as st

from adversaries import Size, adversary, best_at, noises, reals, switch_steps
from armswitch import Environment


@adversary(switches=(2, 8))
def bursts(draw: st.DrawFn, size: Size) -> Environment:
    """Another arm is best for short spells, about as long as an elimination takes or shorter."""
    usual = best_at(0, arms=size.arms, gap=1)
    rows = [usual]
    starts = [0]
    for start in draw(switch_steps(size, count=draw(st.integers(1, 4))))[1:]:
        length = size.steps_to_detect(1) * draw(reals(2, 0.1))
        rows += [best_at(draw(st.integers(1, size.arms - 1)), arms=size.arms, gap=1), usual]
        starts += [start, start + max(1, int(min(length, size.horizon / 12)))]
    return Environment.segments(rows, size.horizon, starts, draw(noises()))
