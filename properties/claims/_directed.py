"""Cases at the paper's constants that aim at one rare path each, with chosen coins if need be."""

import itertools

from hypothesis import strategies as st

from armswitch import Environment
from properties.measures.case import Case, Train
from properties.measures.stints import stints


def _thousands(least: int, most: int) -> st.SearchStrategy[int]:
    return st.integers(least, most).map(lambda count: 1000 * count)


def _swap(horizon: int, step: int) -> Environment:
    return Environment.segments([[1, 0], [0, 1]], horizon, [0, step], "none")


_seeds = st.integers(0, 255)


@st.composite
def first_steps(draw: st.DrawFn) -> Case:
    """A few steps of uniform play, which is enough for a slip in a definition."""
    return Case(Environment.segments([[1, 0]], draw(st.integers(2, 40))), seed=draw(_seeds))


@st.composite
def idle_arms(draw: st.DrawFn, least: int) -> Case:
    """An arm of mean 1/2 is eliminated and mostly left alone, for `least` thousand steps."""
    environment = Environment.segments([[1, 0.5]], draw(_thousands(least, least + 50)))
    return Case(environment, seed=draw(_seeds))


@st.composite
def restarts(draw: st.DrawFn) -> Case:
    """The arms swap, and one long exploration ends the episode."""
    horizon = draw(_thousands(30, 60))
    return Case(_swap(horizon, 15_000), seed=draw(_seeds), coins=(Train(1, 7, 15_000),))


@st.composite
def coin_trains(draw: st.DrawFn, every: int) -> Case:
    """Coins of ε = 1/2, whose obligation lasts 8 steps, come up every `every` steps."""
    environment = Environment.segments([[1, 0]], draw(_thousands(14, 30)), noise="none")
    train = Train(1, 1, 13_000, every, draw(st.integers(2, 100)))
    return Case(environment, seed=draw(_seeds), coins=(train,))


@st.composite
def endless_renewals(draw: st.DrawFn) -> Case:
    """The arms swap, and the new best arm is redrawn each time its obligation expires."""
    horizon = draw(_thousands(70, 100))
    train = Train(1, 1, 15_000, 8, horizon // 8)
    return Case(_swap(horizon, 15_000), seed=draw(_seeds), coins=(train,))


def _reversal(horizon: int, seed: int, exploring: bool) -> Case:
    coins = (Train(1, 7, 15_000),) if exploring else ()
    before = Environment.segments([[0.9, 0]], horizon, noise="none")
    step = stints(Case(before, seed=seed, coins=coins).play(), 1)[-1].last
    # It is best too briefly for the printed ℰ₂ to fail, so the paper's own premise is met.
    rows = [[0.9, 0], [0.9, 1], [0.9, 0]]
    starts = [0, step, step + 500]
    after = Environment.segments(rows, horizon, starts, "none")
    return Case(after, seed=seed, coins=(*coins, Train(1, 8, step)) if exploring else ())


@st.composite
def late_reversals(draw: st.DrawFn, exploring: bool) -> Case:
    """Arm 1 turns best at the very step at which it is eliminated, or its exploration is.

    A coin at that step changes the draws, so the next seed that still eliminates it is taken.
    """
    horizon = draw(_thousands(32 if exploring else 15, 60))
    first = draw(_seeds)
    cases = (_reversal(horizon, seed, exploring) for seed in itertools.count(first))
    return next(c for c in cases if not c.play().trace.active[c.environment.starts[1] + 1, 1])


@st.composite
def late_coins(draw: st.DrawFn) -> Case:
    """After a swap no coin comes up for more than two candidate intervals, and then a long one."""
    step = draw(_thousands(130, 160))
    return Case(_swap(240_000, 15_000), seed=draw(_seeds), coins=(Train(1, 8, step),))
