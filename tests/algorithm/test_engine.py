"""The engine against the reference: the same decisions, the same law, and exact skipping."""

import copy
import os
import pickle
import subprocess
import sys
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
    InputError,
    Part,
    ScriptedDraws,
    engine,
    record,
)
from armswitch.engine import driver
from armswitch.engine.steps import advance
from properties import cases
from properties.claims.section4_2_episodes import regret_parts
from properties.conformance.laws import laws_of, pooled, strongest_objection
from properties.measures.case import Case, Train
from properties.measures.stints import all_stints, coins
from properties.statistics import ALARM

ROTATING = Environment.from_parts([Part(0, np.eye(3) * 0.7 + 0.2, 5000)], 30_000)


def assert_the_reference_agrees(trace):
    draws = ScriptedDraws(trace.prescriptions, trace.arm, trace.uniform)
    policy = ArmSwitch(*trace.settings, draws=draws, edition=trace.edition)
    sets = zip(trace.good.tolist(), trace.active.tolist(), trace.episode, trace.reward, strict=True)
    tossed = []
    for n, (good, active, episode, reward) in enumerate(sets):
        policy.select()
        assert [a in policy.good for a in range(policy.arms)] == good, n
        assert [a in policy.active for a in range(policy.arms)] == active, n
        assert policy.episode == episode, n
        tossed += [[n, *coin] for coin in policy.prescriptions]
        policy.update(reward)
    assert tossed == trace.prescriptions.tolist()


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
    environment, scale = Environment.segments([[0.8, 0.2], [0.2, 0.8]], 300), 1 / 40

    def by_reference(seed, radius_scale=scale):
        trace = record(ArmSwitch(2, 300, None, radius_scale, seed), environment, seed=seed)
        return 0.6 * (trace.arm != (np.arange(300) >= 150)).sum(), trace.episode[-1]

    def by_engine(first, **keywords):
        return [engine.simulate(environment, seed=first + i, **keywords)[:2] for i in range(1500)]

    def least_p(ours, theirs):
        return stats.mannwhitneyu(np.round(ours, 6), np.round(theirs, 6)).pvalue.min()

    reference = [by_reference(seed) for seed in range(150)]
    skipping, playing = (
        by_engine(1000, radius_scale=scale),
        by_engine(5000, radius_scale=scale, skip=False),
    )
    assert min(least_p(skipping, playing), least_p(skipping, reference)) > ALARM
    assert least_p(by_engine(9000, radius_scale=scale / 2), reference) < ALARM  # the control


@pytest.mark.parametrize("arms", [2, 3, 6])
@pytest.mark.parametrize("edition", [Edition.PREPRINT, Edition.JOURNAL])
def test_skipping_changes_nothing_in_a_run(arms, edition):
    means = np.eye(arms)[:2] * 0.7
    parts = [Part(0, [means[0] + 0.1, means[0] + 0.3], 7), Part(200_001, [means[1]])]
    keywords = {
        "environment": Environment.from_parts(parts, 400_000),
        "radius_scale": 1 / 16,
        "seed": arms,
        "edition": edition,
    }
    skipping, playing = engine.simulate(**keywords), engine.simulate(**keywords, skip=False)
    run, outline = Case(**keywords).play(), engine.timeline(**keywords)
    assert skipping.played < playing.played * 0.7
    assert skipping.episodes == playing.episodes == run.episodes == outline.episode[-1] > 1
    assert [skipping.regret, playing.regret, outline.regret[-1]] == pytest.approx([run.regret] * 3)
    assert skipping.parts == pytest.approx(regret_parts(run).sum(axis=0), abs=1e-4)
    assert (run.trace.active[outline.step[:-1]] == outline.active[:-1]).all()


def test_a_far_run_keeps_little_history_and_a_full_history_stops_cleanly(monkeypatch):
    monkeypatch.setattr(driver, "memory_budget", lambda: 200_000)
    far = Environment.segments([[1, 0], [0, 1]], 10**9)
    assert engine.simulate(far).episodes == 2
    with pytest.raises(InputError, match=r"stopped at step .* lower --horizon"):
        engine.simulate(Environment.segments([[0.5, 0.5], [1, 0]], 10**7))


def test_a_run_that_cannot_fit_is_refused_at_once():
    with pytest.raises(InputError, match=r"GB of memory.*widen the gap"):
        engine.simulate(Environment.segments([0.5, 0.5], 10**13))


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_an_environment_that_was_sent_to_a_worker_needs_no_second_compilation(copied):
    swap = Environment.segments([[1, 0], [0, 1]], 100)
    regret = engine.simulate(swap).regret
    compiled = len(advance.signatures)
    assert engine.simulate(copied(swap)).regret == regret
    assert len(advance.signatures) == compiled
    with pytest.raises(ValueError, match="read-only"):
        copied(swap).table[0, 0] = 0.5


def test_workers_that_start_on_a_cold_cache_compile_once(tmp_path):
    code = (
        "import numpy; from properties.measures.segments import _first_crossing as f;"
        "print(f(numpy.arange(9.0), 0, 8, 2.0, 1.0), sum(f.stats.cache_misses.values()))"
    )
    cold = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    workers = [
        subprocess.Popen([sys.executable, "-c", code], env=cold, stdout=subprocess.PIPE, text=True)
        for _ in range(3)
    ]
    assert sorted(worker.communicate()[0] for worker in workers) == ["5 0\n", "5 0\n", "5 1\n"]
