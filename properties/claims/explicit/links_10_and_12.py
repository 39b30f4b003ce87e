"""Links 10 and 12: how long the coins miss an arm's intervals.

Each is computed exactly on small cases, and tested on the engine's own coins.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import product

import numpy as np

from armswitch import Edition, Environment
from properties import (
    Argued,
    Case,
    Checks,
    Goal,
    Run,
    at_most,
    for_all,
    lists,
    positive,
    solved,
    whole,
)
from properties.claims.domains import EPISODES
from properties.claims.explicit.constants import ALL_REALS, PROOF, link
from properties.claims.formulas import all_positive
from properties.methods.chance import Occurrence, chance
from properties.methods.solver import Term

FIRST = 3000  # the step at which the tested intervals begin
# The arms swap early. By then the second episode has nearly always eliminated arm 0, for good.
SECOND_EPISODE = Case(Environment.segments([[1, 0], [0, 1]], 12_000, [0, 200]), 1 / 8)
_LENGTH = whole(1, 3000, most=10**6)


def _lambda(edition: Edition, horizon: int, episode: int, age: int, x: int, y: int) -> float:
    """λ_k, if J_k has x steps and ends at this age, and J_k and J_{k+1} together have y."""
    rate = 1 / math.sqrt(age) if edition.published else math.sqrt(episode / horizon)
    return rate * x / math.sqrt(y) / PROOF.grid


@solved("link-10-grid", link(10), bounds=ALL_REALS)
def grid(root_k: Term, root_y: Term, eps: Term) -> list[Goal]:
    """For y > K, the largest ε of the grid with K/ε² ≥ y exceeds ½√(K/y). For y ≤ N there is
    one."""
    known = [*all_positive(root_k, root_y, eps), (root_k, "<", root_y)]
    above = (root_k / root_y / PROOF.grid, "<", eps)
    return [
        Goal("if it is the first", [*known, (eps, "=", Fraction(1, 2))], above),
        Goal("if the one before is too short", [*known, (root_k / (2 * eps), "<", root_y)], above),
        Goal(
            "the last is long enough",
            [*known, (1, "≤", root_k), (eps * root_y**2, "≤", 1)],
            (root_y, "≤", root_k / eps),
        ),
    ]


@for_all(
    "link-10-exact",
    link(10),
    arms=whole(2, 40, most=1000),
    this=_LENGTH,
    following=_LENGTH,
    earlier=whole(0, 1e6),
    later=whole(0, 1e9),
    episode=EPISODES,
)
def missed_exactly(
    arms: int, this: int, following: int, earlier: int, later: int, episode: int
) -> Checks:
    """In either edition, the product over J_k's steps and long enough coins of the chances that
    they do not come up is at most exp(−λ_k)."""
    x = arms + this
    y = x + arms + following
    horizon = episode + earlier + y + later
    levels = np.arange(1, (horizon - 1).bit_length() + 1)
    long_enough = 0.5 ** levels[arms * 4.0**levels >= y]
    rates = {
        Edition.PREPRINT: np.full(x, math.sqrt(episode / (arms * horizon))),
        Edition.JOURNAL: 1 / np.sqrt(arms * (earlier + np.arange(1, x + 1))),
    }
    for edition, rate in rates.items():
        exact = -np.log1p(-np.outer(rate, long_enough)).sum()
        stated = _lambda(edition, horizon, episode, earlier + x, x, y)
        yield at_most(stated, exact, "λ_k ≤ −log P(J_k is missed)", edition=str(edition))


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


Argued(
    "link-10-independence",
    link(10),
    "Given the past at t_s, an arm's eligible intervals are hit independently, and J_k is missed "
    "with probability at most exp(−λ_k).",
    why="Every coin's uniform number is drawn in advance. The intervals are disjoint, and depend "
    "on t_s and the means alone.",
    uses=["link-10-grid", "link-10-exact", "link-10-engine", "link-calculus"],
)


@for_all(
    "link-12-exact",
    link(12),
    rates=lists(positive(0.5, 0.05, most=5), 1, 8, most=10),
    cuts=lists(whole(0, 255, most=1023), 2, 5, most=20),
    stretch=positive(1, 6, most=10),
)
def longest_exactly(rates: list[float], cuts: list[int], stretch: float) -> Checks:
    """Let K arms group the same independent coins into intervals, each in its own way. Then
    P(Z > u) ≤ K·e^{−u}, E[Z] ≤ 1 + ln K and E[Z²] ≤ (1 + ln K)² + 1.

    An arm's intervals end after the coins whose bits are set in its entry of `cuts`.
    """
    each = stretch * np.array(rates)
    misses = np.array(list(product([True, False], repeat=len(each))))
    chances = np.where(misses, np.exp(-each), -np.expm1(-each)).prod(axis=1)
    alive = np.cumprod(misses, axis=1) * np.cumsum(each)
    ends = np.array([[cut >> i & 1 for i in range(len(each))] for cut in cuts])
    z = (alive[:, None, :] * ends).max(axis=(1, 2)) * 2 / PROOF.grid
    values = np.unique(z)
    tail = (z >= values[:, None]) @ chances
    log_arms = math.log(len(cuts))
    yield at_most(tail, len(cuts) * np.exp(-values), "P(Z ≥ u) ≤ K·e^−u", trivial=1, u=values)
    yield at_most(chances @ z, 1 + log_arms, "E[Z] ≤ 1 + ln K", trivial=z.max())
    yield at_most(chances @ z**2, (1 + log_arms) ** 2 + 1, "E[Z²]", trivial=z.max() ** 2)


@chance("link-12-engine", link(12), SECOND_EPISODE)
def longest_on_the_engine(run: Run) -> Iterator[Occurrence]:
    """For three splits of the same steps, the engine's coins give P(Z > u) ≤ 3e^{−u}."""
    lengths = 20, 60, 200
    if _ready(run):
        sums = []
        for length in lengths:
            rates, missed = np.array(_unhit(run, length)).T
            sums.append(rates @ np.cumprod(missed))
        for u in (1.5, 2.5):
            yield Occurrence(f"Z > {u}", max(sums) > u, len(lengths) * math.exp(-u))


Argued(
    "link-12-union",
    link(12),
    "P(Z > u) ≤ K·e^{−u}, so E[Z] ≤ 1 + ln K and E[Z²] ≤ (1 + ln K)² + 1.",
    why="For Z_a > u a fixed list of intervals must all be missed. A union over the arms covers "
    "z_s, however it depends on the coins.",
    uses=["link-10-independence", "link-12-exact", "link-12-engine", "link-calculus"],
)
