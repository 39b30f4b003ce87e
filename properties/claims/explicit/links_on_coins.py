"""Links 10 and 12 on the engine's own coins: how long they miss an arm's intervals."""

import math
from collections.abc import Iterator

import numpy as np

from armswitch import Edition, Environment
from properties import Case, Run
from properties.claims.explicit.constants import link
from properties.methods.chance import Occurrence, chance

GRID = 2  # the ratio of one ε to the next
FIRST = 3000  # the step at which the tested intervals begin
# The arms swap early. By then the second episode has nearly always eliminated arm 0, for good.
SECOND_EPISODE = Case(Environment.segments([[1, 0], [0, 1]], 12_000, [0, 200]), 1 / 8)


def _lambda(edition: Edition, horizon: int, episode: int, age: int, x: int, y: int) -> float:
    """λ_k, the hazard of J_k, if it has x steps and ends at this age and with J_{k+1} has y."""
    rate = 1 / math.sqrt(age) if edition.published else math.sqrt(episode / horizon)
    return rate * x / math.sqrt(y) / GRID


def _unhit(run: Run, length: int) -> list[tuple[float, bool]]:
    """For intervals of this length from `FIRST` on: λ_k, and whether arm 0's coins miss it."""
    step, arm, level = run.trace.prescriptions.T
    long_enough = step[(arm == 0) & (run.arms * 4.0**level >= 2 * length)]
    hit = set(((long_enough - FIRST) // length).tolist())
    start = int(run.episode_starts[1])
    return [
        (_lambda(run.edition, run.horizon, 2, end - start, length, 2 * length), k not in hit)
        for k, end in enumerate(range(FIRST + length, run.horizon, length))
    ]


def _ready(run: Run) -> bool:
    """Whether arm 0 is BAD at `FIRST`, in the second episode. That depends on the past alone."""
    return bool(run.trace.episode[FIRST] == 2 and not run.trace.good[FIRST, 0])


@chance("link-10-engine", link(10), SECOND_EPISODE)
def missed_on_the_engine(run: Run) -> Iterator[Occurrence]:
    """The engine's coins for a BAD arm miss a list of intervals with probability at most
    exp(−Σ λ_k)."""
    if not _ready(run):
        return
    for length, count in ((4000, 1), (1000, 3), (80, 10)):
        rates, missed = zip(*_unhit(run, length)[:count], strict=True)
        yield Occurrence(f"{count} × {length} steps are missed", all(missed), math.exp(-sum(rates)))


@chance("link-12-engine", link(12), SECOND_EPISODE)
def longest_on_the_engine(run: Run) -> Iterator[Occurrence]:
    """For three splits of the same steps, the engine's coins give P(Z > u) ≤ 3e^{−u}, where Z is
    the largest sum of the λ_k before a first hit."""
    lengths = 20, 60, 200
    if _ready(run):
        sums = []
        for length in lengths:
            rates, missed = np.array(_unhit(run, length)).T
            sums.append(rates @ np.cumprod(missed))
        for u in (1.5, 2.5):
            yield Occurrence(f"Z > {u}", max(sums) > u, len(lengths) * math.exp(-u))
