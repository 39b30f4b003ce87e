"""The searches over intervals, against trying every interval."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from armswitch.settings import Settings
from properties.inequality import tightest
from properties.measures.frozen import read_only
from properties.measures.kernels.intervals import search_spans, search_starts
from properties.measures.sums import IntervalSearch, Radii, over, running, tightest_interval

RADII = Radii(Settings(2, 300, 0.5, 1.0), 3, np.arange(301) / 2)


def radius(length, weight, union, horizon, delta):
    c = np.sqrt(np.log(2 * union * horizon**2 * (np.log(length) + 2) / delta))
    return c * np.maximum(np.sqrt(weight), c)


def test_sums_over_intervals_include_both_ends():
    assert running([1, 2, 4]).tolist() == [0, 1, 3, 7]
    assert over([1, 2, 4], np.array([0, 1, 2]), np.array([1, 2, 1])).tolist() == [3, 6, 0]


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


@pytest.mark.parametrize("seed", range(3))
def test_a_comparison_has_the_sum_and_the_radius_of_its_interval(seed):
    terms = np.random.default_rng(seed).normal(0.05, 1, 300)
    for found in (RADII.worst(terms, [0, 299], ""), RADII.worst_ending(terms[40:200], 40, "")):
        first, last = found.where["interval"]
        assert found.left == pytest.approx(terms[first : last + 1].sum())
        assert found.right == pytest.approx(RADII.of(first, last))


def test_the_first_step_stands_in_where_no_sum_is_positive():
    found = RADII.worst(-np.ones(300), [[9, 8], [20, 30], [40, 50]], "")
    assert found.where == {"interval": [20, 20]}
    assert found.left == -1


@pytest.mark.parametrize("spans", [[], [[9, 8]]])
def test_spans_without_a_step_give_no_comparison(spans):
    assert RADII.worst(np.ones(300), spans, "") is None
    assert tightest_interval([IntervalSearch(RADII, np.ones(300), spans, "")]) is None


@pytest.mark.parametrize(("steps", "span"), [(300, [-1, 5]), (100, [0, 100]), (400, [0, 300])])
def test_a_span_outside_the_run_is_refused(steps, span):
    with pytest.raises(IndexError, match="outside"):
        RADII.worst(np.ones(steps), span, "")


@pytest.mark.parametrize(("steps", "first"), [(0, 5), (10, -1), (10, 291)])
def test_terms_that_end_outside_the_run_are_refused(steps, first):
    with pytest.raises(IndexError, match="steps of the run"):
        RADII.worst_ending(np.ones(steps), first, "")


@given(
    st.lists(st.tuples(st.integers(0, 3), st.sampled_from([0.1, 1, 2]), st.integers(0, 300))),
    st.sampled_from([1e-12, 1, 1e12]),
    st.booleans(),
)
def test_the_tightest_interval_is_that_of_separate_searches(entries, size, absolute):
    """Seeds repeat and terms are whole multiples of one size, so that ties are common."""
    searches = []
    separate = []
    for number, (seed, constant, first) in enumerate(entries):
        terms = size * np.random.default_rng(seed).integers(-1, 2, 300) if seed else np.zeros(300)
        radii = Radii(Settings(2, 300, 0.5, 1.0), constant, np.arange(301) / 2)
        span = [first, 299]
        searches.append(IntervalSearch(radii, terms, span, "", {"number": number}, absolute))
        separate.append(radii.worst(terms, span, "", absolute, number=number))
    assert tightest_interval(searches) == tightest(separate)


def test_each_kernel_is_compiled_once_whatever_the_arrays(busy):
    spans = np.array([[0, 99], [150, 299]])
    for radii in (RADII, busy.radii(12, True), busy.radii(12, False)):
        for terms in (np.ones(300), busy.mean(0), busy.trace.means[:, 0], busy.played(0)):
            for within in (spans, read_only(spans), np.asfortranarray(spans), [0, 5]):
                radii.worst(terms, within, "", np.True_)
            radii.worst_ending(terms[:50], np.int32(3), "")
    assert len(search_spans.signatures) == 1
    assert len(search_starts.signatures) == 1
