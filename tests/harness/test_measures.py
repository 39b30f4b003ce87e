"""The fast measures against their definitions, spelled out."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from armswitch import ArmSwitch, Environment, ScriptedDraws
from armswitch.settings import Settings
from properties.inequality import at_most, below, equal, rank, tightest
from properties.measures import events
from properties.measures.case import Case, Train
from properties.measures.intervals import Series, worst_interval, worst_start
from properties.measures.run import changes, spans
from properties.measures.segments import candidates, optimal
from properties.measures.stints import coins, joint_spans, obligations, stint_at, together
from properties.measures.sums import Contest, Radii, running


def radius(length, weight, union, horizon, delta):
    c = np.sqrt(np.log(2 * union * horizon**2 * (np.log(length) + 2) / delta))
    return c * np.maximum(np.sqrt(weight), c)


@given(
    st.integers(1, 700),
    st.sampled_from([0, 0.05, -0.05]),
    st.booleans(),
    st.integers(0, 99),
    st.data(),
)
def test_branch_and_bound_finds_the_supremum(steps, drift, absolute, seed, data):
    rng = np.random.default_rng(seed)
    terms = rng.normal(drift, 1, steps)
    weights = rng.random(steps) * rng.integers(0, 2, steps) * 9
    cuts = sorted(data.draw(st.lists(st.integers(0, steps - 1), min_size=4, max_size=4)))
    within = [(0, steps - 1)] if seed % 2 else [cuts[:2], cuts[2:]]
    first, last = np.triu_indices(steps)
    sums = running(terms)[last + 1] - running(terms)[first]
    ratios = (abs(sums) if absolute else sums) / radius(
        last - first + 1, running(weights)[last + 1] - running(weights)[first], 2, 700, 0.5
    )
    inside = np.any([(first >= low) & (last <= high) for low, high in within], axis=0)
    radii = Radii(Settings(2, 700, 0.5, 1.0), 1, running(weights))
    found = radii.worst(terms, within, "", absolute)
    assert max(0, found.left / found.right) == pytest.approx(max(0, ratios[inside].max()))
    if not absolute:
        found = radii.worst_ending(terms, 0, "")
        assert max(0, found.left / found.right) == pytest.approx(
            max(0, ratios[last == steps - 1].max())
        )


@given(st.lists(st.sampled_from([0.0, -0.0]) | st.floats(-1e9, 1e9)))
def test_running_sums_are_numpys_bit_for_bit(terms):
    assert running(terms).tobytes() == np.append(0.0, np.cumsum(terms)).tobytes()


@given(st.integers(1, 700), st.integers(0, 99))
def test_given_sums_and_fresh_logarithms_find_the_same_intervals(steps, seed):
    terms = np.append(np.random.default_rng(seed).integers(-1, 2, steps - 1), 1)
    radii = Radii(Settings(2, 700, 0.5, 1.0), 1, np.arange(steps + 1) / 2)
    series = Series(running(terms), radii.weight, 2.0, 700, 0.5)
    whole = np.array([[0, steps - 1]])
    _, first, last = worst_interval(series, whole, True)
    assert radii.worst(terms, whole, "", True).where["interval"] == [first, last]
    _, start = worst_start(series)
    assert radii.worst_ending(terms, 0, "").where["interval"] == [start, steps - 1]
    assert radii.of(first, last) == radii.of(np.int64(first), np.int64(last))


@given(
    st.lists(st.tuples(st.integers(0, 3), st.sampled_from([0.1, 1, 2]), st.integers(0, 300))),
    st.sampled_from([1e-12, 1, 1e12]),
    st.booleans(),
)
def test_a_contest_has_the_winner_of_separate_searches(entries, size, absolute):
    """Seeds repeat and terms are whole multiples of one size, so that ties are common."""
    contest = Contest()
    entered = []
    alone = []
    for number, (seed, constant, first) in enumerate(entries):
        terms = size * np.random.default_rng(seed).integers(-1, 2, 300) * bool(seed)
        radii = Radii(Settings(2, 300, 0.5, 1.0), constant, np.arange(301) / 2)
        search = terms, [first, 299], "", absolute
        if not absolute and contest.rules_out(radii, terms, [first, 299]):
            assert tightest([radii.worst(*search), *alone]) == tightest(alone)
        entered.append(contest.worst(radii, *search, number=number))
        alone.append(radii.worst(*search, number=number))
    assert tightest(entered) == tightest(alone)


@pytest.fixture(scope="module")
def busy():
    means = [[0.9, 0.3, 0.5], [0.2, 0.2, 0.9], [0.1, 0.9, 0.9]]
    return Case(Environment.segments(means, 600, noise="uniform"), radius_scale=1 / 40).play()


@pytest.mark.parametrize("event", events.EVENTS, ids=lambda event: event.name)
def test_each_event_is_the_papers_formula(busy, event):
    t = busy.trace
    first, last = np.triu_indices(600)
    exploring = t.active & ~t.good
    p = exploring / 3 + t.good * ((1 - exploring.sum(axis=1) / 3) / t.good.sum(axis=1))[:, None]

    def total(terms):
        return running(terms)[last + 1] - running(terms)[first]

    worst = 0
    for a, b in itertools.product(range(3), repeat=2):
        played = t.arm == a
        tilde = played & t.uniform
        g = t.means
        estimate, target, constant, weight, union = {
            "E1": (played * t.reward, p[:, a] * g[:, a], 6, total(p[:, a]), 3),
            "E2": (tilde * t.reward, g[:, a] / 3, 6, (last - first + 1) / 3, 3),
            "E3": (played * g[:, b], p[:, a] * g[:, b], 5, total(p[:, a]), 9),
            "E4": (
                tilde * (g[:, a] - g[:, b]),
                (g[:, a] - g[:, b]) / 3,
                5,
                (last - first + 1) / 3,
                9,
            ),
        }[event.name[:2]]
        ratios = abs(total(estimate) - total(target)) / (
            constant * radius(last - first + 1, weight, union, 600, 1 / 600)
        )
        worst = max(
            worst, ratios[(total(~t.active[:, a]) == 0) | ("repaired" not in event.name)].max()
        )
    assert event.ratio(busy, scale=1.0) == pytest.approx(worst)
    assert event.ratio(busy) == pytest.approx(40 * worst)


def test_a_repaired_event_is_the_printed_one_while_every_arm_is_active():
    run = Case(Environment.segments([0.5, 0.6], 600)).play()
    assert run.trace.active.all()
    assert events.E2_REPAIRED.worst(run) == events.E2.worst(run) != events.E4.worst(run)


def trains(level, every):
    return tuple(Train(arm, level, arm, every, times=500) for arm in range(3))


@pytest.mark.parametrize(
    ("scale", "chosen"),
    [(1 / 100, None), (1 / 40, trains(1, 12)), (1 / 40, trains(6, 1)), (1 / 100, trains(6, 1))],
)
@pytest.mark.parametrize("seed", range(4))
def test_active_and_b_are_rebuilt_from_the_trace(seed, scale, chosen):
    run = Case(Environment.segments(np.eye(3) * 0.6 + 0.2, 500), scale, seed, coins=chosen).play()
    t = run.trace
    before = {(coin.step, coin.arm): coin.before for coin in coins(run)}
    policy = ArmSwitch(*t.settings, draws=ScriptedDraws(t.prescriptions, t.arm, t.uniform))
    assert len(before) > 20
    for n in range(run.horizon):
        assert all(policy.obligation[a] == before[n, a] for a in range(3) if (n, a) in before)
        policy.select()
        assert all(stint_at(run, a, n).first == policy.active_since[a] for a in policy.active)
        policy.update(t.reward[n])


def test_obligations_cover_each_explored_step_once(busy):
    covered = np.zeros((busy.horizon, busy.arms), int)
    for coin, last in obligations(busy):
        covered[coin.step : last + 1, coin.arm] += 1
    assert covered.any()
    assert (covered == busy.trace.active & ~busy.trace.good).all()


@pytest.mark.parametrize("both_good", [False, True])
def test_joint_spans_are_those_of_together(busy, both_good):
    for rival, arm in itertools.permutations(range(3), 2):
        expected = [
            [each.first, each.last]
            for each in together(busy, rival, arm)
            if not both_good or (each.rival.good and each.arm.good)
        ]
        assert joint_spans(busy, rival, arm, both_good).tolist() == expected


def test_each_steps_terms_are_their_formulas(busy):
    t = busy.trace
    for rival, arm in itertools.permutations(range(3), 2):
        lead = t.reward * (t.arm == rival) - t.reward * (t.arm == arm)
        assert (busy.lead(rival, arm, False) == lead).all()
        assert (busy.lead(rival, arm, True, slice(7, 90)) == (lead * t.uniform)[7:90]).all()
        probability = np.where(t.good[:, arm], busy.good_share, t.active[:, arm] / 3)
        assert (busy.probability(arm) == probability).all()


def test_a_table_is_read_as_numpy_would_index_it(busy):
    means = busy.trace.means
    for arms in (busy.trace.arm, busy.trace.arm - 3):
        assert (busy.at(means, arms) == means[np.arange(600), arms]).all()
    with pytest.raises(IndexError):
        busy.at(means, np.arange(600)[::-1] % 4)


@given(st.lists(st.booleans(), min_size=1))
def test_spans_and_changes_are_where_a_mask_turns(mask):
    stretches = [list(steps) for _, steps in itertools.groupby(range(len(mask)), mask.__getitem__)]
    assert spans(np.array(mask)).tolist() == [[s[0], s[-1]] for s in stretches if mask[s[0]]]
    assert changes(np.array(mask)).tolist() == [steps[0] for steps in stretches[1:]]


def test_the_optimal_arm_is_optimal_and_switches_s_times(busy):
    assert (busy.at(busy.trace.means, optimal(busy)) == busy.best_mean).all()
    assert np.count_nonzero(np.diff(optimal(busy))) == busy.environment.switches == 1


def test_candidate_intervals_are_those_of_15():
    rows = [[1, 0]] * 100 + [[mean, 1] for mean in np.random.default_rng(0).random(500) * 0.6]
    run = Case(Environment.segments(rows, 600), radius_scale=1 / 40, coins=()).play()
    (each,) = candidates(run, longer_than=0)
    total = running(1 - run.mean(0))
    c = run.c_n
    cuts = [100]
    for end in range(101, 601):
        starts = np.arange(cuts[-1], end)
        if (
            end == 600
            or (
                total[end] - total[starts]
                > 0.6 * c * np.maximum(np.sqrt(2 * (end - starts)), 2 * c)
            ).any()
        ):
            cuts.append(end)
    assert len(cuts) > 5
    assert each.partition() == cuts


@pytest.mark.parametrize(
    ("made", "holds"),
    [
        (at_most(1, 1), True),
        (at_most(1 + 1e-12, 1), True),
        (at_most(1 + 1e-8, 1), False),
        (at_most(1e-200, 0), False),
        (at_most(math.nan, 1), False),
        (at_most(-math.inf, 0), True),
        (at_most(math.inf, 0), False),
        (at_most([0, 5, 0], [1, 4, 1], trivial=1), False),
        (below(1, 1), False),
        (equal(1, 2), False),
        (equal(2, 1), False),
        (tightest([at_most(0, 1), None, below(0, 0)]), False),
    ],
)
def test_a_comparison_is_false_when_it_should_be(made, holds):
    assert made.holds == holds


def test_arrays_give_their_tightest_entry_that_could_have_failed():
    found = at_most([9, 5, 1], [10, 8, 8], trivial=[10, 20, 20], step=np.array([7, 8, 9]))
    assert (found.left, found.right, found.where, found.trivial) == (5, 8, {"step": 8}, False)


SIDES = st.sampled_from([0.0, 1.0, -1.0, 2.0, 3.0, 1e-200, 1e200])


@given(st.lists(st.tuples(SIDES, SIDES), min_size=1), st.sampled_from([at_most, below, equal]))
def test_arrays_and_numbers_are_compared_alike(pairs, compare):
    left, right = np.array(pairs).T
    one_by_one = [compare(*pair, step=step) for step, pair in enumerate(pairs)]
    assert compare(left, right, step=np.arange(len(pairs))) == min(one_by_one, key=rank)
