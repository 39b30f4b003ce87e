"""Claims and an adversary, as a user of this release wrote them."""

from hypothesis import strategies as st

from adversaries import Size, adversary, best_at, gaps, noises, switch_steps
from armswitch import Environment
from properties.inequality import at_most, below, chain, equal
from properties.measures.case import Case, Train
from properties.measures.events import E1, E2_REPAIRED
from properties.methods.exhaustive import Exhaustive, unbiased  # noqa: F401
from properties.methods.expectation import Expectation  # noqa: F401
from properties.methods.for_all import for_all
from properties.methods.frequency import frequency
from properties.methods.pathwise import a_restart, pathwise
from properties.methods.scaling import Scaling  # noqa: F401
from properties.methods.solver import Goal, between, solved

SWAP = Environment.segments([[1, 0], [0, 1]], 40_000, [0, 15_000])


@adversary(switches=1)
def one_swap(draw: st.DrawFn, size: Size) -> Environment:
    """The second arm takes over."""
    gap = draw(gaps(size, within=size.horizon / 8))
    rows = [best_at(arm, arms=size.arms, gap=gap) for arm in (0, 1)]
    starts = draw(switch_steps(size, count=1))
    return Environment.segments(rows, size.horizon, starts, draw(noises()))


@pathwise(
    "long-episodes",
    "mine",
    given=[E1, E2_REPAIRED],
    exercised_by=a_restart,
    directed=st.just(Case(SWAP, coins=(Train(1, 7, 15_000),))),
)
def long_episodes(run):
    """The first episode is long."""
    yield below(12, run.episode_starts[1], "12 < its length", episode=1)
    yield equal(len(run.trace.arm), run.environment.horizon)


@pathwise("never-restarts", "mine")
def never_restarts(run):
    """There is one episode."""
    return at_most(run.episodes, 1, "episodes ≤ 1")


@for_all("root-of-sum", "mine", x=st.floats(0, 100), y=st.floats(0, 100))
def root_of_sum(x, y):
    """√(x + y) ≤ √x + √y."""
    return chain((x + y) ** 0.5, x**0.5 + y**0.5)


@solved("square", "mine", bounds="on [0, 1]")
def square(x):
    """x² ≤ x."""
    return [Goal("x² ≤ x", between(0, x, 1), (x * x, "≤", x))]


likely = frequency("likely", "mine", "ℰ₁ is likely.", E1)
