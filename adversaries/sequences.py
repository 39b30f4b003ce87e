from hypothesis import strategies as st

from adversaries import Size, adversary, reals, switch_steps
from armswitch import Environment, Part


@adversary()
def sequences(draw: st.DrawFn, size: Size) -> Environment:
    """Arbitrary rewards without noise: a few patterns, each repeated at its own pace."""
    rewards = st.sampled_from([0.0, 1.0]) | reals(0, 1)
    row = st.lists(rewards, min_size=size.arms, max_size=size.arms)
    holds = st.sampled_from([1, 2, 7, max(1, size.horizon // 20)])
    parts = [
        Part(start, draw(st.lists(row, min_size=1, max_size=6)), draw(holds))
        for start in draw(switch_steps(size, count=draw(st.integers(0, 3))))
    ]
    return Environment.from_parts(parts, size.horizon, "none")
