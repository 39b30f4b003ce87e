"""The journal's algorithm, and what an environment knows for its Section 4.5."""

import math

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from armswitch import ArmSwitch, Edition, Environment, Part, engine, record, trace_file
from properties.conformance.laws import laws_of, strongest_objection
from properties.measures.run import Run
from properties.statistics import ALARM, mean_of

MEANS = [[0.95, 0.6, 0.05, 0.3], [0.1, 0.35, 1, 0.3], [0.9, 0.9, 0, 0.2]]


def test_the_journals_line_6_and_delta():
    policy = ArmSwitch(4, 100, edition="journal")
    for _ in range(8):
        policy.update(policy.select() * 0.0)
    assert (policy.delta, policy.coin_probability(0.5)) == pytest.approx((1 / 2000, 0.5 / 6))
    policy.start_episode()
    assert policy.coin_probability(0.5) == 0.25


def test_only_the_test_on_uniform_plays_has_13():
    usual, variant = (ArmSwitch(2, 100, edition=name) for name in ("journal", "journal-13"))
    length = np.array([50])
    assert variant.threshold(length) == pytest.approx(usual.threshold(length) * 13 / 12)
    assert variant.threshold(length, length / 2) == usual.threshold(length, length / 2)


@pytest.mark.parametrize(("edition", "regret"), [("preprint", 8989), ("journal", 12_066)])
def test_mean_regret_is_that_of_an_independent_prototype(edition, regret):
    environment = Environment.segments(MEANS, 40_000)
    keywords = {"radius_scale": 1 / 8, "edition": edition}
    runs = [engine.simulate(environment, seed=seed, **keywords).regret for seed in range(300)]
    assert mean_of(runs).value == pytest.approx(regret, rel=0.04)


def test_the_references_coins_have_the_journals_law():
    environment = Environment.segments([1, 0, 0, 0], 2500)
    trace = record(
        ArmSwitch(4, 2500, radius_scale=1 / 50, edition="journal"), environment, radius_scale=1 / 50
    )
    assert strongest_objection(laws_of(Run(trace, environment)), ALARM).holds
    assert len(trace.prescriptions) > 1.4 * 3 * math.sqrt(2500 / 4)  # the preprint's mean


@pytest.mark.parametrize("edition", list(Edition))
def test_check_recognises_the_edition(cli, edition):
    trace = engine.play(
        Environment.segments(MEANS, 40_000), radius_scale=1 / 8, delta=0.01, edition=edition
    )
    np.savez(
        "bare.npz",
        version=1,
        **{k: v for k, v in vars(trace).items() if k not in ("edition", "horizon")},
    )
    said = cli("check", "bare.npz", "--json")
    assert (said.status, said.json["edition"], said.json["fitting"]) == (0, edition, [edition])
    other = "journal" if edition == "preprint" else "preprint"
    said = cli("check", "bare.npz", "--edition", other, "--json")
    assert (said.status, f"conforms to {edition}" in said.json["likely_cause"]) == (1, True)


def test_a_saved_trace_keeps_its_edition(tmp_path):
    trace_file.save_trace(
        tmp_path / "a.npz", engine.play(Environment.segments([1, 0], 9), edition="journal")
    )
    assert trace_file.load_trace(tmp_path / "a.npz").edition is Edition.JOURNAL


def shifts_by_definition(means):
    costs = means.max(axis=1, keepdims=True) - means
    shifts = [0]
    suffered = np.zeros(means.shape[1], bool)
    for n in range(len(means)):
        for first in range(shifts[-1], n + 1):
            suffered |= costs[first : n + 1].sum(axis=0) >= math.sqrt(
                means.shape[1] * (n + 1 - first)
            )
        if suffered.all():
            shifts.append(n)
            suffered[:] = False
    return shifts[1:]


ROWS = st.lists(
    st.lists(st.sampled_from([0, 1, 0.25, 0.5]), min_size=2, max_size=2), min_size=1, max_size=4
)


@given(st.lists(st.tuples(ROWS, st.integers(1, 12)), min_size=1, max_size=4))
@example([([[1, 0], [0, 1]], 5), ([[0.5, 0], [0, 0.25]], 12)])
def test_variation_and_shifts_are_as_defined(pieces):
    parts = [Part(30 * i, rows, hold) for i, (rows, hold) in enumerate(pieces)]
    environment = Environment.from_parts(parts, 30 * len(parts))
    means = environment.means()
    assert environment.variation == pytest.approx(np.abs(np.diff(means, axis=0)).max(axis=1).sum())
    assert environment.significant_shifts == shifts_by_definition(means)


def test_shifts_at_a_far_horizon():
    far = Environment.segments([[0.75, 0.5], [0.5, 0.75]], 10**12)
    assert (far.significant_shifts, far.variation) == ([5 * 10**11 + 31], 0.25)
