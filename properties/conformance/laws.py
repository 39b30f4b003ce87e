"""Tests of the law of the coins, arms and Ã.

Each law counts some events whose chances p_t are known just before they are drawn. For any λ,
exp(λ·count) / Π(1 + p_t(e^λ − 1)) is then a martingale of mean 1, however the run adapts, and
so is its average over λ. By Ville's inequality that ever exceeds 1/α with chance at most α. So
runs can be pooled, and looked at after each one, at no cost in false alarms.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy.special import logsumexp

from armswitch.arrays import Bools, Floats, Ints
from properties.inequality import Inequality, at_most, tightest
from properties.measures.run import Run, changes

_TILTS = np.outer([1, -1], 2 ** np.arange(-9, 2.5, 0.5)).ravel()  # the λ


class Law(NamedTuple):
    """A count, its expectation, and the log of the martingale at each λ."""

    observed: float
    expected: float
    log_evidence: Floats

    def __add__(self, other: Any) -> "Law":
        return Law(*(ours + theirs for ours, theirs in zip(self, other, strict=True)))


def _law(observed: Any, chances: Any, draws: Any = None) -> Law:
    """The law of the `observed` events, among `draws[i]` draws of chance `chances[i]`.

    Without `draws`, there is one draw for each entry of `chances`.
    """
    if draws is None:
        chances, draws = np.unique(chances, return_counts=True)
    chances = np.clip(chances, 0, 1)
    count = float(np.sum(observed))
    normaliser = draws @ np.log1p(np.outer(chances, np.expm1(_TILTS)))
    return Law(count, float(draws @ chances), _TILTS * count - normaliser)


def _ages(run: Run) -> Ints:
    """The number of steps of the episode so far, n + 1 − t_s, at each step."""
    starts = run.episode_starts
    return np.arange(1, run.horizon + 1) - np.repeat(starts[:-1], np.diff(starts))


def coin_rates(run: Run) -> Floats:
    """Line 6's probability divided by ε, at each step."""
    if run.edition.published:
        return np.asarray(1 / np.sqrt(run.arms * _ages(run)))
    episode = np.repeat(np.arange(1, run.episodes + 1), np.diff(run.episode_starts))
    return np.asarray(np.sqrt(episode / (run.arms * run.settings.horizon)))


def coin_likelihood(run: Run) -> float:
    """About the log of the coins' probability, less a term that is the same in every edition."""
    rate = coin_rates(run)
    steps_of_heads = run.trace.prescriptions[:, 0]
    bad_count = run.arms - run.good_count
    return float(np.log(rate[steps_of_heads]).sum() - rate @ bad_count)


def _coin_laws(run: Run) -> Iterator[tuple[str, Law]]:
    trace = run.trace
    every_level = range(1, run.settings.levels + 1)
    step, arm, level = trace.prescriptions.T
    rate = coin_rates(run)
    # Steps whose rates are within a few percent are pooled. By concavity that is on the safe side.
    blocks = np.append(0, changes(np.floor(30 * np.log(rate)) + 1e4 * trace.episode))

    def coins(cells: Bools, levels: range = every_level) -> Law:
        """The law of the coins of these levels, at each (step, arm) of `cells` that is BAD."""
        cells = cells & ~trace.good
        tosses = cells.sum(axis=1)
        draws = np.add.reduceat(tosses, blocks)
        mean = np.add.reduceat(tosses * rate, blocks) / np.maximum(draws, 1)
        chances = np.outer(mean, 0.5 ** np.array(levels))
        heads = cells[step, arm] & (level >= levels.start) & (level < levels.stop)
        return _law(heads, chances.ravel(), np.repeat(draws, len(levels)))

    def cells_at(steps: Any, arms: Any = slice(None)) -> Bools:
        cells = np.zeros_like(trace.good)
        cells[steps, arms] = True
        return cells

    everywhere = np.ones_like(trace.good)
    yield "coins", coins(everywhere)
    for j in range(4):
        yield f"coins with ε = 1/{2 ** (j + 1)}", coins(everywhere, every_level[j : j + 1])
    yield "coins with ε < 1/16", coins(everywhere, every_level[4:])
    first_episode = cells_at(slice(run.episode_starts[1]))
    yield "coins in the first episode", coins(first_episode)
    yield "coins in later episodes", coins(~first_episode)
    early = cells_at(_ages(run) < run.horizon / 4)
    yield "coins early in an episode", coins(early)
    yield "coins late in an episode", coins(~early)
    just_active = np.zeros_like(trace.active)
    just_active[1:] = trace.active[:-1]
    yield "coins of an arm that was just active", coins(just_active)
    half_came_up = cells_at(step[level == 1], arm[level == 1])
    yield "other coins where ε = 1/2 came up", coins(half_came_up, every_level[1:])
    came_up = cells_at(step, arm)
    lower_came_up = came_up.cumsum(axis=1) > came_up
    yield "coins where a lower arm's came up", coins(lower_came_up)
    for a in range(run.arms):
        yield f"coins of arm {a}", coins(cells_at(slice(None), a))


def _sampler_laws(run: Run) -> Iterator[tuple[str, Law]]:
    trace = run.trace
    yield "steps with Ã = A", _law(trace.uniform, run.active_count / run.arms)
    exploring = (run.active_count - run.good_count) / run.arms
    yield "plays of BAD arms", _law(~run.at(trace.good, trace.arm), exploring)
    again = np.zeros(run.horizon - 1)
    for a in range(run.arms):
        probability = run.probability(a)
        played = run.played(a)
        again += probability[1:] * played[:-1]
        yield f"plays of arm {a}", _law(played, probability)
        yield f"steps with Ã = {a}", _law(run.played(a, True), trace.active[:, a] / run.arms)
    yield "plays of the same arm twice running", _law(trace.arm[1:] == trace.arm[:-1], again)


def laws_of(run: Run) -> dict[str, Law]:
    """The laws of the run's coins and of its choices of arms, by name."""
    return dict([*_coin_laws(run), *_sampler_laws(run)])


def reward_laws(run: Run) -> dict[str, Law]:
    """The law of each arm's rewards. One in [0, 1] varies no more than a coin of the same mean."""
    laws = {}
    for a in range(run.arms):
        played = run.played(a)
        plays = int(played.sum())
        if plays:
            mean = np.array([run.mean(a)[played].mean()])  # by concavity, on the safe side
            laws[f"rewards of arm {a}"] = _law(run.trace.reward[played], mean, np.array([plays]))
    return laws


def pooled(ours: dict[str, Law], theirs: dict[str, Law]) -> dict[str, Law]:
    """The laws over two sets of independent runs."""
    laws = dict(ours)
    for name, law in theirs.items():
        laws[name] = laws[name] + law if name in laws else law
    return laws


def strongest_objection(laws: dict[str, Law], level: float) -> Inequality:
    """The evidence against the most suspect law, compared with its limit.

    If the draws are ArmSwitch's, the comparison is false with probability at most `level`.
    """
    found = tightest(
        at_most(
            max(0.0, float(logsumexp(law.log_evidence)) - math.log(len(_TILTS))),
            math.log(len(laws) / level),
            f"log evidence against the law of {name} ≤ its limit",
            observed=int(law.observed),
            expected=round(law.expected, 1),
        )
        for name, law in laws.items()
    )
    assert found is not None
    return found
