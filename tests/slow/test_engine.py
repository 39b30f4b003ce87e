"""The engine against the reference at length: the same decisions, and the same law."""

from collections import Counter
from functools import reduce

import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from scipy import stats

from adversaries.support.pieces import magnitudes
from armswitch import (
    ArmSwitch,
    Edition,
    Environment,
    Part,
    engine,
    record,
)
from properties import cases
from properties.conformance.laws import laws_of, pooled, strongest_objection
from properties.measures.case import Case, Train
from properties.measures.stints import all_stints, coins
from properties.statistics import ALARM, mean_of
from tests.armswitch.engine.agreement import assert_the_reference_agrees

ROTATING = Environment.from_parts([Part(0, np.eye(3) * 0.7 + 0.2, 5000)], 30_000)
MEANS = [[0.95, 0.6, 0.05, 0.3], [0.1, 0.35, 1, 0.3], [0.9, 0.9, 0, 0.2]]


@pytest.mark.parametrize("edition", list(Edition))
def test_the_same_decisions_on_generated_runs(edition):
    seen = Counter()

    @settings(max_examples=80)
    @seed(0)
    @given(
        cases(
            edition=edition, horizon=st.integers(200, 800), radius_scale=magnitudes(1 / 150, 1 / 16)
        )
    )
    def agree(case):
        run = case.play()
        assert_the_reference_agrees(run.trace)
        seen.update(restarts=run.episodes - 1, renewals=sum(coin.before > 0 for coin in coins(run)))
        seen.update(
            "eliminations" if s.good else "cancellations" for s in all_stints(run) if s.eliminated
        )

    agree()
    assert len(seen) == 4
    assert min(seen.values()) >= 50, seen


def test_the_same_decisions_at_the_papers_constants():
    environment = Environment.segments([[1, 0.02], [0.02, 1]], 24_000, [0, 12_000], "uniform")
    run = Case(environment, coins=(Train(1, 1, 11_000, 5, 50), Train(1, 7, 12_000))).play()
    assert run.episodes == 2
    assert_the_reference_agrees(run.trace)


@pytest.mark.parametrize("noise", ["bernoulli", "uniform"])
def test_the_same_decisions_when_a_slow_lead_spans_several_bands(noise):
    environment = Environment.segments([[0.5, 0.5], [0.56, 0.47]], 10_000, [0, 500], noise)
    trace = engine.play(environment, radius_scale=1 / 12)
    assert 4096 < trace.good.all(axis=1).argmin() < 10_000
    assert_the_reference_agrees(trace)


@pytest.mark.parametrize("edition", [Edition.PREPRINT, Edition.JOURNAL])
def test_its_draws_have_the_papers_law(edition):
    runs = (
        Case(ROTATING, radius_scale=1 / 16, seed=seed, edition=edition).play() for seed in range(40)
    )
    laws = reduce(pooled, map(laws_of, runs))
    assert min(law.expected for law in laws.values()) > 20
    assert strongest_objection(laws, ALARM).holds


def test_regret_and_episodes_have_the_references_law_with_and_without_skipping():
    environment = Environment.segments([[0.8, 0.2], [0.2, 0.8]], 300)
    scale = 1 / 40

    def by_reference(seed, radius_scale=scale):
        trace = record(ArmSwitch(2, 300, None, radius_scale, seed), environment, seed=seed)
        return 0.6 * (trace.arm != (np.arange(300) >= 150)).sum(), trace.episode[-1]

    def by_engine(first, **keywords):
        return [engine.simulate(environment, seed=first + i, **keywords)[:2] for i in range(1500)]

    def least_p(ours, theirs):
        return stats.mannwhitneyu(np.round(ours, 6), np.round(theirs, 6)).pvalue.min()

    reference = [by_reference(seed) for seed in range(150)]
    skipping = by_engine(1000, radius_scale=scale)
    playing = by_engine(5000, radius_scale=scale, skip=False)
    assert min(least_p(skipping, playing), least_p(skipping, reference)) > ALARM
    assert least_p(by_engine(9000, radius_scale=scale / 2), reference) < ALARM  # the control


@pytest.mark.parametrize(("edition", "regret"), [("preprint", 8989), ("journal", 12_066)])
def test_mean_regret_is_that_of_an_independent_prototype(edition, regret):
    environment = Environment.segments(MEANS, 40_000)
    keywords = {"radius_scale": 1 / 8, "edition": edition}
    runs = [engine.simulate(environment, seed=seed, **keywords).regret for seed in range(300)]
    assert mean_of(runs).value == pytest.approx(regret, rel=0.04)
